import fs from "node:fs";
import { afterAll, afterEach, beforeAll, expect, test, vi } from "vitest";
import { recordingServer } from "../generated/client";
import { writeFiles } from "../support/disk";
import { openEditor } from "./editor";

// A reload starts the whole workbench again, which takes over a minute on a busy machine.
vi.setConfig({ testTimeout: 400_000 });
const AFTER_START = { timeout: 120_000 };

const CUSTOMER = `defmodule Shop.Customer do
  use Ash.Resource,
    domain: Shop.Sales,
    data_layer: Ash.DataLayer.Ets,
    authorizers: [Ash.Policy.Authorizer],
    extensions: [AshTypescript.Resource]

  actions do
    defaults [:read, update: :*]

    create :sign_up do
      accept [:name]
      validate present(:name)
    end
  end

  policies do
    policy action(:sign_up) do
      authorize_if always()
    end

    policy action_type([:read, :update]) do
      authorize_if expr(id == ^actor(:id))
    end
  end

  attributes do
    uuid_primary_key :id
    attribute :name, :string, public?: true
  end

  relationships do
    has_many :orders, Shop.Order, public?: true
  end

  changes do
    change set_attribute(:name, "Guest"), where: absent(:name)
  end

  typescript do
    type_name "Customer"
  end
end
`;

const REQUEST = `{
  "@actor": "Customer",
  "action": "list_customers",
  "fields": ["name"]
}
`;

// One editor serves all the tests, and each carries on where the one before left off.
let vs;

beforeAll(async () => {
  const files = { "lib/shop/customer.ex": CUSTOMER, "actor.ashrpc": REQUEST };
  vs = await openEditor({ prepare: (root) => writeFiles(root, files) });
  vs.page.setDefaultTimeout(60_000);
});
afterEach(
  ({ task }) =>
    task.result.state === "fail" && vs.screenshot(`failed - ${task.name.replace(/\W+/g, " ")}`),
);
afterAll(() => vs?.close());

const paneOf = (scheme) => vs.page.locator(`.monaco-editor[data-uri^="ash-lens-${scheme}:"]`);
/** The panes wrap their lines, so those are joined again. */
const textOf = async (scheme) => (await vs.linesIn(paneOf(scheme))).replace(/\s+/g, " ");
const explanation = () => textOf("explanation");
const lens = (name, title) =>
  vs.editorOf(name).locator(".codelens-decoration a", { hasText: title });
const closeTab = (name) => vs.page.locator(".tab", { hasText: name }).click({ button: "middle" });
const diagram = () => vs.page.frameLocator("iframe.webview").frameLocator("#active-frame");
const box = (name) => diagram().locator(`[data-resource="Shop.${name}"]`);
const transform = () =>
  diagram()
    .locator("#canvas")
    .evaluate(({ style }) => style.transform);

async function typeLineBelow(line, text) {
  await vs.open("customer.ex");
  await vs.goTo(line, 99);
  await vs.page.keyboard.press("Enter");
  await vs.page.keyboard.insertText(text);
}

test("a lens opens an action's explanation, whose lines lead to the source", async () => {
  await expect.poll(vs.status, AFTER_START).toContain("2 resources");
  await vs.open("customer.ex");
  await vs.command("View: Toggle Primary Side Bar Visibility");
  await expect.poll(() => lens("customer.ex", "Explain").count(), AFTER_START).toBe(2);
  await lens("customer.ex", "Explain").last().click();
  await expect
    .poll(explanation, AFTER_START)
    .toMatch(
      /create :sign_up.*1\. `validate present.*2\. `change set_attribute.*Anyone may run it.*signUp/,
    );
  await expect.poll(explanation).toMatch(/present\(:name\)`:13.*sales\.ex:7/);
  await expect.poll(() => vs.coloursIn(paneOf("explanation")), AFTER_START).toBeGreaterThan(2);
  await vs.screenshot("explanation");
  await paneOf("explanation").getByText("authorize_if").click();
  await vs.page.keyboard.press("F12");
  await expect.poll(vs.cursor).toContain("Ln 19,");
  expect(await explanation()).toContain("create :sign_up");
});

test("the explanation follows unsaved text, and the cursor into another action", async () => {
  await typeLineBelow(13, "validate string_length(:name, min: 2)");
  await expect
    .poll(explanation, AFTER_START)
    .toContain("2. `validate string_length(:name, min: 2)`");
  await vs.goTo(9, 17);
  await expect.poll(explanation).toMatch(/read :read.*Allowed when `id == \^actor\(:id\)` holds/);
});

test("a request runs as its actor and not on the server, and a check leads to its line", async () => {
  const server = await recordingServer();
  writeFiles(vs.root, {
    ".vscode/settings.json": JSON.stringify({ "ashLens.server.url": server.url }),
  });
  await vs.open("actor.ashrpc", ".");
  await lens("actor.ashrpc", "Run on the built-in store").click();
  await expect.poll(() => textOf("response")).toMatch(/Run as the first Customer.*1 of 10 passed/);
  expect(server.requests).toEqual([]);
  await vs.screenshot("actor");
  await paneOf("response")
    .locator('[class*="detected-link"]', { hasText: ":24" })
    .first()
    .click({ modifiers: ["Control"] });
  await expect.poll(vs.cursor).toContain("Ln 24,");
  await vs.command("View: Close Editor");
  await closeTab("Response");
});

test("a lens opens the diagram, which follows unsaved text and keeps that as text", async () => {
  await vs.open("customer.ex");
  await vs.goTo(1, 1);
  await lens("customer.ex", "Diagram").click();
  await expect.poll(() => box("Order").textContent(), AFTER_START).toContain("customer_id");
  await box("Customer").getByRole("button", { name: "Show the fields" }).click();
  await typeLineBelow(30, 'attribute :"<img src=x>", :string');
  await expect.poll(() => box("Customer").textContent()).toContain("<img src=x>");
  expect(await diagram().locator("img").count()).toBe(0);
  await vs.page.keyboard.press("Control+Shift+k");
  await expect.poll(() => box("Customer").textContent()).not.toContain("<img");
});

test("the diagram pans and zooms, and a click leads to the source", async () => {
  const before = await transform();
  await diagram().getByRole("button", { name: "Zoom out" }).click();
  await expect.poll(transform).not.toBe(before);
  const [zoomed, { x, y }] = [
    await transform(),
    await diagram().locator("#viewport").boundingBox(),
  ];
  await vs.page.mouse.move(x + 30, y + 30);
  await vs.page.mouse.down();
  await vs.page.mouse.move(x + 40, y + 90, { steps: 3 });
  await vs.page.mouse.up();
  await expect.poll(transform).not.toBe(zoomed);
  await box("Order").locator("text", { hasText: "customer_id" }).click();
  await vs.editorOf("order.ex").waitFor();
  await expect.poll(vs.cursor).toContain("Ln 25,");
});

test.each([
  ["Mermaid", "mmd", '"Customer" ||--o{ "Order" : "orders / customer"'],
  ["SVG", "svg", '<svg xmlns="http://www.w3.org/2000/svg"'],
])("the diagram is exported as %s", async (format, ending, content) => {
  const file = `${vs.root}/Shop.Customer.${ending}`;
  await diagram()
    .getByRole("button", { name: `Export ${format}` })
    .click();
  await expect
    .poll(() => vs.page.locator(".quick-input-widget input:visible").inputValue())
    .toBe(file);
  await vs.page.locator(".quick-input-widget").getByRole("button", { name: "OK" }).click();
  await expect.poll(() => fs.existsSync(file) && fs.readFileSync(file, "utf8")).toContain(content);
});

test("after a reload the explanation and the diagram are back, and a request runs as its actor", async () => {
  // A file opens in the group that has the focus, and would hide the diagram.
  await vs.editorOf("order.ex").click();
  await vs.open("customer.ex");
  await vs.goTo(11, 15);
  await expect.poll(explanation).toContain("create :sign_up");
  await vs.command("File: Save All Files");
  await vs.open("actor.ashrpc", ".");
  const zoom = async () => /scale\(.*?\)/.exec(await transform())[0];
  const before = await zoom();
  await vs.reload();
  await expect.poll(explanation, AFTER_START).toMatch(/create :sign_up.*string_length/);
  await expect.poll(() => box("Customer").textContent(), AFTER_START).toContain("attribute name");
  await expect.poll(zoom).toBe(before);
  await vs.screenshot("explanation-and-diagram-reloaded");
  await lens("actor.ashrpc", "Run on the built-in store").click();
  await expect.poll(() => textOf("response")).toContain("1 of 10 passed");
});
