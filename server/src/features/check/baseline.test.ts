import { expect, test } from "vitest";
import { itemApp } from "../../../../test/support/item-app";
import { ROOT } from "../../../../test/support/workspace";
import { BASELINE_FILE, baselineText } from "./baseline-file";
import { runCheck, updatedEntries } from "./index";

const ITEM = "lib/item.ex";
const action = (name) => `  create :${name} do\n    accept [:titel]\n  end\n`;

/** An app with one slip, which its baseline accepts. */
async function adopted() {
  const app = itemApp({ resource: `actions do\n  defaults [:read]\n${action("old")}end` });
  const check = async (request) => {
    const { diagnostics, baselines } = await runCheck(app, { paths: [ROOT], ...request });
    const lineOf = ({ file, range }) => app.text(file).split("\n")[range.start.line - 1]?.trim();
    return { below: diagnostics.map(lineOf), ...baselines[0] };
  };
  const before = await check();
  expect(before.below).toEqual(["create :old do"]);
  app.write(BASELINE_FILE, baselineText(before.file, updatedEntries(before, { acceptsNew: true })));
  const edit = (file, from, to) => {
    expect(app.text(file)).toMatch(from);
    app.write(file, app.text(file).replace(from, to));
  };
  return { app, check, edit };
}

test.each([
  ["lines are added above", ({ edit }) => edit(ITEM, /^/, "# A note.\n\n")],
  ["the line is laid out anew", ({ edit }) => edit(ITEM, "[:titel]", "[\n:titel\n]")],
  ["its action is renamed", ({ edit }) => edit(ITEM, ":old", ":older")],
  ["the message is reworded", ({ edit }) => edit(BASELINE_FILE, '"message": "', "$&Once: ")],
  [
    "its file is moved",
    ({ app }) => (app.write("lib/app/item.ex", app.text(ITEM)), app.write(ITEM, undefined)),
  ],
])("an entry still holds when %s", async (_, change) => {
  const moment = await adopted();
  change(moment);
  expect(await moment.check()).toMatchObject({ below: [], unneeded: [], accepted: [{}] });
});

test("a copy of an accepted slip is reported, and the old one is not, though the copy comes first", async () => {
  const { check, edit } = await adopted();
  edit(ITEM, "  create :old", `${action("new")}$&`);
  expect((await check()).below).toEqual(["create :new do"]);
  expect((await check({ baseline: false })).below).toHaveLength(2);
});

test("fixing one slip does not make room for another", async () => {
  const { check, edit } = await adopted();
  edit(ITEM, ":titel", ":bdoy");
  expect(await check()).toMatchObject({
    below: ["create :old do"],
    unneeded: [{ subject: "titel", within: "create :old do" }],
  });
});

test("an entry that was not looked for is kept", async () => {
  const { check, edit } = await adopted();
  const kept = { unneeded: [], unchecked: [{}] };
  expect(await check({ paths: [`${ROOT}/lib/domain.ex`] })).toMatchObject(kept);
  edit(ITEM, "[:titel]", "[:titel");
  expect(await check({ paths: [`${ROOT}/${ITEM}`] })).toMatchObject(kept);
});

test("the entry of a call is kept by a check without the front end", async () => {
  const { check, edit } = await adopted();
  edit(BASELINE_FILE, /"code": ".*"/, '"code": "empty-selection"');
  expect(await check()).toMatchObject({ unneeded: [], unchecked: [{}] });
});

test.each([
  ['"version": 1', '"version": 2', "its version is 2"],
  ['"version": 1,', "", "it has no version"],
  ['"findings"', '<<<<<<< HEAD\n"findings"', "on line 3"],
  ['"code"', '"rule"', "each with file, code"],
])("a baseline with %s as %j is refused", async (from, to, cause) => {
  const { check, edit } = await adopted();
  edit(BASELINE_FILE, from, to);
  await expect(check()).rejects.toThrow(cause);
});
