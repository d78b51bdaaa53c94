// The licences of the packages that end up inside the bundles.
import fs from "node:fs";
import path from "node:path";

/** esbuild does not see these: one is copied as WebAssembly, and ts-morph carries the other inside it. */
const UNSEEN = ["node_modules/tree-sitter-elixir", "node_modules/typescript"];

function noticeOf(folder) {
  const read = (name) =>
    fs.readFileSync(path.join(folder, name), "utf8").replaceAll("\r", "").trim();
  const { name, license, author } = JSON.parse(read("package.json"));
  const files = fs
    .readdirSync(folder)
    .filter((file) => /^(licen[cs]e|notice|thirdpartynotice)/i.test(file));
  const texts =
    files.length > 0
      ? files.map(read)
      : [`Copyright (c) ${author.name ?? author}, under the ${license} licence.`];
  return [`${"=".repeat(80)}\n${name} (${license})`, ...texts].join("\n\n");
}

export function thirdPartyNotices(root, bundledFiles) {
  const folders = bundledFiles.flatMap(
    (file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? [],
  );
  const notices = [...new Set([...folders, ...UNSEEN])].map((folder) =>
    noticeOf(path.join(root, folder)),
  );
  return `Ash Lens includes code from these packages.\n\n${[...new Set(notices)].sort().join("\n\n")}\n`;
}
