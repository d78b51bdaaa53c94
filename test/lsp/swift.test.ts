import fs from "node:fs";
import { expect, test } from "vitest";
import { scratchFolder, writeFiles } from "../support/disk";
import { readFolder } from "../support/workspace";
import { connect } from "./client";

const ORDER = "lib/shop/order.ex";

async function open(settings) {
  const root = scratchFolder({
    ...readFolder("examples"),
    ".vscode/settings.json": JSON.stringify(settings),
  });
  const client = await connect(root, { initializationOptions: { previews: true } });
  await client.open(ORDER);
  await expect.poll(client.resources).toBe(2);
  const position = (text) => client.rangeOf(ORDER, text).start;
  return {
    root,
    lenses: async () =>
      (await client.request("textDocument/codeLens", ORDER)).map(({ command }) => command.title),
    hover: async (text) =>
      (await client.request("textDocument/hover", ORDER, { position: position(text) })).contents
        .value,
    preview: (text) =>
      client.connection.sendRequest("ashLens/preview", {
        uri: client.uriOf(ORDER),
        position: position(text),
        language: "swift",
        scope: "module",
      }),
  };
}

test("Swift shows in hover and lenses while the workspace has some, and its preview works always", async () => {
  const { root, lenses, hover, preview } = await open({});
  expect(await lenses()).toEqual(["Preview TypeScript"]);
  expect(await hover("paid_at")).not.toContain("Swift");
  const { text, highlights } = await preview("paid_at");
  expect(text).toContain("It calls the actions of typescript_rpc.");
  expect(text.split("\n")[highlights[0].start.line]).toBe(
    "    public var paidAt: AshNullable<Date>",
  );

  writeFiles(root, { "App.swift": "" });
  await expect.poll(lenses).toEqual(["Preview TypeScript", "Swift"]);
  expect(await hover("paid_at")).toContain(
    "**Swift**\n```swift\nvar paidAt: AshNullable<Date>\n```",
  );
  fs.rmSync(`${root}/App.swift`);
  await expect.poll(lenses).toEqual(["Preview TypeScript"]);
});

test("a setting asks for it, and each kind of name has its hover", async () => {
  const { lenses, hover } = await open({ "ashLens.languages": ["swift", "kotlin", "typescript"] });
  expect(await lenses()).toEqual(["Preview TypeScript", "Kotlin", "Both", "Swift"]);
  for (const [text, swift] of [
    ["Shop.Order", "struct Order {\n    var id: AshField<String>"],
    ["status", "var status: AshField<OrderStatus>"],
    ["decimal", "AshDecimal"],
    ["postcode", "var postcode: String"],
    ["cached?", "var cached: Bool?"],
    ["quote_shipping", ") async throws(AshError) -> Quote\n\nstruct QuoteShippingInput {"],
  ])
    expect((await hover(text)).split("**Swift**")[1]).toContain(swift);
});
