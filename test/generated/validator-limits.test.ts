import fs from "node:fs";
import * as v from "valibot";
import { describe, expect, test } from "vitest";
import { serverLimits } from "../../server/src/features/server-limits";
import { contractsByName } from "../../shared/src/contract/contract";
import { validatorLimit } from "../../shared/src/contract/typescript/validator-limits";
import { clientFields, destinationOf } from "../../shared/src/introspection/fields";
import { itemShape } from "../../shared/src/introspection/traversal";
import { clientNames } from "../../shared/src/naming/client-names";
import { itemApp } from "../support/item-app";
import { conformanceApp, openWorkspace } from "../support/workspace";
import { attributes } from "../versions/support";
import { filesOf, writeClient } from "./client";

/** The values that the real server sent in the recording of an app, as `[scalar, value]`. */
function recordedValues(name) {
  const { project } = openWorkspace(conformanceApp(name));
  const names = clientNames(project, "typescript");
  const inRecords = (resource, data) =>
    [data?.results ?? data].flat().flatMap((record) =>
      clientFields(resource).flatMap((field) => {
        const value = record?.[names.field(resource, field.name)];
        if (value === undefined || value === null || value === "<any>") return [];
        const shape = field.type && itemShape(project, field.type).shape;
        const inner = destinationOf(project, field) ?? shape?.resource;
        if (inner) return inRecords(inner, value);
        return shape?.kind === "scalar" ? [value].flat().map((one) => [shape.scalar, one]) : [];
      }),
    );
  return fs
    .readFileSync(`test/conformance/data/apps/${name}/expected/rpc.jsonl`, "utf8")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line))
    .flatMap(({ request, response }) => {
      const contract = contractsByName(project, "typescript").get(request.action);
      return contract?.action.type !== "action" && response.success
        ? inRecords(contract.resource, response.data)
        : [];
    });
}

/** Values in the form of Elixir's JSON encoders, so that each scalar has one. */
const WRITTEN = Object.entries({
  atom: ["open"],
  binary: ["abc"],
  boolean: [false],
  ci_string: ["Ada"],
  date: ["2026-03-02"],
  datetime: ["2026-03-02T10:00:00Z"],
  decimal: ["1.50"],
  duration: ["PT1H30M", "P1W2D", "P-1D"],
  duration_name: ["day"],
  float: [1.5],
  integer: [-1],
  module: ["Elixir.App"],
  naive_datetime: ["2026-03-02T10:00:00"],
  string: ["text"],
  term: [{ any: 1 }],
  time: ["10:00:00"],
  time_usec: ["10:00:00.123456"],
  url_encoded_binary: ["YWJj"],
  utc_datetime: ["2026-03-02T10:00:00Z"],
  utc_datetime_usec: ["2026-03-02T10:00:00.123456Z"],
  uuid: ["a0000000-0000-4000-8000-000000000001"],
  uuid_v7: ["01950000-0000-7000-8000-000000000001"],
  vector: [[0.5, 1]],
}).flatMap(([scalar, values]) => values.map((value) => [scalar, value]));

const RECORDED = ["desk", "kiosk"].flatMap(recordedValues);
const SCALARS = [...new Set([...WRITTEN, ...RECORDED].map(([scalar]) => scalar))];
const ACCEPTS = {
  zod: (schema, value) => schema.safeParse(value).success,
  valibot: (schema, value) => v.safeParse(schema, value).success,
};

const appWith = (library, version) =>
  itemApp({
    version,
    config: `config :ash_typescript, generate_${library}_schemas: true, ${library}_schema_suffix: "Check", output_field_formatter: :snake_case`,
    rpc: "rpc_action :add, :create",
    resource: `${attributes(...SCALARS.map((scalar) => `:a_${scalar}, :${scalar}`))}actions do\n  defaults [:read, create: :*]\nend`,
  });

test("the recordings have times, with a zone and without", () => {
  expect(RECORDED.map(([scalar]) => scalar)).toEqual(
    expect.arrayContaining(["utc_datetime", "naive_datetime", "time", "date", "decimal", "uuid"]),
  );
});

describe.each([
  ["zod", "0.17.3", "duration naive_datetime"],
  ["zod", "0.20.0", "duration naive_datetime"],
  ["valibot", "0.17.3", "datetime naive_datetime time_usec utc_datetime utc_datetime_usec"],
  ["valibot", "0.20.0", "datetime naive_datetime"],
])("%s in %s", (library, version, expected) => {
  test(`refuses valid values of ${expected}, and of no other scalar, and says so`, () => {
    const app = appWith(library, version);
    const { add_check: schema } = writeClient(app).load(`assets/js/ash_${library}.ts`);
    const accepts = (scalar, value) => ACCEPTS[library](schema, { [`a_${scalar}`]: value });
    const refused = [...WRITTEN, ...RECORDED].filter(([scalar, value]) => !accepts(scalar, value));
    expect([...new Set(refused.map(([scalar]) => scalar))].sort().join(" ")).toBe(expected);

    const told = SCALARS.filter((scalar) => validatorLimit(app.project, library, scalar));
    expect(told.sort().join(" ")).toBe(expected);
    const text = filesOf(app)[`assets/js/ash_${library}.ts`];
    for (const scalar of told) {
      const { message } = validatorLimit(app.project, library, scalar);
      expect(accepts(scalar, /`(.*?)`/.exec(message)[1])).toBe(false);
      expect(text).toContain(`/** ${message} */\n  a_${scalar}:`);
    }
  });
});

test("hover warns on an input whose schema refuses a valid value, and on no other field", () => {
  const app = appWith("zod", "0.17.3");
  const resource = app.project.resource("App.Item");
  const warned = resource.fields.filter(
    (declared) => serverLimits(app.project, { kind: "field", resource, declared }).length > 0,
  );
  expect(warned.map(({ name }) => name)).toEqual(["a_duration", "a_naive_datetime"]);

  const unsent = itemApp({
    config: "config :ash_typescript, generate_zod_schemas: true",
    resource: attributes(":at, :naive_datetime"),
  }).project;
  const item = unsent.resource("App.Item");
  const subject = { kind: "field", resource: item, declared: item.fields.at(-1) };
  expect(serverLimits(unsent, subject)).toEqual([]);
});
