import fs from "node:fs";
import http from "node:http";
import path from "node:path";
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { writeFiles } from "../support/disk";
import { openEditor } from "./editor";

// One editor serves all the tests, and each carries on where the one before left off.
let vs;
let received = 0;
const ownServer = http.createServer((_, response) => response.end(String(++received)));

const MARKUP = "[Click](command:workbench.action.terminal.new) <img src=x> <b>bold</b>";
const READY = "Ash Lens: 2 resources, ash_typescript 0.17.3";

function prepare(root) {
  const customer = `${root}/lib/shop/customer.ex`;
  const text = fs.readFileSync(customer, "utf8");
  fs.writeFileSync(
    customer,
    text.replace(/attribute :address_line_1.*/, `$&, description: "${MARKUP}"`),
  );
  writeFiles(root, {
    ".vscode/settings.json": JSON.stringify({
      "ashLens.server.url": `http://127.0.0.1:${ownServer.address().port}`,
    }),
    "../plain/index.js": "// No Elixir here.\n",
  });
}

beforeAll(async () => {
  await new Promise((resolve) => ownServer.listen(0, "127.0.0.1", resolve));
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
afterAll(async () => {
  ownServer.close();
  await vs?.close();
});

test("an untrusted workspace is read and previewed", async () => {
  await expect.poll(vs.status, { timeout: 60_000 }).toContain(READY);
  await vs.page.locator(".statusbar-item", { hasText: "Restricted Mode" }).waitFor();
  await vs.open("customer.ex");
  await expect.poll(() => vs.squiggles("customer.ex")).toBe(1);
  await vs.command("Ash Lens: Preview TypeScript");
  await expect.poll(() => vs.linesIn(vs.paneOf("TypeScript"))).toContain("CustomerResourceSchema");
});

test("markup in a description stays text in the hover", async () => {
  await vs.open("customer.ex");
  await vs.goTo(20, 20);
  await vs.command("Show or Focus Hover");
  const hover = vs.page.locator(".monaco-hover:visible", { hasText: "TypeScript" });
  await expect
    .poll(async () => (await hover.innerText()).replaceAll("\u00a0", " "))
    .toContain(MARKUP);
  expect(await hover.locator(".rendered-markdown :is(a, img, b)").count()).toBe(0);
  await vs.screenshot("untrusted");
  await vs.page.keyboard.press("Escape");
});

test("a request stays on the built-in store, whatever the workspace's settings say", async () => {
  await vs.open("requests.ashrpc", ".");
  await vs
    .editorOf("requests.ashrpc")
    .locator(".codelens-decoration a", { hasText: "Run" })
    .first()
    .click();
  const response = vs.page.locator('.monaco-editor[data-uri*="Response"]');
  await expect.poll(() => vs.linesIn(response)).toContain('"success": true');
  expect(received).toBe(0);
});

test("the commands that would run Mix or git are not offered", async () => {
  const offered = (await vs.commandsFor("Ash Lens: ", "Show Log")).join();
  expect(offered).toContain("Preview TypeScript");
  expect(offered).not.toMatch(/Refresh Manifest|Git Revision/);
});

test("a server that dies is started again, and knows the unsaved text", async () => {
  await vs.open("customer.ex");
  await vs.goTo(20, 16);
  await vs.page.keyboard.type("a_2");
  await expect.poll(() => vs.linesIn(vs.editorOf("customer.ex"))).toContain(":a_2address_line_1");
  const [dead] = vs.servers();
  process.kill(dead, "SIGKILL");
  await vs.page.keyboard.type("whileitisdown", { delay: 40 });
  await expect.poll(() => vs.servers().filter((id) => id !== dead)).toHaveLength(1);
  await expect.poll(vs.status).toContain(READY);
  await vs.command("Ash Lens: Preview TypeScript");
  await expect
    .poll(() => vs.linesIn(vs.paneOf("TypeScript")))
    .toContain("a2whileitisdownaddressLine1");
  // The new name is invalid, and `accept` still has the old one.
  await expect.poll(() => vs.squiggles("customer.ex")).toBe(2);
  await vs.command("File: Revert File");
});

test("the walkthrough opens", async () => {
  await vs.command("View: Close All Editor Groups");
  await vs.command("Welcome: Open Walkthrough");
  await vs.page.locator(".quick-input-list .monaco-list-row", { hasText: "Ash Lens" }).click();
  const steps = vs.page.locator(".getting-started-step .step-title");
  await expect.poll(() => steps.allInnerTexts()).toHaveLength(4);
  await vs.page.waitForTimeout(2000);
  await vs.screenshot("walkthrough");
});

test("in a folder without Elixir, the extension stays inactive", async () => {
  await vs.openFolder(path.join(vs.root, "../plain"));
  await vs.open("index.js", "../plain");
  await vs.command("Developer: Show Running Extensions");
  const running = () =>
    vs.page.locator(".runtime-extensions-editor .extension .name").allInnerTexts();
  await expect.poll(running).not.toEqual([]);
  expect((await running()).join()).not.toContain("Ash Lens");
  expect(await vs.page.locator(".statusbar-item", { hasText: "Ash Lens" }).count()).toBe(0);
});
