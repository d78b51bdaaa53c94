import { describe, expect, test } from "vitest";
import { kotlinGenerator } from "../../shared/src/generators/kotlin/index";
import { hover } from "../../server/src/features/hover";
import { serve } from "../support/backend";
import { lockFile } from "../support/dsl-app";
import { conformanceApp, openWorkspace, ROOT } from "../support/workspace";

const files = conformanceApp("kiosk");
const fileWith = (text) =>
  Object.keys(files).find((file) => file.endsWith(".ex") && files[file].includes(text));
const MANIFEST = {
  "lib/manifest.ex":
    "defmodule Kiosk.Manifest do\n  use AshKotlinMultiplatform.Manifest, otp_app: :kiosk\nend\n",
  "config/config.exs": `${files["config/config.exs"]}\nconfig :ash_kotlin_multiplatform, manifest: Kiosk.Manifest\n`,
};

function kiosk(version, edits = {}, more = version === "0.1.3" ? {} : MANIFEST) {
  const all = {
    ...files,
    ...more,
    "mix.lock": lockFile({ ash_kotlin_multiplatform: version, ash_typescript: "0.17.3" }),
  };
  for (const [from, to] of Object.entries(edits))
    all[fileWith(from)] = all[fileWith(from)].replace(from, to);
  return openWorkspace(all);
}

const problems = (app) =>
  app
    .diagnostics()
    .filter(({ severity }) => severity === "error" || severity === "warning")
    .map(({ finding }) => finding.code);
const client = (app) => kotlinGenerator.generate(app.project, (path) => path).files[0].text;

function served(app, handlers) {
  const { send, plant } = serve(app, handlers);
  return {
    plant,
    send: (action, request, purpose = "run") => send(action, request, { side: "kotlin", purpose }),
  };
}

test("the version comes from a setting, the lock file, mix.exs, or a manifest in config", () => {
  const versionOf = ({ project }) => project.versions.kotlin();
  const unnamed = { "mix.exs": files["mix.exs"].replace(/.*ash_kotlin.*\n/, "") };
  const set = kiosk("0.1.3");
  set.workspace.settings.set({ ashKotlin: "0.2" });
  expect(
    [
      set,
      kiosk("0.2.0"),
      ...[{}, unnamed, { ...unnamed, ...MANIFEST }].map((more) =>
        openWorkspace({ ...files, ...more }),
      ),
    ].map(versionOf),
  ).toEqual([
    { number: "0.2", from: "setting" },
    { number: "0.2.0", from: "mix.lock" },
    { number: "0.1.3", from: "mix.exs" },
    { number: "0.1.3", from: "default" },
    { number: "0.2", from: "config" },
  ]);
});

describe("rules", () => {
  const attribute = "attribute :total, :decimal, public?: true";
  test.each([
    [
      "a private action",
      { "read :paged do": "read :paged do\npublic? false" },
      [],
      ["private-action"],
    ],
    [
      "a union member's name",
      {
        [attribute]:
          "attribute :total, :union, public?: true, constraints: [types: [paid?: [type: :boolean]]]",
      },
      [],
      ["invalid-type-field-name"],
    ],
    [
      "a calculation that is no field",
      {
        "calculate :greeting, :string,":
          "calculate :score_1, :string, expr(1), public?: true, field?: false\ncalculate :greeting, :string,",
      },
      ["invalid-field-name"],
      [],
    ],
    [
      "get_by",
      { ":list_orders, :read": ":list_orders, :read, get_by: [:id]" },
      ["invalid-option"],
      [],
    ],
    [
      "two arguments with one key",
      {
        "metadata :receipt":
          "argument :excel_file, :string\nargument :excelFile, :integer\nmetadata :receipt",
      },
      ["duplicate-client-name"],
      ["duplicate-client-name"],
    ],
  ])("%s", (_, edits, before, after) => {
    expect([problems(kiosk("0.1.3", edits)), problems(kiosk("0.2.0", edits))]).toEqual([
      before,
      after,
    ]);
  });

  test("0.2 needs a manifest module, which the fix creates and names", () => {
    const app = kiosk("0.2.0", {}, {});
    expect(problems(app)).toEqual(["missing-manifest-module"]);
    const [fix] = app
      .diagnostics()
      .find(({ finding }) => finding.code === "missing-manifest-module")
      .finding.fixes();
    expect(fix.changes.map((change) => change.text ?? change.value).join()).toMatch(
      /use AshKotlinMultiplatform.Manifest, otp_app: :kiosk[^]*Kiosk.AshKotlinMultiplatformManifest/,
    );
  });
});

test.each([
  ["greeting", "loads no calculation"],
  ["order_count", "loads no aggregate"],
  ["orders, Kiosk", "takes no nested selection"],
  ["organic?, :boolean", "ignores the mapping of `organic?`"],
])("hover and the client say what 0.1.3 cannot do with %s", (name, limit) => {
  const file = fileWith("defmodule Kiosk.Maker");
  const told = (app) => {
    const position = app.workspace.positions
      .lines(`${ROOT}/${file}`)
      .positionAt(files[file].indexOf(`:${name}`) + 2);
    return [hover(app.workspace, `${ROOT}/${file}`, position).markdown, client(app)].map((text) =>
      text.includes(limit),
    );
  };
  expect([told(kiosk("0.1.3")), told(kiosk("0.2.0"))]).toEqual([
    [true, true],
    [false, false],
  ]);
});

describe("the mock", () => {
  const seed = {
    Maker: [{ id: 1, tradeName: "Oaty", is_organic: true }],
    Order: [{ id: 1, makerId: 1 }],
  };

  test("0.1.3 has Elixir names, no calculations and no nesting, and takes a seed in client names", async () => {
    const { send, plant } = served(kiosk("0.1.3"));
    expect(await plant(seed)).toEqual([]);
    expect(await send("list_makers", { fields: ["organic?", "greeting"] })).toEqual({
      success: true,
      data: [{ "organic?": true }],
      skipped: [expect.stringContaining("does not load the calculation")],
    });
    expect(
      (await send("list_orders", { fields: [{ maker: ["id"] }] })).errors[0].message,
    ).toContain("raises");
    expect((await send("list_makers", {}, "validate")).errors[0].type).toBe("unsupported");
  });

  test("0.2 has all three, narrows metadata, and refuses a filter that is turned off", async () => {
    const { send, plant } = served(
      kiosk("0.2.0", { ":list_makers, :read": ":list_makers, :read, enable_filter?: false" }),
    );
    await plant(seed);
    expect(
      (await send("list_orders", { fields: [{ maker: ["is_organic", "greeting"] }] })).data,
    ).toEqual([{ maker: { is_organic: true, greeting: "Dear Oaty" } }]);
    const noted = { fields: ["id"], input: { id: 2, tradeName: "Nutty" }, metadataFields: [] };
    expect((await send("add_noted_maker", noted)).data).toEqual({ id: 2 });
    expect((await send("list_makers", { filter: { id: { eq: 1 } } })).errors[0].type).toBe(
      "filter_not_supported",
    );
    expect((await send("add_maker", { input: { id: 3 } })).errors).toMatchObject([
      { type: "required", field: "tradeName", fields: ["tradeName"] },
    ]);
  });

  test("a handler still goes by client names", async () => {
    const add_maker = async ({ input, run }) =>
      (await run({ action: "add_maker", input, fields: ["id", "is_organic"] })).data;
    const { send } = served(kiosk("0.1.3"), { actions: { add_maker } });
    const input = { id: 1, tradeName: "Oaty", "organic?": true };
    expect((await send("add_maker", { input, fields: ["organic?"] })).data).toEqual({
      "organic?": true,
    });
  });
});
