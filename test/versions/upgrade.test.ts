import fs from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { fixAll } from "../../server/src/features/fixes";
import { deskWithFrontEnd, openOnDisk, TICKET } from "../front-end/app";
import { writeClient } from "../generated/client";
import { connect } from "../lsp/client";
import { ashLens, scratchFolder, writeFiles } from "../support/disk";
import { itemApp } from "../support/item-app";
import { hasElixir, mixFormat } from "../support/mix-format";
import { startMock } from "../support/mock";
import { conformanceApp, openWorkspace, readFolder } from "../support/workspace";
import { attributes, scalarType, typeFile } from "./support";

const LOCK = { "mix.lock": '%{"ash_typescript": {:hex, :ash_typescript, "0.20.0"}}' };

test("desk, upgraded by --fix, is clean, and its client compiles and works against the mock", async () => {
  const root = scratchFolder(conformanceApp("desk"));
  const check = (...args) => ashLens(root, "check", "--ash-typescript", "0.20", ...args);
  expect(JSON.parse(check("--format", "json").stdout).diagnostics.map(({ code }) => code)).toEqual([
    "missing-manifest-module",
    "removed-setting",
    "invalid-type-callback",
  ]);
  expect(check("--fix")).toMatchObject({ status: 0, stdout: "No problems in 8 resources.\n" });
  writeFiles(root, LOCK);
  expect(ashLens(root, "check").stdout).toBe("No problems in 8 resources.\n");

  const mock = await startMock(root);
  onTestFinished(mock.stop);
  fs.appendFileSync(
    `${root}/config/config.exs`,
    `config :ash_typescript, run_endpoint: "${mock.url}/rpc/run"\n`,
  );
  const client = writeClient(openWorkspace(readFolder(root)));
  expect(client.typeErrors()).toEqual([]);
  const rpc = client.load();
  const opened = await rpc.openTicket({
    input: {
      number: 1,
      subject: "Jam",
      isUrgent: true,
      sla: { policyName: "Gold", firstTierMinutes: 5 },
    },
    fields: ["id"],
  });
  expect(opened.errors).toBeUndefined();
  const { id } = opened.data;
  await rpc.addComment({ input: { ticketId: id, text: "Try again", position: 1, minutes: 4 } });
  await rpc.editTicket({ identity: id, input: { subject: "Paper jam" } });
  const listed = await rpc.listTickets({
    fields: [
      "subject",
      "minutesSpent",
      { sla: ["firstTierMinutes"], comments: { fields: ["text"], limit: 1 } },
    ],
    filter: { isUrgent: { eq: true }, subject: { contains: "jam" } },
    page: { limit: 5 },
  });
  expect(listed.data.results).toEqual([
    {
      subject: "Paper jam",
      minutesSpent: 4,
      sla: { firstTierMinutes: 5 },
      comments: [{ text: "Try again" }],
    },
  ]);
  expect((await rpc.deleteTicket({ identity: id })).success).toBe(true);
  expect((await rpc.getTicket({ getBy: { id }, fields: ["id"] })).errors[0].type).toBe("not_found");
});

function upgraded(parts) {
  const app = itemApp({ version: "0.20.0", hasManifestModule: false, ...parts });
  const { texts } = fixAll(app.workspace, app.project, () => true);
  app.apply({ texts });
  return { app, texts };
}

test("settings move to the manifest module, and atoms become the names that they gave", () => {
  const { app, texts } = upgraded({
    config: `
config :ash_typescript, input_field_formatter: :camel_case

config :ash_typescript,
  type_mapping_overrides: [{App.Color, "string"}, {Lib.Id, "Own.Id"}],
  zod_mapping_overrides: [{Lib.Id, "Own.id"}],
  typed_channels: [AppWeb.Room]`,
    resource: `typescript do\n  type_name "Item"\n  field_names a?: :is_a\n  argument_names read: [b?: :is_b]\nend\n\n${attributes(":a?, App.Color", ":c, Lib.Id", ":d, App.Pair")}actions do\n  defaults []\n\n  read :read do\n    argument :b?, :boolean\n  end\nend`,
    files: {
      ...scalarType("def cast_input(value, _), do: {:ok, value}"),
      ...typeFile(
        "Pair",
        'use Ash.Type.NewType, subtype_of: :map, constraints: [fields: [e?: [type: :string]]]\n\n@spec typescript_type_name() :: String.t()\ndef typescript_type_name, do: "Pair"\n\ndef typescript_field_names, do: [e?: :is_e]',
      ),
    },
  });
  expect(app.findings()).toEqual([]);
  expect(app.text("config/config.exs")).toBe(
    "import Config\nconfig :app, ash_domains: [App.Domain]\n\nconfig :ash_typescript, manifest: App.AshTypescriptManifest\n",
  );
  expect(app.text("lib/app/ash_typescript_manifest.ex"))
    .toBe(`defmodule App.AshTypescriptManifest do
  use AshTypescript.Manifest, otp_app: :app, typed_channels: [AppWeb.Room]

  custom_types do
    scalar App.Color, :string

    scalar Lib.Id, :string do
      ts_type "Own.Id"
      zod "Own.id"
    end
  end
end
`);
  expect(app.text("lib/item.ex")).toMatch(/a\?: "isA"[^]*b\?: "isB"/);
  expect(app.text("lib/pair.ex")).toMatch(
    /\]\]\]\n\n {2}def typescript_field_names, do: \[e\?: "isE"\]\nend/,
  );
  if (hasElixir) expect(mixFormat([...texts.values()])).toEqual([...texts.values()]);
});

test("the override of a type whose values are maps is left for a person", () => {
  const { app } = upgraded({
    config:
      'config :ash_typescript, type_mapping_overrides: [{App.Color, "Own.Color"}, {Lib.Id, "string"}]',
    resource: attributes(":color, App.Color"),
    files: typeFile("Color", "use Ash.Type\ndef storage_type(_), do: :map"),
  });
  expect(app.findings()).toEqual([
    "warning removed-setting type_mapping_overrides",
    "unsupported-type color",
  ]);
  expect(app.text("config/config.exs")).toContain(
    'type_mapping_overrides: [{App.Color, "Own.Color"}]',
  );
});

test("the setting goes above import_config, or into a new config file", () => {
  const { app } = upgraded({ config: '\n# Last.\nimport_config "dev.exs"' });
  expect(app.text("config/config.exs")).toContain(
    "manifest: App.AshTypescriptManifest\n\n# Last.\nimport_config",
  );
  const bare = itemApp({ version: "0.20.0", hasManifestModule: false });
  bare.write("config/config.exs", undefined);
  bare.fix();
  expect(bare.findings()).toEqual(["warning unconfigured-domain App.Domain"]);
  bare.fix();
  expect(bare.findings()).toEqual([]);
});

test("the editor offers the same once the lock file has moved", async () => {
  const root = scratchFolder(conformanceApp("desk"));
  const capabilities = {
    workspace: { workspaceEdit: { documentChanges: true, resourceOperations: ["create"] } },
  };
  const client = await connect(root, { capabilities });
  await expect.poll(client.resources).toBe(8);
  writeFiles(root, LOCK);
  const file = "config/config.exs";
  await expect
    .poll(() => client.codes(file))
    .toEqual(["missing-manifest-module", "removed-setting"]);
  await expect.poll(() => client.statuses.at(-1).projects[0].ashTypescript.version).toBe("0.20.0");
  const [{ title, edit }] = await client.request("textDocument/codeAction", file, {
    range: client.published(file).diagnostics[0].range,
    context: { diagnostics: [] },
  });
  expect(title).toBe("Create Desk.AshTypescriptManifest and name it in config");
  expect(edit.documentChanges[0]).toEqual({
    kind: "create",
    uri: expect.stringMatching(/lib\/desk\/ash_typescript_manifest.ex$/),
  });
});

test("a rename reaches the options of a to-many selection", async () => {
  const script = `import { listAgents } from "./ash_rpc";
listAgents({ fields: [{ tickets: { fields: ["dueOn"], filter: { dueOn: { isNil: true } }, sort: "-dueOn" } }] });`;
  const app = openOnDisk(deskWithFrontEnd({ ...LOCK, "assets/js/a.ts": script }));
  await app.rename(TICKET, "attribute :due‸_on", "deadline");
  expect(app.text("assets/js/a.ts")).toBe(script.replaceAll("dueOn", "deadline"));
});
