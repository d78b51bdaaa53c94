import { expect, test } from "vitest";
import { changesSince } from "../../server/src/features/api-changes/index";
import { reportOf } from "../../server/src/features/api-changes/report";
import { commitAll, git, scratchFolder } from "../support/disk";
import { itemFiles } from "../support/item-app";
import { mixFile } from "../support/workspace";
import { openOnDisk } from "./app";

const FILES = {
  "mix.exs": mixFile(),
  ...itemFiles({
    resource: `actions do
  defaults [:read]
  create :add do
    argument :flag, :boolean
    argument :size, :atom, constraints: [one_of: [:s, :m, :l]]
    argument :parts, {:array, :map}, constraints: [items: [fields: [on: [type: :boolean]]]]
  end
end`,
    rpc: "rpc_action :add, :add",
  }),
};

function committed(more = {}) {
  const app = openOnDisk({ ...FILES, ...more });
  commitAll(app.root);
  const edit = (from, to) =>
    app.write({ "lib/item.ex": app.text("lib/item.ex").replace(from, to) });
  return { app, edit };
}

test("a narrowed input lists only the calls whose value may no longer fit", async () => {
  const fine = [
    "flag: true",
    "flag: sure",
    "flag",
    "flag: !maybe",
    "flag: maybe ?? false",
    'size: sure ? "s" : "m"',
    "parts: [{ on: true }]",
  ];
  const broken = [
    "flag: null",
    "flag: maybe",
    "flag: loose",
    'size: sure ? "s" : "l"',
    "parts: [{ on: true }, { on: null }]",
  ];
  const inputs = [...fine, ...broken];
  const script = [
    'import { add } from "./ash_rpc"; declare const sure: boolean, flag: boolean, maybe: boolean | null, loose: any;',
    ...inputs.map((input) => `add({ input: { ${input} } });`),
  ];
  const { app, edit } = committed({ "assets/js/calls.ts": script.join("\n") });
  edit(":flag, :boolean", ":flag, :boolean, allow_nil?: false, default: false");
  edit(":m, :l]", ":m]");
  edit("type: :boolean", "type: :boolean, allow_nil?: false");
  const { changes } = await changesSince(app, "HEAD");
  const lines = changes.flatMap(({ callSites }) => callSites.map(({ range }) => range.start.line));
  expect(lines.sort((a, b) => a - b).map((line) => inputs[line - 1])).toEqual(broken);
});

test("a folder that is outside git, or lacks the revision, costs only its own comparison", async () => {
  const { app, edit } = committed();
  git(app.root, "tag", "v1");
  const [outside, untagged] = [scratchFolder(FILES), scratchFolder(FILES)];
  commitAll(untagged);
  app.workspace.folders.set([outside, app.root, untagged]);
  edit("argument :flag", "argument :note, :string\n argument :flag");
  const comparison = await changesSince(app, "v1", { skipsFolders: true });
  expect(
    reportOf(comparison, String)
      .map(({ text }) => text)
      .join("\n"),
  ).toMatch(
    /`note` was added[^]*folders that were compared[^]*was not compared\.\n.*not in a git repository[^]*was not compared\.\nGit knows no revision v1/,
  );
  await expect(changesSince(app, "v2", { skipsFolders: true })).rejects.toThrow("no revision v2");
});
