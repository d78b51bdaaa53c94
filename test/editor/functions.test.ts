import { afterAll, afterEach, beforeAll, expect, test, vi } from "vitest";
import fs from "node:fs";
import { writeFiles } from "../support/disk";
import { openEditor } from "./editor";

vi.setConfig({ testTimeout: 400_000 });

const CHECKOUT = `defmodule Shop.Checkout do
  require Ash.Query

  alias Shop.{Order, Sales}

  def unpaid do
    Order
    |> Ash.Query.filter(is_nil(payed_at))
    |> Ash.read!()
  end

  def place(customer) do
    nil
  end

  def shipping(customer) do
    nil
  end
end
`;
const DEFINES = `resource Shop.Order do
      define :shipping_to, action: :quote_shipping, args: [:postcode]
      define :largest_orders, action: :largest
    end
  end
end`;

// One editor serves all the tests, and each carries on where the one before left off.
let vs;

beforeAll(async () => {
  function prepare(root) {
    const sales = fs.readFileSync(`${root}/lib/shop/sales.ex`, "utf8");
    writeFiles(root, {
      "lib/shop/checkout.ex": CHECKOUT,
      "lib/shop/sales.ex": sales.replace(/resource Shop\.Order\n {2}end\nend/, DEFINES),
    });
  }
  vs = await openEditor({ prepare, defaultSettings: true });
}, 400_000);
afterEach(
  ({ task }) =>
    task.result.state === "fail" && vs.screenshot(`failed - ${task.name.replace(/\W+/g, " ")}`),
);
afterAll(() => vs?.close());

const PATIENT = { timeout: 60_000 };

async function replaceNilOn(line, text) {
  await vs.goTo(line, 5);
  await vs.page.keyboard.press("Shift+End");
  await vs.page.keyboard.type(text, { delay: 50 });
}

test("a misspelt field in a filter gets a squiggle", async () => {
  await expect.poll(vs.status, { timeout: 120_000 }).toContain("2 resources");
  await vs.open("checkout.ex");
  const squiggles = vs.editorOf("checkout.ex").locator(".squiggly-warning");
  await expect.poll(() => squiggles.count(), PATIENT).toBe(1);
  await vs.goTo(8, 35);
  await vs.command("Show or Focus Hover");
  await expect.poll(vs.hover, PATIENT).toContain("paid_at");
  await vs.screenshot("functions - squiggle");
  await vs.page.keyboard.press("Escape");
});

test("an action's inputs are completed, the required ones first", async () => {
  await replaceNilOn(13, "Ash.create!(Order, %{");
  await vs.completions("total");
  const rows = vs.page.locator(".suggest-widget.visible .monaco-list-row");
  expect(await rows.first().innerText()).toContain(":decimal, required");
  await vs.screenshot("functions - completion");
  await vs.page.keyboard.press("Enter");
  await expect.poll(() => vs.linesIn(vs.editorOf("checkout.ex")), PATIENT).toContain("%{total: }");
  await vs.page.keyboard.type("1");
  await vs.page.keyboard.press("Escape");
});

test("a code interface function shows its signature", async () => {
  await replaceNilOn(17, "Sales.shipping_to!(");
  const hints = vs.page.locator(".parameter-hints-widget.visible");
  await expect
    .poll(() => hints.locator(".parameter.active").allInnerTexts(), PATIENT)
    .toEqual(["postcode"]);
  expect(await hints.innerText()).toContain("required");
  await vs.screenshot("functions - signature");
  await vs.page.keyboard.press("Escape");
});

test("a define that nothing calls is faded", async () => {
  await vs.open("sales.ex");
  const faded = vs.editorOf("sales.ex").locator(".squiggly-inline-unnecessary");
  await expect.poll(() => faded.allInnerTexts(), PATIENT).toContain("largest_orders");
  expect(await faded.allInnerTexts()).not.toContain("shipping_to");
  await vs.screenshot("functions - unused");
});
