import fs from "node:fs";

const DESK = "test/conformance/data/apps/desk";
const read = (file) => fs.readFileSync(`${DESK}/${file}`, "utf8");

/** The files of one project that holds renamed copies of desk, which has 8 resources in 14 files. */
export function scaledDesk(copies) {
  const sources = fs
    .readdirSync(`${DESK}/lib/desk`, { recursive: true })
    .filter((file) => file.endsWith(".ex"));
  // Letters, since a name may not have a digit after an underscore.
  const tags = Array.from({ length: copies }, (_, index) =>
    String(index).replace(/\d/g, (digit) => "abcdefghij"[digit]),
  );
  const renamed = (text, tag) =>
    text
      .replaceAll(/\bDesk\./g, `Desk${tag}.`)
      .replaceAll(/(?<=(type|const)_name[ (]"\w+)"/g, `X${tag}"`)
      .replaceAll(/(rpc_action|typed_query) :\w+/g, `$&_${tag}`);
  const domains = "Desk.Support, Desk.Accounts";
  return {
    "mix.exs": read("mix.exs"),
    "config/config.exs": read("config/config.exs").replace(
      domains,
      tags.map((tag) => renamed(domains, tag)).join(", "),
    ),
    ...Object.fromEntries(
      tags.flatMap((tag) =>
        sources.map((file) => [`lib/desk_${tag}/${file}`, renamed(read(`lib/desk/${file}`), tag)]),
      ),
    ),
  };
}
