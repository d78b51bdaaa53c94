import fc from "fast-check";
import { expect, test } from "vitest";
import { indent } from "../../../test/support/item-app";
import { hasElixir, mixFormat } from "../../../test/support/mix-format";
import { seeded } from "../../../test/support/seeded";
import { openWorkspace } from "../../../test/support/workspace";

/** Writes a keyword list after `head`, in one of the ways that people do. */
const LAYOUTS = {
  "one line": (head, entries) => `${head} ${entries.join(", ")}`,
  "many lines": (head, entries) => `${head} ${entries.join(`,\n${" ".repeat(head.length + 1)}`)}`,
  brackets: (head, entries) => `${head} [${entries.join(", ")}]`,
  "brackets on many lines": (head, entries) => `${head} [\n${indent(entries.join(",\n"))}\n]`,
  "trailing comma": (head, entries) => `${head} [\n${indent(entries.join(",\n"))},\n]`,
  parentheses: (head, entries) => `${head}(${entries.join(", ")})`,
  "parentheses on many lines": (head, entries) => `${head}(\n${indent(entries.join(",\n"))}\n)`,
  tuples: (head, entries) =>
    `${head} [${entries.map((entry) => `{:${entry.replace(":", ",")}}`).join(", ")}]`,
  "trailing comment": (head, entries) => `${head} ${entries.join(", ")} # keep me`,
  "comments on many lines": (head, entries) =>
    `${head} [\n  # keep me\n${indent(entries.join(", # keep me\n"))} # keep me\n]`,
};

const scenario = fc.record({
  kind: fc.constantFrom(
    "field",
    "argument",
    "argument of a mapped action",
    "metadata",
    "metadata by keyword",
    "type field",
    "type field in a block",
  ),
  layout: fc.constantFrom(...Object.keys(LAYOUTS)),
  section: fc.constantFrom("none", "empty", "named", "on one line"),
  mapped: fc.integer({ min: 0, max: 3 }),
  stem: fc.integer({ min: 1, max: 34 }).map((length) => "name".repeat(9).slice(0, length)),
  ending: fc.constantFrom("?", "_1"),
  newline: fc.constantFrom("\n", "\r\n"),
});

function sourceOf({ kind, layout, section, mapped, stem, ending, newline }) {
  const others = ["a", "b", "c"].slice(0, mapped).map((letter) => `${stem}${letter}`);
  const names = [...others.map((name) => `${name}?`), stem + ending];
  const entries = others.map((name) => `${name}?: "${name}"`);
  const written = (head, list = entries) => (mapped > 0 ? LAYOUTS[layout](head, list) : "");
  const list = `[${entries.join(", ")}]`;
  const declared = (is, line) => (is ? names.map(line).join("\n") : "");
  const block = (head, ...lines) =>
    `${head} do\n${indent(lines.filter(Boolean).join("\n"))}\nend`.replace("do\n\n", "do\n");

  const option = {
    field: written("field_names"),
    argument: written(
      "argument_names",
      others.map((name) => `${name}: [x?: "x"]`),
    ),
    "argument of a mapped action": written("argument_names", [`search: ${list}`]),
  }[kind];
  const named = 'type_name "Item"';
  const inResource = kind === "field" || kind.startsWith("argument");
  const sections = {
    none: "",
    empty: block("typescript"),
    named: block("typescript", named),
    "on one line": `typescript do: type_name("Item")`,
  };
  const shown = `[${names.map((name) => `:${name}`).join(", ")}]`;
  const rpc = {
    metadata: block(
      "rpc_action :search, :search",
      `show_metadata ${shown}`,
      written("metadata_field_names"),
    ),
    "metadata by keyword": `rpc_action :search, :search, show_metadata: ${shown}${mapped > 0 ? `, metadata_field_names: ${list}` : ""}`,
  }[kind];
  const callback =
    kind === "type field"
      ? `def typescript_field_names, do: ${list}`
      : block(
          "def typescript_field_names",
          written("", entries)
            .trim()
            .replace(/^(?!\[)\(?([^]*?)\)?( # keep me)?$/, "[$1]$2"),
        );
  const hasType = kind.startsWith("type field");
  const argumentNames =
    kind === "argument" ? names.slice(-1) : kind.startsWith("argument") ? names : [];

  return [
    hasType &&
      block(
        "defmodule App.Shape",
        `use Ash.Type.NewType, subtype_of: :map, constraints: [fields: [${names.map((name) => `${name}: [type: :string]`).join(", ")}]]`,
        mapped > 0 && `\n${callback}`,
      ),
    block(
      "defmodule App.Item",
      "use Ash.Resource, domain: App.Domain, extensions: [AshTypescript.Resource]\n",
      option ? block("typescript", named, option) : sections[inResource ? section : "named"],
      block(
        "attributes",
        "uuid_primary_key :id",
        declared(kind === "field", (name) => `attribute :${name}, :string, public?: true`),
      ),
      block(
        "actions",
        block(
          "read :search",
          hasType && "argument :shape, App.Shape",
          ...argumentNames.map((name) => `argument :${name}, :string`),
          declared(rpc, (name) => `metadata :${name}, :string`),
        ),
      ),
    ),
    block(
      "defmodule App.Domain",
      "use Ash.Domain, extensions: [AshTypescript.Rpc]\n",
      block("typescript_rpc", block("resource App.Item", rpc ?? "rpc_action :search, :search")),
    ),
  ]
    .filter(Boolean)
    .join("\n\n")
    .concat("\n")
    .replaceAll("\n", newline);
}

function applyMapping(source) {
  const app = openWorkspace({ "lib/app.ex": source });
  const before = app.findings();
  const invalid = before.filter((finding) => /^invalid-.*-name/.test(finding));
  expect(invalid).toHaveLength(1);
  const [fix] = app.fixes(before.indexOf(invalid[0]));
  expect(fix).toMatchObject({ preferred: true, title: expect.stringMatching(/^Map it/) });
  app.apply(fix);
  return {
    text: app.text("lib/app.ex"),
    others: before.filter((finding) => finding !== invalid[0]),
    after: app.findings(),
  };
}

test("a mapping fix removes the finding, adds none, and keeps comments and line endings", () => {
  fc.assert(
    fc.property(scenario, (choice) => {
      const source = sourceOf(choice);
      const { text, others, after } = applyMapping(source);
      expect(others).toEqual(expect.arrayContaining(after));
      expect(text.match(/# keep me/g)).toEqual(source.match(/# keep me/g));
      expect(new Set(text.match(/\r?\n/g))).toEqual(new Set([choice.newline]));
    }),
    seeded(100, 600),
  );
});

test.runIf(hasElixir)("a mapping fix leaves formatted source as mix format would", () => {
  const sources = fc
    .sample(scenario, seeded(60, 600))
    .map((choice) => sourceOf({ ...choice, newline: "\n" }));
  const fixed = mixFormat(sources).map((source) => applyMapping(source).text);
  const misses = mixFormat(fixed).flatMap((formatted, index) =>
    formatted === fixed[index] ? [] : [{ formatted, fixed: fixed[index] }],
  );
  for (const miss of misses.slice(0, 5)) expect.soft(miss.fixed).toBe(miss.formatted);
  expect(misses.length).toBe(0);
});
