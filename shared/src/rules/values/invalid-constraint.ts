import { fits } from "../../dsl/option-types";
import { atomOf, entriesOf, keyword, keywordList, type Term } from "../../elixir/term";
import type { Project } from "../../model/project";
import type { Problem, Rule } from "../rule";
import { replaceValueFix } from "../support/fixes";
import { code } from "../support/wording";
import { misfitProblems } from "./misfits";
import { checkTypedValues, type TypedValue } from "./typed-values";

type Types = Partial<Record<string, string>>;

const LENGTHS = { min_length: "non_neg_integer", max_length: "non_neg_integer" };
const TEXT = { ...LENGTHS, match: "String.t | map | {String.t, String.t} | mfa" };
const BOUND = "number | String.t | map";
const BOUNDS = { min: BOUND, max: BOUND, greater_than: BOUND, less_than: BOUND };
const FIELDS = { fields: "keyword" };

/** The types of each built-in type's constraints. A constraint whose name ends in `?` is a boolean. */
const CONSTRAINT_TYPES: Partial<Record<string, Types>> = {
  array: { ...LENGTHS, items: "keyword" },
  atom: { one_of: "list(atom) | map" },
  ci_string: TEXT,
  decimal: { ...BOUNDS, precision: "pos_integer | atom", scale: "non_neg_integer | atom" },
  float: BOUNDS,
  function: { arity: "pos_integer" },
  integer: { min: "integer", max: "integer" },
  keyword: FIELDS,
  map: FIELDS,
  string: TEXT,
  struct: { ...FIELDS, instance_of: "atom" },
  tuple: FIELDS,
  union: { types: "keyword" },
  vector: { dimensions: "integer" },
};

const REQUIRED: Types = { keyword: "fields", tuple: "fields", union: "types" };

/** Each field of a map, and each member of a union, is a keyword list with a `type`. */
function memberProblems(project: Project, members: Term | undefined): Problem[] {
  return entriesOf(members).flatMap(({ key, value }): Problem[] => {
    const isList = fits("keyword", value);
    if (isList && keyword(value, "type")) return [];
    const meant = !isList && fits("module", value) && keywordList({ type: value }, value.at);
    return [
      {
        at: isList ? key.at : value.at,
        message: `${code(key.name)} needs a keyword list with its ${code("type")}.`,
        fixes: () => (meant ? [replaceValueFix(project, value, meant)] : []),
      },
    ];
  });
}

/** A union that is stored as a plain map is told apart by tags alone. */
function untaggedMembers(constraints: Term | undefined): Problem[] {
  if (atomOf(keyword(constraints, "storage"))?.name !== "map_with_tag") return [];
  return entriesOf(keyword(constraints, "types"))
    .filter(({ value }) => value.kind === "list" && !keyword(value, "tag"))
    .map(({ key }) => ({
      at: key.at,
      severity: "warning",
      message: `${code(key.name)} needs a ${code("tag")}, since the union is stored as ${code(":map_with_tag")}.`,
    }));
}

function problemsOf(project: Project, typed: TypedValue): Problem[] {
  const { type, constraints, builtIn, isPartial } = typed;
  if (!builtIn || (constraints && constraints.kind !== "list" && fits("map", constraints)))
    return [];
  const required = REQUIRED[builtIn];
  if (required && !isPartial && !keyword(constraints, required))
    return [
      { at: type.at, message: `${code(`:${builtIn}`)} needs the constraint ${code(required)}.` },
    ];
  const types = CONSTRAINT_TYPES[builtIn];
  return entriesOf(constraints).flatMap(({ key: { name }, value }) => {
    const wanted = name.endsWith("?") ? "boolean" : types?.[name];
    if (typeof wanted !== "string") return [];
    // Ash reads these constraints only when it casts a value.
    const isLate = name === "one_of" || (builtIn === "array" && name !== "items");
    return [
      ...misfitProblems(project, { name, type: wanted }, value, isLate ? "warning" : undefined),
      ...(name === "types" ? untaggedMembers(constraints) : []),
      ...(name === "fields" || name === "types" ? memberProblems(project, value) : []),
    ];
  });
}

export const invalidConstraint: Rule = {
  code: "invalid-constraint",
  severity: "error",
  documentation: `A constraint of a built-in type has a value of the wrong type, a union, tuple or keyword lacks its members, or a
member lacks its \`type\`. Where Ash looks at the constraint only when it casts a value, it is a warning.`,
  example: {
    resource: `attributes do\n  uuid_primary_key :id\n  attribute :title, :string, constraints: [max_length: "60"]\nend`,
  },

  module: (name, project) => checkTypedValues(project, name, problemsOf),
};
