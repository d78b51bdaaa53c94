import { byName } from "../../collections";
import { isNil, showTerm, type Term } from "../../elixir/term";
import type { Project } from "../../model/project";
import { builtInName, typeSource, type BuiltIn } from "../../model/type-ref";
import type { BoundStatement } from "../../references/sites/site";
import type { Problem } from "../rule";
import { code } from "../support/wording";

type Casts = (value: Term) => boolean;

const text =
  (pattern: RegExp): Casts =>
  (value) =>
    value.kind === "string" && pattern.test(value.value);
const isText: Casts = ({ kind }) => kind === "string" || kind === "atom";
const isNumeric: Casts = (value) => value.kind === "number" || text(/^[+-]?\.?\d/)(value);
const isUuid = text(/^(.{16}|.{36})$/su);
const isMoment = text(/^[+-]?\d{4}-/);

/** Which atoms, strings, numbers and lists each type may be able to cast. */
const CASTS: Partial<Record<BuiltIn, Casts>> = {
  string: isText,
  ci_string: isText,
  atom: isText,
  integer: (value) =>
    value.kind === "number" ? Number.isInteger(value.value) : text(/^[+-]?\d+$/)(value),
  float: isNumeric,
  decimal: isNumeric,
  boolean: (value) =>
    value.kind === "atom" ? /^(true|false)$/.test(value.name) : text(/^(true|false|[01])$/)(value),
  map: (value) => value.kind === "string" || (value.kind === "list" && value.items.length > 0),
  uuid: isUuid,
  uuid_v7: isUuid,
  date: isMoment,
  datetime: isMoment,
  utc_datetime: isMoment,
  utc_datetime_usec: isMoment,
};

/** Ash casts a literal default as it compiles. */
export function defaultProblems(project: Project, { block, given }: BoundStatement): Problem[] {
  const [value, written] = [byName(given, "default")?.value, byName(given, "type")?.value];
  if (!value || !written || !/^(attribute|argument)$/.test(block.name) || isNil(value)) return [];
  if (!["atom", "string", "number", "list"].includes(value.kind)) return [];
  // An empty string casts to nil.
  if (value.kind === "string" && value.value.trim() === "") return [];
  const type = project.readType(written, undefined, written.at);
  const name = type.kind === "named" ? builtInName(type.module) : undefined;
  const casts = type.kind === "array" ? value.kind === "list" : (name && CASTS[name])?.(value);
  return casts === false
    ? [
        {
          at: value.at,
          message: `${code(showTerm(value))} cannot be cast to ${code(typeSource(type))}.`,
        },
      ]
    : [];
}
