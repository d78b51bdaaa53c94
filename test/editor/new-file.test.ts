import { afterAll, afterEach, beforeAll, expect, test, vi } from "vitest";
import { writeFiles } from "../support/disk";
import { openEditor } from "./editor";

vi.setConfig({ testTimeout: 400_000 });

// One editor serves all the tests, and each carries on where the one before left off.
let vs;
let keyboard;

beforeAll(async () => {
  const prepare = (root) => writeFiles(root, { "lib/shop/note.ex": "", "lib/shop/coupon.ex": "" });
  vs = await openEditor({ prepare, defaultSettings: true });
  keyboard = vs.page.keyboard;
});
afterEach(
  ({ task }) =>
    task.result.state === "fail" && vs.screenshot(`failed - ${task.name.replace(/\W+/g, " ")}`),
);
afterAll(() => vs?.close());

const suggestions = () => vs.page.locator(".suggest-widget.visible");
const source = async (name) => (await vs.linesIn(vs.editorOf(name))).trimEnd();

/** Types until the list pops up by itself with `label` selected, and accepts that. */
async function complete(text, label) {
  await keyboard.type(text);
  const selected = suggestions().locator(".monaco-list-row.focused .label-name");
  await expect.poll(() => selected.allInnerTexts()).toEqual([label]);
  await keyboard.press("Enter");
}

/** Enter after `do` or `end` must break the line, so no suggestion may be there to accept. */
async function finishLine(text) {
  await keyboard.type(text);
  await suggestions().waitFor({ state: "hidden" });
  await keyboard.press("Control+Space");
  await expect.poll(() => suggestions().innerText()).toContain("No suggestions");
  await keyboard.press("Escape");
  await keyboard.press("Enter");
}

test("a resource is typed into an empty file from the top, with VS Code's default settings", async () => {
  await expect.poll(vs.status, { timeout: 120_000 }).toContain("2 resources");
  await vs.open("note.ex");
  await finishLine("defmodule Shop.Note do");
  await complete("use Ash.Resou", "Ash.Resource");
  await complete(",\n  dom", "domain");
  await complete("Shop.Sa", "Shop.Sales");
  await keyboard.press("Escape");
  await keyboard.type("\n\n");
  await keyboard.press("Backspace");
  await finishLine("attributes do");
  await complete("uuid_pr", "uuid_primary_key");
  await keyboard.type("id");
  await keyboard.press("Escape");
  await keyboard.type("\nattribute :body, :");
  await suggestions().locator(".monaco-list-row").nth(5).waitFor();
  await vs.screenshot("completion");
  await complete("stri", "string");
  await finishLine("\nend");
  await finishLine("\nactions do");
  await finishLine("create :add do");
  await complete("accept [:b", "body");
  await keyboard.type("]");
  for (const text of ["\nend", "end", "end"]) await finishLine(text);

  await expect
    .poll(async () => (await source("note.ex")).replace(/\s+/g, " "))
    .toBe(
      "defmodule Shop.Note do use Ash.Resource, domain: Shop.Sales " +
        "attributes do uuid_primary_key :id attribute :body, :string end " +
        "actions do create :add do accept [:body] end end end",
    );
  await expect.poll(vs.status).toContain("3 resources");
  await vs.screenshot("new-file");
});

test("a snippet writes a whole resource, named after its file", async () => {
  await vs.open("coupon.ex");
  await complete("resource", "Ash resource");
  await expect
    .poll(() => source("coupon.ex"))
    .toMatch(/^defmodule Shop\.Coupon do\n {2}use Ash\.Resource,\n {4}domain: Shop\.Sales/);
  await expect.poll(vs.status).toContain("4 resources");
});
