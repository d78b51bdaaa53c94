import { bindStandalone } from "../../dsl/known/standalone";
import type { Span } from "../../elixir/span";
import {
  gapIn,
  keyword,
  keywordList,
  list,
  pair,
  type Term,
  type Unknown,
} from "../../elixir/term";
import { findUse, topLevelGaps, type ExpandedModule } from "../expanded-module";
import type { Declared } from "../model";
import { sectionOf, type Options } from "../options";

export const MANIFEST_MODULE = "AshTypescript.Manifest";

/** A `scalar` or `map` of `custom_types`. Its name is that of the type's module. */
export interface CustomTypeEntry extends Declared {
  kind: "scalar" | "map";
  base?: Term | undefined;
  constraints?: Term | undefined;
  tsType?: Term | undefined;
  alias?: Term | undefined;
  /** Its schemas, by validation library. */
  schemas?: Partial<Record<string, Term>>;
  /** In the form of a `fields` constraint. */
  fields?: Term | undefined;
  clientNames?: Term | undefined;
}

/** The module that ash_typescript builds its manifest in. It is not the manifest dump. */
export interface ManifestModule extends Declared {
  useAt: Span;
  options: Term;
  /** Whether it says whose domains it covers. */
  hasScope: boolean;
  customTypesAt: Span | undefined;
  customTypes: CustomTypeEntry[];
  gaps: Unknown[];
}

function readFields(entry: Options): Pick<CustomTypeEntry, "fields" | "clientNames"> {
  const { at } = entry.statement;
  const fields = entry.nested("field").flatMap((options) => {
    const name = options.atom("name");
    return name ? [{ name, options }] : [];
  });
  if (fields.length === 0) return {};
  const specOf = ({ statement }: Options) =>
    list(
      statement.given.slice(1).map(({ key, value }) => pair(key, value)),
      statement.at,
    );
  const mapped = fields.flatMap(({ name, options }) => {
    const client = options.term("client_name");
    return client ? [pair(name, client)] : [];
  });
  return {
    fields: list(
      fields.map(({ name, options }) => pair(name, specOf(options))),
      at,
    ),
    clientNames: mapped.length > 0 ? list(mapped, at) : undefined,
  };
}

function readEntry(kind: CustomTypeEntry["kind"], options: Options): CustomTypeEntry[] {
  const module = options.known("module");
  if (module?.kind !== "module") return [];
  const entry = {
    kind,
    name: module.name,
    nameAt: module.at,
    at: options.statement.at,
    base: options.term("type"),
    constraints: options.term("constraints"),
    tsType: options.term("ts_type"),
    alias: options.term("ts_alias"),
    schemas: { zod: options.term("zod"), valibot: options.term("valibot") },
  };
  return [{ ...entry, ...readFields(options) }];
}

export function readManifestModule(
  module: ExpandedModule,
  base = MANIFEST_MODULE,
): ManifestModule | undefined {
  const use = findUse(module, base);
  if (!use) return undefined;
  const { name, nameAt, at } = module.syntax;
  const gaps = topLevelGaps(module);
  const section = sectionOf(
    { sections: bindStandalone(module.expansion.body) },
    "custom_types",
    gaps,
  );
  const entries = (kind: CustomTypeEntry["kind"]) =>
    section?.nested(kind).flatMap((options) => readEntry(kind, options)) ?? [];
  return {
    name,
    nameAt,
    at,
    useAt: use.at,
    options: use.options,
    hasScope: !!(
      keyword(use.options, "otp_app") ??
      keyword(use.options, "domains") ??
      gapIn(use.options)
    ),
    customTypesAt: section?.statement.at,
    customTypes: [...entries("scalar"), ...entries("map")],
    gaps,
  };
}

/** In the form of a `fields` constraint. */
export function moneyFields(at: Span): Term {
  const required = (name: string) =>
    keywordList(
      { type: { kind: "atom", name, at }, "allow_nil?": { kind: "atom", name: "false", at } },
      at,
    );
  return keywordList({ currency: required("string"), amount: required("decimal") }, at);
}

/** The library declares Money by itself, unless the project does. */
export function builtInEntry(module: string, at: Span): CustomTypeEntry | undefined {
  if (module !== "AshMoney.Types.Money") return undefined;
  return {
    kind: "map",
    name: module,
    nameAt: at,
    at,
    fields: moneyFields(at),
    alias: { kind: "string", value: "Money", at },
  };
}
