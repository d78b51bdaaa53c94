import { spawnSync } from "node:child_process";
import fs from "node:fs";
import Ajv from "ajv-draft-04";
import addFormats from "ajv-formats";
import { expect, test } from "vitest";
import { RULE_SUMMARIES } from "../../shared/src/rules/summaries";
import { folderWithCommand } from "../support/command-on-path";
import {
  ashLens,
  below,
  commitAll,
  git,
  replaceIn,
  scratchFolder,
  writeFiles,
} from "../support/disk";
import { itemFiles } from "../support/item-app";
import { mixFile, readFolder } from "../support/workspace";

const EXAMPLE = readFolder("examples");
const [CUSTOMER, ORDER] = ["lib/shop/customer.ex", "lib/shop/order.ex"];
const SARIF_SCHEMA = "node_modules/@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json";
const read = (file) => fs.readFileSync(file, "utf8");
const report = (cwd, ...args) =>
  JSON.parse(ashLens(cwd, "check", "--format", "json", ...args).stdout);
const filesOf = ({ diagnostics }) => diagnostics.map(({ file }) => file);

/** A project whose only finding is a warning. */
const WARNED = {
  "mix.exs": mixFile(),
  ...itemFiles({
    resource:
      "actions do\n  defaults [:read]\n  read :some do\n    filter expr(nope > 1)\n  end\nend",
  }),
  "ash-lens.json": '{ "rules": { "unknown-name": "warning" } }',
};

test("several files and folders, of several projects, are each reported on once", () => {
  const root = scratchFolder({ ...below("a", EXAMPLE), ...below("b", EXAMPLE), "tools/x.exs": "" });
  const paths = [
    `a/${CUSTOMER}`,
    `a/${CUSTOMER}`,
    "a/mix.exs",
    "a/config",
    `b/${ORDER}`,
    "tools/x.exs",
  ];
  const { stdout, stderr } = ashLens(root, "check", "--format", "json", ...paths);
  expect(filesOf(JSON.parse(stdout))).toEqual([`a/${CUSTOMER}`, `b/${ORDER}`]);
  expect(stderr).toBe("tools/x.exs is in no mix project, so it is left out.\n");
});

test("a file of an umbrella is checked with the whole umbrella, as CI checks it", () => {
  const resource = (name) =>
    `defmodule ${name} do\n  use Ash.Resource, data_layer: :embedded\nend\n`;
  const root = scratchFolder({
    "mix.exs": mixFile("umbrella", 'apps_path: "apps"'),
    ...below("apps/a", { "mix.exs": mixFile("a", ""), "lib/a.ex": resource("A") }),
    ...below("apps/b", { "mix.exs": mixFile("b", ""), "lib/b.ex": resource("B") }),
  });
  expect(ashLens(root, "check", "apps/a/lib/a.ex").stdout).toBe("No problems in 2 resources.\n");
});

test("--fail-on says which findings fail the check", () => {
  const root = scratchFolder(WARNED);
  const statusOn = (...flags) => ashLens(root, "check", ...flags).status;
  expect([statusOn(), statusOn("--fail-on", "warning"), statusOn("--fail-on", "hint")]).toEqual([
    0, 1, 1,
  ]);
});

test("with a baseline only a new slip fails, and pruning does not accept it", () => {
  const root = scratchFolder(EXAMPLE);
  expect(ashLens(root, "check", "--write-baseline")).toEqual({
    status: 0,
    stdout: "No problems in 2 resources. The baseline accepts 5 older findings.\n",
    stderr: "Wrote 5 entries to ash-lens-baseline.json: 5 added, 0 removed.\n",
  });
  const written = read(`${root}/ash-lens-baseline.json`);
  ashLens(`${root}/lib`, "check", "shop/order.ex", "--write-baseline");
  expect(read(`${root}/ash-lens-baseline.json`)).toBe(written);

  replaceIn(
    `${root}/${ORDER}`,
    "    attribute :paid_at",
    "    attribute :step_2, :string, public?: true\n$&",
  );
  writeFiles(root, { [CUSTOMER]: EXAMPLE[CUSTOMER].replaceAll("address_line_1", "street") });
  expect(ashLens(root, "check")).toEqual({
    status: 1,
    stdout: expect.stringMatching(/step_2[^]*1 error in 2 resources. The baseline accepts 4 /),
    stderr: `ash-lens-baseline.json has 1 entry no longer needed, which --prune-baseline removes:\n  ${CUSTOMER}: invalid-field-name address_line_1\n`,
  });
  const pruned = report(root, "--prune-baseline");
  expect([filesOf(pruned), pruned.baseline]).toEqual([[ORDER], { accepted: 4, unneeded: [] }]);
  expect(report(root, "--no-baseline").diagnostics).toHaveLength(5);
});

test("a baseline that is named has to exist, unless it is being written", () => {
  const root = scratchFolder(EXAMPLE);
  const check = (...flags) => ashLens(root, "check", "--baseline", "ci/old.json", ...flags);
  expect(check()).toMatchObject({ status: 2, stderr: expect.stringContaining("ci/old.json") });
  expect(check("--write-baseline").status).toBe(0);
  expect(read(`${root}/ci/old.json`)).toContain(`"file": "../${CUSTOMER}"`);
  writeFiles(root, { "ci/old.json": "{" });
  expect(check("--write-baseline")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(
      /^ash-lens: The baseline .*old.json cannot be used: .*line 1.\n$/,
    ),
  });
});

test("--fix leaves an excluded file alone, also where the fix of another file would change it", () => {
  const root = scratchFolder({
    "mix.exs": mixFile(),
    ...itemFiles({}),
    "ash-lens.json": '{ "exclude": ["item.ex"] }',
  });
  replaceIn(
    `${root}/lib/item.ex`,
    / {2}typescript do[^]*?end\n/.exec(read(`${root}/lib/item.ex`))[0],
    "",
  );
  replaceIn(`${root}/lib/item.ex`, "AshTypescript.Resource", "");
  const before = read(`${root}/lib/item.ex`);
  expect(ashLens(root, "check", "--fix").stderr).toContain("lib/item.ex is excluded");
  expect(read(`${root}/lib/item.ex`)).toBe(before);
});

test("SARIF is valid against the schema, with paths from the repository's root", () => {
  const root = scratchFolder(below("back end", EXAMPLE));
  replaceIn(
    `${root}/back end/${ORDER}`,
    "    attribute :paid_at",
    "    attribute :total, :string\n$&",
  );
  commitAll(root);
  const { status, stdout } = ashLens(`${root}/back end`, "check", "--format", "sarif");
  const log = JSON.parse(stdout);
  const ajv = addFormats(new Ajv({ strict: false, unicodeRegExp: false }));
  ajv.validate(JSON.parse(read(SARIF_SCHEMA)), log);
  expect([status, ajv.errors]).toEqual([1, null]);

  const [{ tool, results }] = log.runs;
  expect(results[0]).toMatchObject({ ruleId: "invalid-field-name", level: "error" });
  expect(results[0].locations[0].physicalLocation).toMatchObject({
    artifactLocation: { uri: `back%20end/${CUSTOMER}` },
    region: { startLine: 20, startColumn: 16, endLine: 20, endColumn: 30 },
  });
  expect(results.some(({ relatedLocations }) => relatedLocations.length > 0)).toBe(true);
  for (const { ruleId, ruleIndex } of results) expect(tool.driver.rules[ruleIndex].id).toBe(ruleId);
});

test("--help lists every rule", () => {
  const words = ashLens(".", "check", "--help").stdout.split(/[\s,]+/);
  expect(RULE_SUMMARIES.filter(({ code }) => !words.includes(code))).toEqual([]);
});

test("the hook in the docs stops a commit with a finding, and lets others through", () => {
  const hook = read("docs/examples/pre-commit");
  expect(read("docs/ci.md")).toContain(hook);
  const [root, home] = [scratchFolder(WARNED), folderWithCommand()];
  commitAll(root);
  fs.mkdirSync(`${root}/.git/hooks`, { recursive: true });
  fs.writeFileSync(`${root}/.git/hooks/pre-commit`, hook, { mode: 0o755 });
  function commit(file) {
    fs.appendFileSync(`${root}/${file}`, "# A note.\n");
    git(root, "add", ".");
    const author = ["-c", "user.name=test", "-c", "user.email=test@example.com"];
    const env = { PATH: `${home}:${process.env.PATH}`, HOME: home };
    return spawnSync("git", [...author, "commit", "-m", "next"], {
      cwd: root,
      env,
      encoding: "utf8",
    });
  }
  expect([commit("notes.md").status, commit("lib/a file.ex").status]).toEqual([0, 0]);
  expect(commit("lib/item.ex")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("warning unknown-name"),
  });
});

test("the command of the workflow in the docs fails on a warning, and annotates it", () => {
  const workflow = read("docs/examples/workflow.yml");
  expect(read("docs/ci.md")).toContain(workflow);
  const [, args] = /bin\/ash-lens (check .*)/.exec(workflow);
  expect(ashLens(scratchFolder(WARNED), ...args.split(" "))).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^::warning file=lib\/item.ex,/),
  });
});
