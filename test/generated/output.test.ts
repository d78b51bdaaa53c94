import { format } from "prettier";
import { describe, expect, test } from "vitest";
import { typescriptGenerator } from "../../shared/src/generators/typescript";
import { chunksOf } from "../../shared/src/generators/typescript/chunks";
import { ex, itemApp } from "../support/item-app";
import { sampled } from "../support/seeded";
import { conformanceApp, openWorkspace } from "../support/workspace";
import { deskWith, filesOf, writeClient } from "./client";

const attributes = (...lines) =>
  `attributes do\n  uuid_primary_key :id\n${lines.map((line) => `  attribute ${line}, public?: true\n`).join("")}end`;

async function expectPrettierLayout(files) {
  for (const [filepath, text] of files) expect(text).toBe(await format(text, { filepath }));
}

test.each(["desk", "fleet"])("Prettier has nothing to change in the client of %s", async (name) => {
  const files = Object.entries(filesOf(openWorkspace(conformanceApp(name))));
  expect(files.length).toBeGreaterThan(1);
  await expectPrettierLayout(files);
});

test("Prettier has nothing to change, however long a type's name is", async () => {
  const lengths = Array.from({ length: 31 }, (_, index) => 40 + index);
  for (const length of sampled(lengths, 5)) {
    const name = "Long".padEnd(length, "g");
    const app = itemApp({
      resource: `typescript do\n  type_name "${name}"\nend\n\n${attributes(":title, :string")}`,
      rpc: `rpc_action :list_items, :read
        typed_query :titles, :read, ts_result_type_name: "${name}Titles", ts_fields_const_name: "the${name}", fields: [:id, :title]`,
      config: "config :ash_typescript, generate_zod_schemas: true",
    });
    const files = Object.entries(filesOf(app));
    expect(files.join()).toContain(`const the${name} =`);
    await expectPrettierLayout(files);
  }
});

test("Prettier has nothing to change, however long an action's name is", async () => {
  for (const added of sampled([8, 16, 24, 32, 40, 48], 1)) {
    const app = Object.entries(conformanceApp("desk")).map(([file, text]) => [
      file,
      text.replace(/rpc_action :\w+/g, `$&_${"x".repeat(added)}`),
    ]);
    const files = Object.entries(filesOf(openWorkspace(Object.fromEntries(app))));
    expect(files.join()).toContain(`function listTicketsX${"x".repeat(added - 1)}<`);
    await expectPrettierLayout(files);
  }
});

test("the order in which files are found does not show in the client", () => {
  const reversed = Object.fromEntries(Object.entries(conformanceApp("desk")).reverse());
  expect(filesOf(openWorkspace(reversed))).toEqual(filesOf(deskWith()));
});

test("two typed maps, selected one after the other, are both inferred", () => {
  const client = writeClient(deskWith(), {
    "assets/js/app.ts": `
      import { getTicket } from "./ash_rpc";
      const result = await getTicket({
        getBy: { id: "1" },
        fields: [{ sla: ["policyName"] }, { browser: ["userAgent"] }],
      });
      if (result.success) {
        const policy: string | null | undefined = result.data.sla?.policyName;
        const agent: string | undefined = result.data.browser?.userAgent;
        // @ts-expect-error It was not selected.
        result.data.browser?.screenWidth;
        // @ts-expect-error Only never would fit.
        const nothing: never = result.data;
      }`,
  });
  expect(client.typeErrors()).toEqual([]);
});

test("users' text cannot break out of comments or strings", () => {
  const hostile = "*/ globalThis.escaped = `${1}` /* \" ' \\ \n \u2028";
  const literal = JSON.stringify(hostile).replace("\u2028", "\\u2028");
  const app = itemApp({
    config: `config :ash_typescript, generate_zod_schemas: true, run_endpoint: ${literal}`,
    rpc: `rpc_action :add_item, :create, description: ${literal}, deprecated: ${literal}`,
    resource: `${attributes(
      `:${literal}, :string, description: ${literal}`,
      `:kind, :atom, constraints: [one_of: [:${literal}]]`,
      `:odd, odd_type(${literal})`,
    )}\nactions do\n  defaults [:read, create: :*]\nend`,
  });
  const client = writeClient(app);
  expect(client.typeErrors()).toEqual([]);

  const urls = [];
  const customFetch = async (url) => (urls.push(url), new Response("{}"));
  void client.load().addItem({ customFetch });
  const { addItemZodSchema } = client.load("assets/js/ash_zod.ts");
  expect(addItemZodSchema.safeParse({ kind: hostile }).success).toBe(true);
  expect(urls).toEqual([hostile]);
  expect(globalThis).not.toHaveProperty("escaped");
});

test("an unknown type is unknown, with the reason beside it, and is counted once", () => {
  const app = itemApp({ resource: attributes(":place, Geo.Point") });
  const { files, unknownTypes } = typescriptGenerator.generate(app.project, (path) => path);
  expect(files[0].text).toMatch(/place:\s+\|?\s*unknown \/\* [^\n]*Geo\.Point[^\n]* \*\//);
  expect(unknownTypes).toBe(1);
});

describe("config", () => {
  test("untyped_map_type and type_mapping_overrides replace types, and bring their imports", () => {
    const client = writeClient(
      itemApp({
        config: ex`
          config :ash_typescript,
            untyped_map_type: "Record<string, unknown>",
            type_mapping_overrides: [{Geo.Point, "Custom.Point"}],
            import_into_generated: [%{import_name: "Custom", file: "assets/js/custom.ts"}]`,
        resource: attributes(":place, Geo.Point", ":extra, :map"),
      }),
      { "assets/js/custom.ts": "export type Point = [number, number];" },
    );
    expect(client.files["assets/js/ash_types.ts"]).toContain("place: Custom.Point | null;");
    expect(client.files["assets/js/ash_types.ts"]).toContain(
      "extra: Record<string, unknown> | null;",
    );
    expect(client.typeErrors()).toEqual([]);
  });

  test("files in different folders import each other, and a namespace re-exports its actions", () => {
    const client = writeClient(
      itemApp({
        config: ex`
          config :ash_typescript,
            output_file: "web/api/rpc.ts",
            types_output_file: "web/types/ash.ts",
            enable_namespace_files: true,
            namespace_output_dir: "web/api/by-area"`,
        rpc: 'rpc_action :list_items, :read, namespace: "stock"\nrpc_action :other_items, :read',
      }),
    );
    expect(Object.keys(client.files)).toEqual([
      "web/types/ash.ts",
      "web/api/rpc.ts",
      "web/api/by-area/stock.ts",
    ]);
    expect(Object.keys(client.load("web/api/by-area/stock.ts"))).toEqual(["listItems"]);
    expect(client.typeErrors()).toEqual([]);
  });

  test("the client compiles under the pascal_case formatter", () => {
    const client = writeClient(deskWith("output_field_formatter: :pascal_case"));
    expect(client.files["assets/js/ash_types.ts"]).toContain("DueOn: AshDate | null;");
    expect(client.typeErrors()).toEqual([]);
  });
});

test("an edit regenerates the resource that it touches, and leaves the others as they are", () => {
  const app = deskWith();
  const chunks = chunksOf(app.project);
  const piecesOf = (name) => [chunks.schema(name), chunks.filter(name), chunks.actions(name)];
  const [ticket, note] = ["Desk.Support.Ticket", "Desk.Accounts.Note"].map(piecesOf);

  const file = "lib/desk/accounts/note.ex";
  app.type(file, app.text(file).replace(":text, :string", ":text, :integer"));

  piecesOf("Desk.Support.Ticket").forEach((piece, index) => expect(piece).toBe(ticket[index]));
  expect(piecesOf("Desk.Accounts.Note")[0]).not.toEqual(note[0]);
});
