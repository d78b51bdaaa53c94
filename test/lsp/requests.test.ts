import { expect, test } from "vitest";
import { scratchFolder } from "../support/disk";
import { conformanceApp } from "../support/workspace";
import { quickly } from "./in-process";

test("a basic client gets an .ashrpc file checked against unsaved Elixir, and completed", async () => {
  const [file, source] = ["try.ashrpc", "lib/desk/support/ticket.ex"];
  const client = await quickly(
    scratchFolder({
      ...conformanceApp("desk"),
      [file]: '{ "action": "list_tickets", "fields": ["body"] }',
    }),
  );
  await client.open(file);
  await expect.poll(() => client.codes(file)).toEqual([]);

  const position = client.rangeOf(file, "ody").start;
  const items = await client.request("textDocument/completion", file, { position });
  expect(items.find(({ label }) => label === "assignee").textEdit).toEqual({
    range: client.rangeOf(file, '"body"'),
    newText: '{ "assignee": [] }',
  });
  const hover = await client.request("textDocument/hover", file, { position });
  expect(hover.contents.value).toContain("attribute :body, :string");

  await client.open(source);
  await client.replace(source, ":body, :string, public?: true", ":body, :string");
  await expect.poll(() => client.codes(file)).toEqual(["unknown_field"]);
  expect(client.log.filter((line) => line.includes("failed"))).toEqual([]);
});
