import { atomSource } from "../elixir/quoted-text";
import type { Span } from "../elixir/span";
import {
  asUnknown,
  atomOf,
  keyword,
  keywordList,
  mergeKeywords,
  moduleOf,
  type Term,
} from "../elixir/term";
import type { TypeRef } from "./model";

const BUILT_IN = {
  atom: "Atom",
  binary: "Binary",
  boolean: "Boolean",
  ci_string: "CiString",
  date: "Date",
  datetime: "DateTime",
  decimal: "Decimal",
  duration: "Duration",
  duration_name: "DurationName",
  file: "File",
  float: "Float",
  function: "Function",
  integer: "Integer",
  keyword: "Keyword",
  map: "Map",
  module: "Module",
  naive_datetime: "NaiveDatetime",
  range: "Range",
  string: "String",
  struct: "Struct",
  term: "Term",
  time: "Time",
  time_usec: "TimeUsec",
  tuple: "Tuple",
  union: "Union",
  url_encoded_binary: "UrlEncodedBinary",
  utc_datetime: "UtcDatetime",
  utc_datetime_usec: "UtcDatetimeUsec",
  uuid: "UUID",
  uuid_v7: "UUIDv7",
  vector: "Vector",
} as const;

export type BuiltIn = keyof typeof BUILT_IN;

const MODULES = Object.fromEntries(
  Object.entries(BUILT_IN).map(([short, name]) => [short, `Ash.Type.${name}`]),
) as Record<BuiltIn, string>;

const SHORT_NAMES = new Map(
  Object.entries(MODULES).map(([short, module]) => [module, short as BuiltIn]),
);

export const BUILT_IN_TYPES = Object.keys(BUILT_IN);

export const BUILT_IN_MODULES = Object.values(MODULES);

export function isBuiltIn(shortName: string): shortName is BuiltIn {
  return Object.hasOwn(BUILT_IN, shortName);
}

export function builtInName(module: string): BuiltIn | undefined {
  return SHORT_NAMES.get(module);
}

export function builtIn(shortName: BuiltIn, at: Span, constraints?: Term): TypeRef {
  return { kind: "named", module: MODULES[shortName], constraints, at };
}

export function unknownType(reason: string, at: Span): TypeRef {
  return { kind: "unknown", reason, at };
}

/** Reads a type as the DSL writes it. `at` is the place to blame when there is none. */
export type ReadType = (type: Term | undefined, constraints: Term | undefined, at: Span) => TypeRef;

export function typeReader(customTypes: () => Term | undefined): ReadType {
  return function read(type, constraints, fallbackAt): TypeRef {
    if (!type) return unknownType("no type is given", fallbackAt);
    const { at } = type;
    if (type.kind === "module") return { kind: "named", module: type.name, constraints, at };
    if (type.kind === "tuple" && atomOf(type.items[0])?.name === "array")
      return {
        kind: "array",
        item: read(type.items[1], keyword(constraints, "items"), at),
        constraints,
        at,
      };
    if (type.kind !== "atom") return asUnknown(type);

    const custom = moduleOf(keyword(customTypes(), type.name));
    if (custom) return { kind: "named", module: custom, constraints, at };
    if (isBuiltIn(type.name)) return builtIn(type.name, at, constraints);
    return unknownType(
      `\`${atomSource(type.name)}\` is neither built in nor in \`custom_types\``,
      at,
    );
  };
}

/** A NewType's own constraints win over those given where it is used. */
export function withOuterConstraints(type: TypeRef, outer: Term | undefined): TypeRef {
  if (type.kind === "unknown" || !outer) return type;
  const constraints = mergeKeywords(outer, type.constraints);
  return type.kind === "named"
    ? { ...type, constraints }
    : { ...type, constraints, item: withOuterConstraints(type.item, keyword(outer, "items")) };
}

/** `Ash.Type.String`, or `[Ash.Type.String]` for an array. */
export function typeLabel(type: TypeRef): string {
  if (type.kind === "unknown") return "unknown";
  return type.kind === "array" ? `[${typeLabel(type.item)}]` : type.module;
}

/** The type as it would be written in the DSL. */
export function typeSource(type: TypeRef): string {
  if (type.kind === "unknown") return "unknown";
  if (type.kind === "array") return `{:array, ${typeSource(type.item)}}`;
  const short = builtInName(type.module);
  return short ? `:${short}` : type.module;
}

/** The type of a resource's own records. */
export function recordType({ name, at }: { name: string; at: Span }): TypeRef {
  return builtIn("struct", at, keywordList({ instance_of: { kind: "module", name, at } }, at));
}
