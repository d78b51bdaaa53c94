import type { Span } from "../../elixir/span";
import {
  atom,
  boolean,
  gapIn,
  keyword,
  keywordList,
  list,
  pair,
  string,
  type Term,
  type Unknown,
} from "../../elixir/term";
import { findUse, standaloneSection, topLevelGaps, type ExpandedModule } from "../expanded-module";
import type { Declared } from "../model";
import type { Options } from "../options";

/** A `scalar` or `map` of `custom_types`. Its name is that of the type's module. */
export interface CustomTypeEntry extends Declared {
  kind: "scalar" | "map";
  base?: Term | undefined;
  constraints?: Term | undefined;
  tsType?: Term | undefined;
  alias?: Term | undefined;
  /** The type's schemas, by validation library. */
  schemas?: Partial<Record<string, Term>>;
  /** In the form of a `fields` constraint. */
  fields?: Term | undefined;
  clientNames?: Term | undefined;
}

/** The module that ash_typescript builds its manifest in. It is not the manifest dump. */
export interface ManifestModule extends Declared {
  useAt: Span;
  options: Term;
  /** Whether the `use` has `otp_app:` or `domains:`, which say which domains the manifest covers. */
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
  base = "AshTypescript.Manifest",
): ManifestModule | undefined {
  const use = findUse(module, base);
  if (!use) return undefined;
  const { name, nameAt, at } = module.syntax;
  const gaps = topLevelGaps(module);
  const section = standaloneSection(module, "custom_types", gaps);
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
    keywordList({ type: atom(name, at), "allow_nil?": boolean(false, at) }, at);
  return keywordList({ currency: required("string"), amount: required("decimal") }, at);
}

/** ash_typescript has a built-in entry for AshMoney's type, which applies unless the project declares its own. */
export function builtInEntry(module: string, at: Span): CustomTypeEntry | undefined {
  if (module !== "AshMoney.Types.Money") return undefined;
  const alias = string("Money", at);
  return { kind: "map", name: module, nameAt: at, at, fields: moneyFields(at), alias };
}
