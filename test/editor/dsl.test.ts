import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { openEditor } from "./editor";

// One editor serves all the tests, and each carries on where the one before left off.
let vs;
let keyboard;

beforeAll(async () => {
  vs = await openEditor();
  keyboard = vs.page.keyboard;
});
afterEach(
  ({ task }) =>
    task.result.state === "fail" && vs.screenshot(`failed - ${task.name.replace(/\W+/g, " ")}`),
);
afterAll(() => vs?.close());

const source = (name = "order.ex") => vs.linesIn(vs.editorOf(name));
const warnings = () => vs.editorOf("order.ex").locator(".squiggly-warning").count();

async function typeBelow(line, text) {
  await vs.goTo(line, 200);
  await keyboard.press("Enter");
  await keyboard.type(text);
}

test("a misspelt name in an expression gets a squiggle, and its fix mends it", async () => {
  await expect.poll(vs.status, { timeout: 60_000 }).toContain("2 resources");
  await vs.open("order.ex");
  await typeBelow(37, 'filter expr(customer.nmae != "Ada" and total > 100)');
  await expect.poll(warnings).toBe(1);
  await vs.goTo(38, 30);
  await vs.command("Show or Focus Hover");
  const hover = vs.page.locator(".monaco-hover:visible .monaco-hover-content");
  await expect.poll(() => hover.innerText()).toMatch(/nmae.? is not a field of Shop.Customer/);
  await vs.screenshot("misspelt-name");
  await keyboard.press("Escape");
  await vs.quickFixes("Change to name");
  await vs.choose("Change to name");
  await expect.poll(source).toContain('filter expr(customer.name != "Ada"');
  await expect.poll(warnings).toBe(0);
});

test("an entity is completed as a snippet, and its accept list on a half-typed line", async () => {
  await typeBelow(29, "upd");
  await vs.completions("update");
  await keyboard.press("Enter");
  await keyboard.type("pay");
  await keyboard.press("Tab");
  await keyboard.type("accept [:pa");
  await vs.completions("paid_at");
  await vs.screenshot("accept-completion");
  await keyboard.press("Enter");
  await keyboard.type("]");
  await expect.poll(source).toContain("    update :pay do\n      accept [:paid_at]\n    end");
});

test("hover on a word gives its options", async () => {
  await vs.goTo(25, 8);
  await vs.command("Show or Focus Hover");
  const hover = vs.page.locator(".monaco-hover:visible .monaco-hover-content");
  await expect
    .poll(() => hover.innerText())
    .toMatch(/belongs_to name, destination[^]*source_attribute/);
  await vs.screenshot("word-hover");
  await keyboard.press("Escape");
});

test("the outline lists the new action", async () => {
  await keyboard.press("Control+Shift+O");
  await keyboard.type("pay");
  const row = vs.page.locator(".quick-input-list .monaco-list-row:visible").first();
  await expect.poll(() => row.innerText()).toMatch(/pay[^]*actions/);
  await vs.screenshot("outline");
  await keyboard.press("Escape");
});

test("a code action exposes it", async () => {
  await vs.goTo(30, 14);
  await vs.quickFixes("Expose pay to TypeScript");
  await vs.screenshot("expose");
  await vs.choose("Expose pay to TypeScript");
  await vs.open("sales.ex");
  await expect.poll(() => source("sales.ex")).toContain("rpc_action :pay_order, :pay");
});
