import { expect, test } from "vitest";
import { bookApp } from "../support/dsl-app";
import { ROOT } from "../support/workspace";
import { connect } from "./client";

/** The reply at the end of a new file, for a client that takes no snippets. */
async function completionAfter(text) {
  const client = await connect(ROOT, { workspace: bookApp("").workspace });
  await client.open("lib/check_stock.ex", text);
  const position = client.rangeOf("lib/check_stock.ex", text).end;
  return client.request("textDocument/completion", "lib/check_stock.ex", { position });
}

test("a client without snippets gets a whole module as plain text", async () => {
  const items = await completionAfter("vali");
  expect(items.find(({ label }) => label === "Ash validation").textEdit.newText).toBe(
    `defmodule App.CheckStock do
  use Ash.Resource.Validation

  @impl true
  def validate(_changeset, _opts, _context) do
    :ok
  end
end`,
  );
});

test("the client is told to ask again while the word may become `end`", async () => {
  const head =
    "defmodule App.Note do\n  use Ash.Resource\n  actions do\n    create :add do\n      ";
  expect(await completionAfter(`${head}en`)).toMatchObject({ isIncomplete: true });
  expect(await completionAfter(`${head}end`)).toEqual([]);
});
