import http from "node:http";
import { afterAll, afterEach, beforeAll, expect, test, vi } from "vitest";
import { below, replaceIn, writeFiles } from "../support/disk";
import { itemFiles } from "../support/item-app";
import { mixFile } from "../support/workspace";
import { openEditor } from "./editor";

// A reload starts the whole workbench again, which takes over a minute on a busy machine.
vi.setConfig({ testTimeout: 400_000 });
const AFTER_START = { timeout: 120_000 };

// One editor serves all the tests, and each carries on where the one before left off.
let vs;
/** The responses that the user's server has not sent yet. */
const held = [];
const ownServer = http.createServer((_, response) => held.push(response));
const address = () => `http://127.0.0.1:${ownServer.address().port}`;

beforeAll(async () => {
  await new Promise((resolve) => ownServer.listen(0, "127.0.0.1", resolve));
  vs = await openEditor({ settings: { "workbench.editor.closeEmptyGroups": false } });
});
afterEach(
  ({ task }) =>
    task.result.state === "fail" && vs.screenshot(`failed - ${task.name.replace(/\W+/g, " ")}`),
);
afterAll(async () => {
  ownServer.closeAllConnections();
  ownServer.close();
  await vs?.close();
});

const pane = (language) => vs.linesIn(vs.paneOf(language));
const responsePane = () => vs.page.locator('.monaco-editor[data-uri^="ash-lens-response:"]');
/** The pane wraps its lines, so they are joined again. */
const response = async () => (await vs.linesIn(responsePane())).replace(/\s+/g, " ");
const groups = (kind = "") => vs.page.locator(`.editor-group-container${kind}`).count();
const lens = (editor, title) => editor.locator(".codelens-decoration a", { hasText: title });
const messages = async () =>
  (await vs.page.locator(".notification-list-item").allInnerTexts()).join();
const closeTab = (name) => vs.page.locator(".tab", { hasText: name }).click({ button: "middle" });

test("panes come back after a reload, in their groups, though no Elixir file is in view", async () => {
  await expect.poll(vs.status, AFTER_START).toContain("2 resources");
  await vs.open("customer.ex");
  await vs.command("Ash Lens: Preview TypeScript");
  await expect.poll(() => pane("TypeScript")).toContain("ustomer");
  await vs.command("Ash Lens: Preview Swift");
  await expect.poll(() => pane("Swift")).toContain("ustomer");
  await vs.open("requests.ashrpc", ".");

  await vs.reload();
  for (const language of ["TypeScript", "Swift"]) {
    await expect.poll(() => pane(language), AFTER_START).toContain("bornOn");
    await expect.poll(() => vs.coloursIn(vs.paneOf(language))).toBeGreaterThan(3);
  }
  expect([await groups(), await groups(".empty"), await groups(".locked")]).toEqual([3, 0, 2]);
  await vs.screenshot("reloaded");
});

test("restored panes follow the source, and keep their scope through a reload", async () => {
  await vs.editorOf("requests.ashrpc").click();
  await vs.open("sales.ex");
  await expect.poll(() => pane("TypeScript")).toContain("TypeScript for Shop.Sales");
  await vs.command("Ash Lens: Preview the Whole Client");
  await expect.poll(() => pane("TypeScript")).not.toContain("TypeScript for Shop.Sales");
  await vs.reload();
  await expect.poll(vs.status, AFTER_START).toContain("2 resources");
  // The palette has this command only while the scope is the whole client.
  await vs.command("Ash Lens: Preview the Current Module Only");
  await expect.poll(() => pane("TypeScript"), AFTER_START).toContain("TypeScript for Shop.Sales");
});

test("an empty locked group is used again", async () => {
  await closeTab("Swift (Ash Lens)");
  await expect.poll(() => groups(".empty.locked")).toBe(1);
  await vs.editorOf("sales.ex").click();
  await vs.open("requests.ashrpc", ".");
  await lens(vs.editorOf("requests.ashrpc"), "Run").first().click();
  await expect.poll(response).toMatch(/list_customers at \d\d:\d\d:\d\d.*"success": true/);
  expect([await groups(), await groups(".empty")]).toEqual([3, 0]);
});

test("the response pane comes back too, without a reply that would pass for a new one", async () => {
  await vs.reload();
  await expect.poll(response, AFTER_START).toContain("Run a request");
  await expect.poll(vs.status, AFTER_START).toContain("2 resources");
});

test("Ctrl+Enter on a comment runs the request below it, and a reset says that it is done", async () => {
  await vs.editorOf("requests.ashrpc").click();
  await vs.goTo(9, 5);
  await vs.page.keyboard.press("Control+Enter");
  await expect.poll(response).toMatch(/sign_up at .*Juniper Vale/);
  await vs.command("Ash Lens: Reset Sample Data");
  await expect.poll(messages).toContain("fresh sample rows");
  await vs.command("Notifications: Clear All Notifications");
});

test("a request that waits says so, and can be cancelled", async () => {
  writeFiles(vs.root, {
    ".vscode/settings.json": JSON.stringify({ "ashLens.server.url": address() }),
  });
  await lens(vs.editorOf("requests.ashrpc"), "Run on").first().click();
  await expect.poll(response).toMatch(/^\/\/ list_customers at \S+ \/\/ Waiting for http/);
  await lens(responsePane(), "Cancel").waitFor();
  await vs.screenshot("waiting");
  await expect.poll(() => held.length).toBe(1);
  await lens(responsePane(), "Cancel").click();
  await expect.poll(response).toContain("Cancelled.");
  await expect.poll(() => held[0].closed).toBe(true);
  await lens(responsePane(), "Cancel").waitFor({ state: "hidden" });
});

test("with a server set, Try says that its values are not that server's", async () => {
  await vs.editorOf("requests.ashrpc").click();
  await vs.command("Ash Lens: Try an Action");
  await vs.page.locator(".quick-input-list .monaco-list-row", { hasText: "sign_up" }).click();
  await expect
    .poll(() => vs.linesIn(vs.editorOf("sign_up.ashrpc")))
    .toContain(`built-in sample rows, not from ${address()}`);
});

test("with two projects, the tooltip, the explorer and the offer to generate name theirs", async () => {
  writeFiles(vs.root, below("admin", { "mix.exs": mixFile(), ...itemFiles({}) }));
  replaceIn(`${vs.root}/config/config.exs`, "/rpc/run", "/api/run");
  await expect.poll(vs.status).toMatch(/3 resources.*client out of date, no client found/);
  await vs.command("Focus on Ash Domains View");
  await vs.page
    .getByRole("treeitem")
    .filter({ hasText: /App\.Domain\s*admin/ })
    .waitFor();
  const item = vs.page.locator(".statusbar-item", { hasText: "Ash Lens:" });
  await item.hover();
  await expect.poll(vs.hover).toMatch(/admin: 1 resource\.\n.*\n.*No client was found/);
  await vs.screenshot("two-projects");
  await item.click();
  await expect.poll(messages).toMatch(/from the source of shop\..*first fix the \d+ errors/);
  await vs.screenshot("fix-errors-first");
});
