import { expect, test } from "vitest";
import { hover } from "../../../server/src/features/hover";
import { ex, itemApp } from "../../../test/support/item-app";
import { readFolder } from "../../../test/support/workspace";
import { typescriptGenerator } from "../generators/typescript/index";
import { unknownsOf } from "../introspection/unknowns";

const field = (type) => ({ kind: "attribute", allow_nil: true, type });
const TEXT = { kind: "string", module: "Ash.Type.String" };
const dump = (fields, types = []) =>
  JSON.stringify({
    schema_version: "1.0.0",
    types,
    resources: [{ module: "App.Item", fields, relationships: {} }],
  });
const namesOf = ({ project }) => project.resource("App.Item").fields.map(({ name }) => name);

const SLUGGED = ex`
  defmodule App.Slugged do
    alias App.Slugged.AddSlug
    use Spark.Dsl.Extension, transformers: [AddSlug]
  end

  defmodule App.Slugged.AddSlug do
    use Spark.Dsl.Transformer
    def transform(dsl), do: Ash.Resource.Builder.add_attribute(dsl, :slug, :string, public?: true)
  end`;

function sluggedApp(manifest) {
  const app = itemApp({ files: { "lib/slugged.ex": SLUGGED, "ash_manifest.json": manifest } });
  app.write(
    "lib/item.ex",
    app.text("lib/item.ex").replace("extensions: [", "extensions: [App.Slugged, "),
  );
  return app;
}

test("the dump supplies a field that the project's own transformer adds", () => {
  const app = sluggedApp(dump({ slug: field(TEXT) }));
  expect(namesOf(app)).toEqual(["id", "slug"]);
  expect(typescriptGenerator.declarationsOf(app.project, "App.Item")[0].text).toContain(
    "slug: string | null;",
  );
  expect(hover(app.workspace, ...app.at("lib/item.ex", "App.It‸em")).markdown).toContain(
    "From the manifest dump\\: `slug`",
  );
});

test("an old dump does not bring back a deleted field, with or without a transformer", () => {
  const old = dump({ slug: field(TEXT), deleted: field(TEXT) });
  expect(namesOf(sluggedApp(old))).toEqual(["id", "slug"]);
  expect(namesOf(itemApp({ files: { "ash_manifest.json": old } }))).toEqual(["id"]);
});

test("the dump fills in unknown types, and the source keeps the known ones", () => {
  const app = itemApp({
    resource: ex`
      attributes do
        attribute :size, :atom, public?: true, constraints: [one_of: Sizes.load!()]
        attribute :count, :integer, public?: true
        attribute :tier, Billing.Tier, public?: true
      end`,
    files: {
      "ash_manifest.json": dump(
        {
          size: field({ kind: "enum", module: "Ash.Type.Atom", values: ["s", "m"] }),
          count: field(TEXT),
        },
        [{ kind: "enum", module: "Billing.Tier", values: ["free"] }],
      ),
    },
  });
  const schema = typescriptGenerator.declarationsOf(app.project, "App.Item")[0].text;
  for (const line of ['size: "m" | "s" | null', "count: number | null", 'tier: "free" | null'])
    expect(schema).toContain(line);
  expect(unknownsOf(app.project)).toEqual([]);
  for (const name of [":si‸ze", ":ti‸er"])
    expect(hover(app.workspace, ...app.at("lib/item.ex", name)).markdown).toContain(
      "from the manifest dump",
    );
});

test.each(Object.entries(readFolder("test/conformance/data/manifests")))(
  "the real dump %s is read whole",
  (_, text) => {
    const read = itemApp({ files: { "ash_manifest.json": text } }).project.dump();
    expect(read.problem).toBeUndefined();
    expect([...read.resources.keys()]).toEqual(
      expect.arrayContaining(JSON.parse(text).resources.map(({ module }) => module)),
    );
  },
);

test.each([
  ['{ "schema_version": "1.0.0", "resources": [', "not valid JSON"],
  ["", "not valid JSON"],
  [Buffer.from('{ "é": 1 }', "latin1"), "not UTF-8"],
  ["[]", "no `schema_version`"],
  ['{ "schema_version": "2.1.0" }', "is 2.1.0"],
  [dump({ slug: { kind: "attribute" } }), "`resources.0.fields.slug.type`"],
])("%s gets one diagnostic and is ignored", (text, cause) => {
  const app = sluggedApp(text);
  expect(app.diagnostics().map(({ finding }) => [finding.code, finding.message])).toEqual([
    ["unusable-manifest", expect.stringContaining(cause)],
  ]);
  expect(namesOf(app)).toEqual(["id"]);
});
