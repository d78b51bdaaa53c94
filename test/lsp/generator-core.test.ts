import fs from "node:fs";
import { expect, test } from "vitest";
import { scratchFolder } from "../support/disk";
import { linkPackage } from "../support/lua-app";
import { readFolder } from "../support/workspace";
import { connect } from "./client";

const CUSTOMER = "lib/shop/customer.ex";

/** It prints what its queries found, how often each ran, and how many models of Shop.Order it has met. */
const counting = (core) => `import lens from "${core}";
const runs = { "Shop.Customer": 0, "Shop.Order": 0 };
const orders = new Set();
const fieldsOf = lens.perOwner((project) =>
  lens.queryBy((name) => (runs[name]++, project.resource(name).fields.map((field) => field.name))));
export default { id: "counting", name: "Counting", generate(project) {
  const [fields] = Object.keys(runs).map(fieldsOf(project));
  orders.add(project.resource("Shop.Order"));
  return { files: [{ path: "counts.json", text: JSON.stringify({ fields, runs, orders: orders.size }) }] };
} }`;

/** What the generator prints after each of three edits to a field of Shop.Customer. */
async function afterEdits(files) {
  const root = linkPackage(
    scratchFolder({
      ...readFolder("examples"),
      ...files,
      ".vscode/settings.json": JSON.stringify({ "ashLens.generators": ["counting.mjs"] }),
    }),
  );
  const client = await connect(root, { answer: () => ({ title: "Run It" }) });
  const ask = (method, params) => client.connection.sendRequest(method, params);
  await client.open(CUSTOMER);
  await expect.poll(() => ask("ashLens/languages", null)).toHaveLength(4);
  const printed = [];
  for (const [from, to] of [
    ["born_on", "first"],
    ["first", "second"],
    ["second", "third"],
  ]) {
    await client.replace(CUSTOMER, `attribute :${from},`, `attribute :${to},`);
    const { text } = await ask("ashLens/preview", {
      uri: client.uriOf(CUSTOMER),
      position: { line: 0, character: 0 },
      language: "counting",
      scope: "client",
    });
    printed.push(JSON.parse(text.slice(text.indexOf("{"))));
    expect(printed.at(-1).fields).toContain(to);
  }
  return printed.at(-1);
}

test("an edit reruns only those queries of a generator that it reaches, in the same model", async () => {
  expect(await afterEdits({ "counting.mjs": counting("ash-lens") })).toMatchObject({
    runs: { "Shop.Customer": 3, "Shop.Order": 1 },
    orders: 1,
  });
});

test("a generator with its own copy of the core follows edits too, in the same model", async () => {
  const files = {
    "counting.mjs": counting("./bundled.cjs"),
    "bundled.cjs": fs.readFileSync("dist/api.js"),
  };
  expect(await afterEdits(files)).toMatchObject({ orders: 1 });
});
