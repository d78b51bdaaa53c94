import fs from "node:fs";
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { openEditor } from "./editor";

// One editor serves all the tests, and each carries on where the one before left off.
let vs;

beforeAll(async () => {
  const settings = { "workbench.colorTheme": "Light Modern" };
  vs = await openEditor({ firstFile: "lib/shop/customer.ex", settings });
});
afterEach(
  ({ task }) =>
    task.result.state === "fail" && vs.screenshot(`failed - ${task.name.replace(/\W+/g, " ")}`),
);
afterAll(() => vs?.close());

const pane = () => vs.linesIn(vs.paneOf("TypeScript"));
/** The lenses that explain have a test file of their own. */
const lenses = (name) =>
  vs
    .editorOf(name)
    .locator(".codelens-decoration a", { hasNotText: /Explain|Diagram/ })
    .allInnerTexts();
const hasFocus = async (name) =>
  (await vs.editorOf(name).getAttribute("class")).includes("focused");

test("the example opens on a squiggle, with its preview beside it", async () => {
  await expect.poll(() => vs.squiggles("customer.ex"), { timeout: 60_000 }).toBe(1);
  await expect.poll(pane).toContain("addressLine1: string | null;");
  await expect.poll(() => lenses("customer.ex")).toEqual(["Preview TypeScript"]);
  await vs.screenshot("first-run");
});

test("the fix takes the squiggle away, and the preview follows the source", async () => {
  await vs.editorOf("customer.ex").click();
  await vs.goTo(20, 20);
  await vs.quickFixes("Map it in field_names");
  await vs.choose("Map it in field_names");
  await expect.poll(() => vs.squiggles("customer.ex")).toBe(0);
  await vs.goTo(9, 46);
  await vs.page.keyboard.type("Of");
  await expect.poll(pane).toContain("addressLine1Of: string | null;");
});

test("a preview opens on the line for the cursor, and leaves the focus in the source", async () => {
  await vs.page.locator(".tab", { hasText: "TypeScript (Ash Lens)" }).click({ button: "middle" });
  await vs.open("sales.ex");
  await vs.goTo(15, 22);
  await vs.command("Ash Lens: Preview TypeScript");
  await expect.poll(pane).toContain("function quoteShipping");
  expect(await hasFocus("sales.ex")).toBe(true);
});

test("a domain has one Try lens for each resource", async () => {
  await expect
    .poll(() => lenses("sales.ex"))
    .toEqual(["Preview TypeScript", "Try an action…", "Try an action…"]);
});

test("in a light theme, the DSL's words are not red", async () => {
  const colour = await vs
    .editorOf("sales.ex")
    .getByText("rpc_action", { exact: true })
    .first()
    .evaluate((word) => getComputedStyle(word).color);
  const [red, green, blue] = colour.match(/\d+/g).map(Number);
  expect(red).toBeLessThan(2 * Math.max(green, blue));
  await vs.screenshot("light");
});

test("a server that cannot start says why, leads to the log, and can be tried again", async () => {
  const grammar = `${vs.dist}/tree-sitter-elixir.wasm`;
  fs.renameSync(grammar, `${grammar}.away`);
  await vs.command("Ash Lens: Restart Language Server");
  await expect.poll(vs.status).toBe("Ash Lens: failed to start");
  const messages = vs.page.locator(".notification-list-item");
  await expect
    .poll(() => messages.allInnerTexts())
    .toEqual([expect.stringMatching(/could not start[^]*tree-sitter-elixir\.wasm/)]);
  await vs.screenshot("failed-start");
  await vs.page.getByRole("button", { name: "Show Log" }).click();
  await vs.page.locator(".output-view .monaco-editor").waitFor();

  fs.renameSync(`${grammar}.away`, grammar);
  await vs.command("Ash Lens: Restart Language Server");
  await expect.poll(vs.status).toContain("2 resources");
});
