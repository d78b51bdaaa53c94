import { expect, test } from "vitest";
import { ashLens, commitAll, replaceIn, scratchFolder } from "../support/disk";
import { itemFiles } from "../support/item-app";

const KOTLIN = `suspend fun createItem(name: String) = repository.createItem(name)
suspend fun save() {
    createItem(client, config) // createItem(again)
    ItemRpc.create(client, config)
    validateCreateItem(client, config)
    listItems(client)
    log("createItem(…) ran", Other.create())
}`;
const SWIFT = `func createItem() async throws {
    try await client.createItem(input: input)
    try await makeClient()
        .createItem(input: input)
    createItem()
    /* client.createItem() */
}`;

test("a breaking change lists the likely Kotlin and Swift calls of its action", () => {
  const root = scratchFolder({
    ...itemFiles({
      version: "0.17.3",
      rpc: "rpc_action :list_items, :read\nrpc_action :create_item, :add",
      resource:
        "actions do\n  defaults [:read]\n  create :add do\n    argument :note, :string\n  end\nend",
    }),
    "android/Items.kt": KOTLIN,
    "ios/Items.swift": SWIFT,
  });
  expect(ashLens(root, "generate", "--target", "kotlin").status).toBe(0);
  commitAll(root);
  replaceIn(`${root}/lib/item.ex`, ":note, :string", ":note, :integer");

  expect(ashLens(root, "diff").stdout.match(/likely used at .*/g)).toEqual(
    [
      "android/Items.kt:3:5",
      "android/Items.kt:4:13",
      "android/Items.kt:5:5",
      "ios/Items.swift:2:22",
      "ios/Items.swift:4:10",
    ].map((place) => `likely used at ${place}`),
  );
  const { changes } = JSON.parse(ashLens(root, "diff", "--format", "json").stdout);
  expect(changes.find(({ breaking }) => breaking).callSites[0]).toMatchObject({
    file: "android/Items.kt",
    likely: true,
  });
});
