import fs from "node:fs";
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { writeFiles } from "../support/disk";
import { linkPackage } from "../support/lua-app";
import { openEditor } from "./editor";

// One editor serves all the tests, and each carries on where the one before left off.
let vs;

function prepare(root) {
  linkPackage(root);
  writeFiles(root, {
    "ios/App.swift": "",
    "python.mjs": fs
      .readFileSync("docs/examples/python.mjs", "utf8")
      .replace('name: "Python",', '$& lineComment: "#",'),
    ".vscode/settings.json": '{ "ashLens.generators": ["python.mjs"] }',
  });
}

beforeAll(async () => {
  const settings = {
    "security.workspace.trust.enabled": true,
    "security.workspace.trust.startupPrompt": "never",
  };
  vs = await openEditor({ prepare, settings });
});
afterEach(
  ({ task }) =>
    task.result.state === "fail" && vs.screenshot(`failed - ${task.name.replace(/\W+/g, " ")}`),
);
afterAll(() => vs?.close());

const pane = (language) => vs.linesIn(vs.paneOf(language));
const lens = (title) => vs.page.locator(".codelens-decoration a", { hasText: title });
const question = () => vs.page.locator(".notification-list-item", { hasText: "python.mjs" });

test("a workspace that has Swift gets its lens, pane and hover", async () => {
  await expect.poll(vs.status, { timeout: 60_000 }).toContain("2 resources");
  await vs.open("order.ex");
  await vs.command("View: Toggle Primary Side Bar Visibility");
  await lens("Swift").click();
  await expect.poll(() => pane("Swift")).toContain("public var total: AshField<AshDecimal>");
  await expect.poll(() => vs.coloursIn(vs.paneOf("Swift"))).toBeGreaterThan(4);
  await vs.goTo(14, 18);
  await vs.command("Show or Focus Hover");
  const hover = vs.page.locator(".monaco-hover:visible .monaco-hover-content");
  await expect.poll(() => hover.innerText()).toMatch(/Swift[^]*var paidAt: AshNullable<Date>/);
  await vs.screenshot("swift");
  await vs.page.keyboard.press("Escape");
});

test("the workspace's generator waits for trust, and then for a yes", async () => {
  expect(await question().count()).toBe(0);
  await vs.command("Workspaces: Manage Workspace Trust");
  await vs.page
    .locator(".workspace-trust-editor .monaco-button", { hasText: /^\s*Trust\s*$/ })
    .click();
  await question().waitFor({ timeout: 60_000 });
  await vs.screenshot("consent");
  await vs.page.keyboard.press("Escape");
  await vs.open("order.ex");
  expect(await lens("Python").count()).toBe(0);
  await vs.command("Notifications: Show Notifications");
  await question().locator(".monaco-button", { hasText: "Run It" }).last().click();
  await lens("Python").click();
  await expect.poll(() => pane("Python")).toContain('"paidAt": Optional[str]');
  await expect.poll(() => vs.coloursIn(vs.paneOf("Python"))).toBeGreaterThan(2);
  await vs.screenshot("own-generator");
});

test("the yes is remembered, and the palette opens each pane", async () => {
  await vs.command("View: Close All Editor Groups");
  await vs.command("Ash Lens: Restart");
  await vs.open("customer.ex");
  await lens("Python").waitFor();
  expect(await question().count()).toBe(0);
  await vs.command("Ash Lens: Preview Swift");
  await expect.poll(() => pane("Swift")).toContain("public struct Customer");
  await vs.command("Ash Lens: Preview a Language");
  await vs.page
    .locator(".quick-input-list .monaco-list-row:visible", { hasText: "Python" })
    .click();
  await expect.poll(() => pane("Python")).toContain("CustomerRecord");
});
