import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { scratchFolder } from "./disk";

export const hasElixir = spawnSync("elixir", ["--short-version"]).status === 0;

/** As if every DSL word were in `locals_without_parens`, which is what `import_deps` brings about. */
const SCRIPT = `
for file <- Path.wildcard("*.ex") do
  text = File.read!(file)
  locals = for [_, word] <- Regex.scan(~r/^ *([a-z_0-9]+\\??) /m, text), uniq: true, do: {String.to_atom(word), :*}
  File.write!(file, [Code.format_string!(text, locals_without_parens: locals), "\\n"])
end`;

/** Runs Elixir's own formatter over each text. */
export function mixFormat(texts) {
  const folder = scratchFolder(
    Object.fromEntries(texts.map((text, index) => [`${index}.ex`, text])),
  );
  execFileSync("elixir", ["-e", SCRIPT], {
    cwd: folder,
    env: { ...process.env, LC_ALL: "C.UTF-8" },
  });
  return texts.map((_, index) => fs.readFileSync(path.join(folder, `${index}.ex`), "utf8"));
}
