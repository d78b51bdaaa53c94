import fs from "node:fs";
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { recordingServer } from "../generated/client";
import { writeFiles } from "../support/disk";
import { openEditor } from "./editor";

// One editor serves all the tests, and each carries on where the one before left off.
let vs;
let keyboard;

beforeAll(async () => {
  vs = await openEditor({ settings: { "ashLens.languages": ["typescript", "kotlin"] } });
  keyboard = vs.page.keyboard;
});
afterEach(
  ({ task }) =>
    task.result.state === "fail" && vs.screenshot(`failed - ${task.name.replace(/\W+/g, " ")}`),
);
afterAll(() => vs?.close());

const source = (name = "customer.ex") => vs.linesIn(vs.editorOf(name));
const pane = (language) => vs.linesIn(vs.paneOf(language));

test("the status item counts the resources, and opens the log", async () => {
  await expect
    .poll(vs.status, { timeout: 60_000 })
    .toBe("Ash Lens: 2 resources, ash_typescript 0.17.3");
  await vs.page.locator(".statusbar-item", { hasText: "Ash Lens:" }).click();
  await expect
    .poll(() => vs.linesIn(vs.page.locator(".output-view .monaco-editor")))
    .toContain("2 resources, 1 domain");
  await vs.command("View: Toggle Panel Visibility");
});

test("a file opens with colours and a squiggle, and its lens opens both panes", async () => {
  await vs.open("customer.ex");
  await vs.command("View: Toggle Primary Side Bar Visibility");
  await expect.poll(() => vs.squiggles("customer.ex")).toBe(1);
  await expect.poll(() => vs.coloursIn(vs.editorOf("customer.ex"))).toBeGreaterThan(4);
  await vs.page.locator(".codelens-decoration a", { hasText: "Both" }).click();
  await expect.poll(() => pane("TypeScript")).toContain("bornOn: AshDate | null;");
  await expect.poll(() => pane("Kotlin")).toContain("val bornOn: Field<LocalDate?>");
  for (const language of ["TypeScript", "Kotlin"])
    await expect.poll(() => vs.coloursIn(vs.paneOf(language))).toBeGreaterThan(4);
});

test("typing an invalid attribute brings a squiggle, and changes both panes", async () => {
  await vs.goTo(21, 99);
  await keyboard.press("Enter");
  await keyboard.type("attribute :vip?, :boolean, public?: true");
  await expect.poll(() => vs.squiggles("customer.ex")).toBe(2);
  await expect.poll(() => pane("TypeScript")).toContain('"vip?": boolean | null;');
  await expect.poll(() => pane("Kotlin")).toContain('@SerialName("vip?") val vip: Field<Boolean?>');
});

test.each([
  ["Map it in field_names", 'field_names vip?: "vip"', 1],
  ["Rename to vip", "attribute :vip, :boolean", 1],
  ["Fix all Ash Lens problems", 'field_names address_line_1: "addressLine1", vip?: "vip"', 0],
])("the fix %j works, and can be undone", async (title, written, squigglesLeft) => {
  await vs.goTo(22, 17);
  await vs.quickFixes(title);
  await vs.screenshot("quick-fix");
  await vs.choose(title);
  await expect.poll(source).toContain(written);
  await expect.poll(() => vs.squiggles("customer.ex")).toBe(squigglesLeft);
  await expect.poll(() => pane("TypeScript")).toContain("  vip: boolean | null;");
  await keyboard.press("Control+z");
  await expect.poll(() => vs.squiggles("customer.ex")).toBe(2);
  expect(await source()).not.toContain(written);
});

test("hover shows the Ash type, then TypeScript, then Kotlin", async () => {
  await vs.goTo(14, 18);
  await vs.command("Show or Focus Hover");
  await expect
    .poll(vs.hover)
    .toMatch(/max_length: 80[^]*TypeScript[^]*name: string[^]*Kotlin[^]*val name: Field<String>/);
  await vs.screenshot("hover");
  await keyboard.press("Escape");
});

test("the panes highlight the declaration under the cursor", async () => {
  await vs.goTo(21, 18);
  for (const language of ["TypeScript", "Kotlin"]) {
    const highlighted = () =>
      vs.paneOf(language).evaluate((editor) => {
        const tops = [
          ...editor.querySelectorAll('.view-overlays [class*="TextEditorDecorationType"]'),
        ].map((mark) => mark.parentElement.style.top);
        return [...editor.querySelectorAll(".view-line")]
          .filter((line) => tops.includes(line.style.top))
          .map((line) => line.textContent);
      });
    await expect.poll(highlighted).toEqual([expect.stringContaining("bornOn")]);
  }
});

test("while the source is broken the panes keep their text, and say so", async () => {
  await keyboard.press("End");
  await keyboard.type(", constraints: [");
  for (const language of ["TypeScript", "Kotlin"])
    await expect.poll(() => pane(language)).toMatch(/showing the last good text[^]*bornOn/);
  await vs.screenshot("broken");
  await keyboard.type("]");
  await expect.poll(() => pane("TypeScript")).not.toContain("last good text");
});

test("a pane keeps its scroll position while the user types", async () => {
  await vs.paneOf("TypeScript").hover();
  for (let notch = 0; notch < 12; notch++) await vs.page.mouse.wheel(0, 200);
  await expect.poll(() => pane("TypeScript")).not.toContain("bornOn: AshDate | null;");
  await vs.page.waitForTimeout(500);
  const scrolled = () =>
    vs
      .paneOf("TypeScript")
      .locator(".lines-content")
      .evaluate((lines) => lines.style.top);
  const before = await scrolled();
  expect(before).not.toBe("0px");
  await keyboard.type(', allow_nil?: true, description: "Day of birth"');
  await expect.poll(() => pane("Kotlin")).toContain("/** Day of birth */");
  expect(await scrolled()).toBe(before);
});

test("going to a definition in a pane leads to the Elixir line", async () => {
  await vs.paneOf("Kotlin").getByText("orderCount", { exact: true }).first().click();
  await keyboard.press("F12");
  await expect.poll(vs.cursor).toMatch(/Ln 33, Col 12/);
  expect(await pane("Kotlin")).toContain("data class Customer");
});

test("the panes follow to a domain, and show the whole client on request", async () => {
  await vs.open("sales.ex");
  await expect.poll(() => pane("TypeScript")).toContain("TypeScript for Shop.Sales");
  await expect.poll(() => pane("Kotlin")).toContain("Kotlin for Shop.Sales");
  await vs.screenshot("domain");
  await vs.command("Ash Lens: Preview the Whole Client");
  await expect.poll(() => pane("TypeScript")).toContain("ash_types.ts");
  await vs.command("Ash Lens: Preview the Current Module Only");
  await expect.poll(() => pane("Kotlin")).toContain("Kotlin for Shop.Sales");
});

test("Fix All in File mends the RPC name and the metadata", async () => {
  await vs.command("Ash Lens: Fix All in File");
  await expect
    .poll(() => source("sales.ex"))
    .toMatch(/:top10_orders[^]*metadata_field_names: \[cached\?: "cached"\]/);
  await expect.poll(() => vs.squiggles("sales.ex")).toBe(0);
});

test.each([
  ["order.ex", 32, 18, "Map it in argument_names", 'argument_names search: [paid?: "paid"]'],
  [
    "quote.ex",
    7,
    11,
    "Map it in typescript_field_names",
    'def typescript_field_names, do: [next_day?: "nextDay"]',
  ],
])("the mapping fix in %s works", async (file, line, column, title, written) => {
  await vs.open(file);
  await vs.goTo(line, column);
  await expect.poll(() => vs.squiggles(file)).toBe(1);
  await vs.quickFixes(title);
  await vs.choose(title);
  await expect.poll(() => vs.squiggles(file)).toBe(0);
  await vs.goTo(8, 1);
  await expect.poll(() => source(file)).toContain(written);
});

test("a resource created on disk is picked up, and its pane explains that it is not exposed", async () => {
  const text =
    "defmodule Shop.Coupon do\n  use Ash.Resource, domain: nil, extensions: [Promotions]\nend\n";
  fs.writeFileSync(`${vs.root}/lib/shop/coupon.ex`, text);
  await expect
    .poll(vs.status)
    .toContain("Ash Lens: 3 resources, 1 partly checked, ash_typescript 0.17.3, 1 unknown");
  await vs.open("coupon.ex");
  await expect.poll(() => pane("TypeScript")).toContain("Shop.Coupon is not exposed");
  await vs.screenshot("not-exposed");
});

test("the title-bar button opens a pane again", async () => {
  await vs.page.locator(".tab", { hasText: "Kotlin (Ash Lens)" }).click({ button: "middle" });
  await expect.poll(() => vs.paneOf("Kotlin").count()).toBe(0);
  await vs.open("coupon.ex");
  await vs.page.getByRole("button", { name: "Ash Lens: Preview the Client" }).click();
  await vs.page.getByRole("menuitem", { name: "Preview Kotlin" }).hover();
  await vs.page.waitForTimeout(300);
  await vs.page.getByRole("menuitem", { name: "Preview Kotlin" }).click();
  await expect.poll(() => pane("Kotlin")).toContain("Shop.Coupon is not exposed");
  await vs.editorOf("coupon.ex").and(vs.page.locator(".focused")).waitFor();
  await vs.page.waitForTimeout(500);
});

const response = () =>
  vs.linesIn(vs.page.locator('.monaco-editor[data-uri^="ash-lens-response:"]'));
const request = () => vs.page.locator('.monaco-editor[data-uri$="list_customers.ashrpc"]');
const lens = (editor, title) =>
  editor.locator(".codelens-decoration a", { hasText: title }).first();

test("the Try lens opens a request, and its Run lens shows the response", async () => {
  for (const name of ["Kotlin", "TypeScript"])
    await vs.page.locator(".tab", { hasText: `${name} (Ash Lens)` }).click({ button: "middle" });
  await vs.open("sales.ex");
  await vs.goTo(1, 1);
  await lens(vs.editorOf("sales.ex"), "Try an action").click();
  await vs.page
    .locator(".quick-input-list .monaco-list-row", { hasText: "list_customers" })
    .click();
  await expect.poll(() => vs.linesIn(request())).toContain('"action": "list_customers"');
  await lens(request(), "Run").click();
  await expect.poll(response).toMatch(/built-in store[^]*"success": true[^]*"name": "Alder Brook"/);
  for (const editor of [
    request(),
    vs.page.locator('.monaco-editor[data-uri^="ash-lens-response:"]'),
  ])
    await expect.poll(() => vs.coloursIn(editor)).toBeGreaterThan(3);
});

test("a request is checked and completed as it is typed", async () => {
  await request().click();
  await vs.goTo(4, 14);
  await keyboard.type('"orderC"');
  await keyboard.press("ArrowLeft");
  await expect.poll(() => request().locator(".squiggly-error").count()).toBe(1);
  await vs.completions("orderCount");
  await keyboard.press("Enter");
  await keyboard.type(", ");
  await expect.poll(() => request().locator(".squiggly-error").count()).toBe(0);
  await keyboard.press("Control+Enter");
  await expect.poll(response).toContain('"orderCount"');
  await vs.screenshot("request");
});

test("with a server's address set, a request goes there", async () => {
  const server = await recordingServer();
  server.reply.body = { success: true, data: "from the server" };
  const settings = {
    "ashLens.server.url": server.url,
    "ashLens.server.headers": { "X-Token": "1" },
  };
  writeFiles(vs.root, { ".vscode/settings.json": JSON.stringify(settings) });
  await lens(request(), `Run on ${server.url}`).click();
  await expect.poll(response).toContain('"data": "from the server"');
  expect(server.requests).toMatchObject([
    { url: "/rpc/run", headers: { "x-token": "1" }, body: { action: "list_customers" } },
  ]);
});

test("a key of a request has a hover", async () => {
  await request().click();
  await vs.goTo(4, 18);
  await vs.command("Show or Focus Hover");
  await expect.poll(vs.hover).toMatch(/count\s:order_count/);
  await keyboard.press("Escape");
});

test("the request and its response close without asking to be saved", async () => {
  for (const name of ["list_customers.ashrpc", "Response"]) {
    const tab = vs.page.locator(".tab", { hasText: name });
    await expect.poll(() => tab.getAttribute("class")).not.toContain("dirty");
    await tab.click({ button: "middle" });
    await tab.waitFor({ state: "detached" });
  }
  expect(await vs.page.locator(".monaco-dialog-box").count()).toBe(0);
});

test("nothing was saved along the way", () => {
  for (const name of ["customer", "order", "quote", "sales"])
    expect(fs.readFileSync(`${vs.root}/lib/shop/${name}.ex`, "utf8")).toBe(
      fs.readFileSync(`examples/lib/shop/${name}.ex`, "utf8"),
    );
});

test("refreshing the manifest dump runs Mix, and hover then says what came from it", async () => {
  const fields = { code: { kind: "attribute", type: { kind: "string" } } };
  fs.writeFileSync(
    `${vs.root}/prepared-dump`,
    JSON.stringify({
      schema_version: "1.0.0",
      resources: [{ module: "Shop.Coupon", fields, relationships: {} }],
    }),
  );
  await vs.command("Ash Lens: Refresh Manifest Dump");
  await expect.poll(() => fs.existsSync(`${vs.root}/ash_manifest.json`)).toBe(true);
  await vs.open("coupon.ex");
  await expect
    .poll(async () => {
      await keyboard.press("Escape");
      await vs.goTo(1, 14);
      await vs.command("Show or Focus Hover");
      await vs.page.locator(".monaco-hover:visible").first().waitFor();
      return vs.hover();
    })
    .toContain("From the manifest dump: code");
});
