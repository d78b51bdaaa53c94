import fs from "node:fs";
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { ashLens, commitAll, git, writeFiles } from "../support/disk";
import { openEditor } from "./editor";

// One editor serves all the tests, and each carries on where the one before left off.
let vs;
let keyboard;

/** The shop with its names fixed, its client generated, and all of it committed. */
function prepare(root) {
  ashLens(root, "check", "--fix");
  ashLens(root, "generate", "--target", "typescript");
  commitAll(root);
  git(root, "tag", "v1.0");
}

beforeAll(async () => {
  vs = await openEditor({ prepare, settings: { "git.enabled": false } });
  keyboard = vs.page.keyboard;
});
afterEach(
  ({ task }) =>
    task.result.state === "fail" && vs.screenshot(`failed - ${task.name.replace(/\W+/g, " ")}`),
);
afterAll(() => vs?.close());

const onDisk = (file) => fs.readFileSync(`${vs.root}/${file}`, "utf8");
const CUSTOMER = "lib/shop/customer.ex";
const SCRIPT = "assets/js/customers.ts";

test("the explorer lists RPC actions, and leads to their source", async () => {
  await expect
    .poll(vs.status, { timeout: 60_000 })
    .toBe("Ash Lens: 2 resources, ash_typescript 0.17.3");
  await vs.command("Focus on Ash Domains View");
  const row = (label) => vs.page.getByRole("treeitem", { name: new RegExp(`^${label}\\b`) });
  expect(await row("Shop.Sales").getAttribute("aria-expanded")).toBe("false");
  for (const label of ["Shop.Sales", "Shop.Customer"])
    await row(label).locator(".monaco-tl-twistie").click();
  await row("signUp").click();
  await vs.editorOf("sales.ex").waitFor();
  await expect.poll(vs.cursor).toMatch(/Ln 7,/);
  await vs.screenshot("explorer");
});

test("a name in a selection leads to its Elixir declaration", async () => {
  await vs.open("customers.ts", "assets/js");
  await vs.goTo(3, 28);
  await keyboard.press("F12");
  await vs.editorOf("customer.ex").waitFor();
  await expect.poll(vs.cursor).toMatch(/Ln 22, Col 16/);
  await expect.poll(() => vs.linesIn(vs.editorOf("customer.ex"))).toContain("→ addressLine1");
});

test("renaming an attribute changes the .ex and the .ts file", async () => {
  await vs.renameTo("birthday");
  await expect.poll(() => onDisk(CUSTOMER)).toMatch(/attribute :birthday[^]*, :birthday\]/);
  await expect
    .poll(() => onDisk(SCRIPT))
    .toMatch(/"name", "birthday"[^]*"-birthday"[^]*customer.birthday[^]*bornOn: "2020/);
  expect(onDisk("assets/js/ash_types.ts")).not.toContain("birthday");
});

test("the comparison with git says that it breaks the API", async () => {
  await vs.command("Ash Lens: Compare the API with a Git Revision");
  await vs.page.getByPlaceholder("The branch, tag or commit").waitFor();
  await vs.screenshot("revisions");
  await vs.page.locator(".quick-input-list .monaco-list-row", { hasText: "v1.0" }).click();
  await expect
    .poll(() => vs.linesIn(vs.page.locator('.monaco-editor[data-uri^="ash-lens-changes:"]')))
    .toMatch(/breaking +Customer: the field `bornOn` was removed/);
  await vs.screenshot("api-changes");
});

test("the status item shows the drift, and its diff offers codegen", async () => {
  await expect.poll(vs.status).toContain("client out of date");
  await vs.page.locator(".statusbar-item", { hasText: "Ash Lens:" }).click();
  const side = (name) => vs.page.locator(`.monaco-editor[data-uri^="ash-lens-drift:/${name}"]`);
  await expect.poll(() => vs.linesIn(side("generated"))).toContain("birthday");
  await vs.screenshot("drift");
  await vs.page.getByRole("button", { name: "Run ash-lens generate" }).click();
  await expect.poll(vs.status).toBe("Ash Lens: 2 resources, ash_typescript 0.17.3");
  expect(onDisk("assets/js/ash_types.ts")).toContain("birthday");
  await vs.command("View: Toggle Panel Visibility");
});

test("a probable use waits for confirmation", async () => {
  writeFiles(vs.root, { "lib/shop/card.html.heex": "<p>{@customer.birthday}</p>\n" });
  await vs.open("customer.ex");
  await vs.goTo(22, 18);
  await vs.renameTo("born");
  const boxOf = (text) =>
    vs.page
      .locator(".bulk-edit-panel .monaco-list-row", { hasText: text })
      .first()
      .getByRole("checkbox");
  expect([
    await boxOf("card.html.heex").isChecked(),
    await boxOf("customers.ts").isChecked(),
  ]).toEqual([false, true]);
  await vs.screenshot("rename");
  await vs.page.locator(".bulk-edit-panel").getByText("Discard").click();
  expect(onDisk(CUSTOMER)).toContain("attribute :birthday");
});

test("an action's name is completed in rpc_action", async () => {
  await vs.open("sales.ex");
  await vs.goTo(8, 99);
  await keyboard.press("Enter");
  await keyboard.type("rpc_action :join, :sig");
  await vs.completions("sign_up");
  await keyboard.press("Enter");
  await expect.poll(() => vs.linesIn(vs.editorOf("sales.ex"))).toContain(":join, :sign_up");
});
