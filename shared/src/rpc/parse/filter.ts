import { allows, COMPARISONS, operatorsFor } from "../../contract/operators";
import { isValueField } from "../../introspection/fields";
import { itemShape } from "../../introspection/traversal";
import type { Field, Resource, ValueField } from "../../model/model";
import { parseName } from "../../naming/formatters";
import type { Context } from "../context";
import { refuse } from "../errors";
import {
  apply,
  constant,
  hopAlong,
  inputField,
  type Expression,
  type Hop,
  type SortKey,
} from "../expressions/expression";
import { isObject, membersOf, type Json, type Pointer } from "../json";
import { readOperand } from "./operand";

/** The operators of a filter, each with its function in `FUNCTIONS`. */
const OPERATORS = new Map(
  Object.entries({
    eq: "==",
    equals: "==",
    not_eq: "!=",
    not_equals: "!=",
    in: "in",
    is_nil: "is_nil",
    greater_than: ">",
    gt: ">",
    greater_than_or_equal: ">=",
    gte: ">=",
    less_than: "<",
    lt: "<",
    less_than_or_equal: "<=",
    lte: "<=",
    contains: "contains",
    string_starts_with: "string_starts_with",
    string_ends_with: "string_ends_with",
    like: "like",
    ilike: "ilike",
    has: "has",
  }),
);

function publicField(context: Context, resource: Resource, key: string, pointer: Pointer): Field {
  const { names } = context;
  const [parameter = ""] = pointer;
  const field = names.resolveSent(
    key,
    resource.fields.filter((one) => one.public),
    ({ name }) => names.field(resource, name),
  );
  if (!field)
    refuse("unknown_field", `${resource.name} has no public field \`${key}\` to ${parameter} by.`, {
      fields: [key],
      path: [parameter],
      vars: { field: key },
      pointer,
    });
  const option = parameter === "sort" ? "sortable?" : "filterable?";
  if (!allows(field, option))
    refuse(`invalid_${parameter}`, `\`${key}\` is not ${option.slice(0, -1)}.`, {
      fields: [key],
      path: [parameter],
      pointer,
    });
  if (
    !names.exact &&
    !context.dialect.lowercasesKeys &&
    field.name !== key &&
    field.name !== parseName(key, names.inputFormatter)
  )
    context.skipped.add(
      `The real server refuses to ${parameter} by the mapped name \`${key}\`; it takes \`${names.queryField(resource, field.name)}\`.`,
    );
  return field;
}

function malformed(message: string, pointer: Pointer): never {
  refuse("invalid_filter_value", message, { path: ["filter"], pointer });
}

function condition(
  context: Context,
  subject: Expression,
  field: ValueField,
  word: string,
  json: Json,
  pointer: Pointer,
): Expression {
  const name = context.names.parseWord(word, "camel_case") ?? "";
  const operator = OPERATORS.get(name);
  const isRuledOut =
    context.supports("castFilterValues") &&
    ["eq", "not_eq", "in", ...COMPARISONS].includes(name) &&
    !operatorsFor(context.project, field.type).includes(name);
  if (!operator || isRuledOut)
    refuse(
      "unknown_filter_operator",
      `\`${word}\` is not a filter operator${isRuledOut ? " for this field" : ""}.`,
      { path: ["filter"], vars: { operator: word }, pointer },
    );
  if (operator === "is_nil") {
    if (typeof json !== "boolean") malformed(`\`${word}\` takes true or false.`, pointer);
    return apply("==", apply("is_nil", subject), constant(json));
  }
  const type = operator === "has" ? itemShape(context.project, field.type).item : field.type;
  const operand = (value: Json) => readOperand(context, type, value, pointer);
  if (operator !== "in") return apply(operator, subject, constant(operand(json)));
  if (!Array.isArray(json)) malformed(`\`${word}\` takes a list.`, pointer);
  return apply("in", subject, constant(json.map(operand)));
}

/** The filters in a list must all hold, and so must the entries of a filter object. */
export function readFilter(
  context: Context,
  resource: Resource,
  json: Json,
  pointer: Pointer = ["filter"],
  path: Hop[] = [],
): Expression {
  const each = (items: Json[], at: Pointer) =>
    items.map((item, index) => readFilter(context, resource, item, [...at, index], path));
  if (Array.isArray(json)) return apply("and", ...each(json, pointer));
  if (!isObject(json))
    refuse(
      context.supports("castFilterValues") ? "invalid_filter" : "invalid_filter_value",
      "A filter is an object of fields and conditions.",
      { path: ["filter"], pointer },
    );
  const [and, or, not] = ["and", "or", "not"].map((word) => context.names.keyword(word));

  const parts = membersOf(json).flatMap(([key, value]): Expression[] => {
    const at = [...pointer, key];
    if (key === or && Array.isArray(value))
      return value.length > 0 ? [apply("or", ...each(value, at))] : [];
    if (key === and || key === or) return [readFilter(context, resource, value, at, path)];
    if (key === not) return [apply("not", readFilter(context, resource, value, at, path))];

    const field = publicField(context, resource, key, at);
    if (!isValueField(field)) {
      const hop =
        hopAlong(context.project, resource, field, path) ??
        malformed(`What \`${key}\` leads to is not known.`, at);
      return [readFilter(context, hop.to, value, at, [...path, hop])];
    }
    const subject = inputField(resource, field, path);
    if (!isObject(value))
      return [condition(context, subject, field, context.names.keyword("eq"), value, at)];
    return membersOf(value).map(([word, operand]) =>
      condition(context, subject, field, word, operand, [...at, word]),
    );
  });
  return apply("and", ...parts);
}

function invalidSort(message: string, pointer: Pointer): never {
  refuse("invalid_sort", message, { path: ["sort"], pointer });
}

/** One key such as `-author.name`. The prefixes `++` and `--` move nulls to the other end. */
function readSortKey(context: Context, root: Resource, text: string, pointer: Pointer): SortKey {
  const prefix = /^(\+\+?|--?)?/.exec(text)?.[0] ?? "";
  const names = text.slice(prefix.length).split(".", 20);
  const path: Hop[] = [];
  for (const [step, name] of names.entries()) {
    const resource = path.at(-1)?.to ?? root;
    const field = publicField(context, resource, name, pointer);
    if (isValueField(field) && step === names.length - 1)
      return {
        by: inputField(resource, field, path),
        descending: prefix.startsWith("-"),
        nullsFirst: prefix === "-" || prefix === "++",
      };
    const hop = hopAlong(context.project, resource, field, path);
    if (!hop || hop.relationship.many) break;
    path.push(hop);
  }
  return invalidSort(`\`${text}\` does not lead to one value to sort by.`, pointer);
}

/** Reads `"-dueOn,number"`, or a list of such strings. */
export function readSort(context: Context, root: Resource, json: Json): SortKey[] {
  return (Array.isArray(json) ? json : [json]).flatMap((item, index) => {
    const pointer = Array.isArray(json) ? ["sort", index] : ["sort"];
    if (typeof item !== "string")
      invalidSort("`sort` is a string of field names, or a list of them.", pointer);
    const keys = item.split(",").map((key) => key.trim());
    return keys.filter((key) => key !== "").map((key) => readSortKey(context, root, key, pointer));
  });
}
