import type { Span } from "../elixir/span";
import { isNil, textOf, type Term } from "../elixir/term";
import type { Member } from "../introspection/shape";
import type { Field } from "../model/model";
import { code } from "../prose";

interface DetailProblem {
  type:
    "unknown_field" | "invalid_calculation_args" | "invalid_field_format" | "invalid_query_opts";
  message: string;
}

/** The value of a key such as `args`. The keys are single words, so a formatter changes at most their case. */
function valueIn(detail: Term & { kind: "map" }, key: string): Term | undefined {
  const entry = detail.items.find(
    (item) => item.kind === "tuple" && textOf(item.items[0])?.toLowerCase() === key,
  );
  const found = entry?.kind === "tuple" ? entry.items[1] : undefined;
  return isNil(found) ? undefined : found;
}

type CalculationCall = { args: Term | undefined; fields: Term | undefined };

/** The `%{args: …, fields: …}` form. */
export function argumentsAndFields(detail: Term | undefined): CalculationCall | undefined {
  if (detail?.kind !== "map") return undefined;
  const call = { args: valueIn(detail, "args"), fields: valueIn(detail, "fields") };
  return (call.args ?? call.fields) && call;
}

export function argumentProblem(
  declared: Field | Member,
  { name, detail }: { name: string; detail: Term | undefined },
  call: CalculationCall | undefined,
): DetailProblem | undefined {
  const wanted = "arguments" in declared ? declared.arguments : undefined;
  const given = call?.args?.kind === "map" ? call.args.items.length : 0;
  if (!wanted)
    return (
      call && {
        type: "unknown_field",
        message: `\`${name}\` is not a calculation, so it takes no arguments.`,
      }
    );
  if (wanted.length === 0)
    return given > 0
      ? { type: "invalid_calculation_args", message: `\`${name}\` takes no arguments.` }
      : undefined;
  if (call?.args && (given > 0 || wanted.every(({ allowNil }) => allowNil))) return undefined;
  return {
    type: detail ? "invalid_calculation_args" : "invalid_field_format",
    message: `\`${name}\` needs \`args\`: it takes ${wanted.map((argument) => code(argument.name)).join(", ")}.`,
  };
}

export interface QueryOptions {
  at: Span;
  given: Map<string, Term>;
}

/**
 * The `%{fields: …, page: …}` form. A union may have a member called `page`, so other fields also
 * need `fields`.
 */
export function queryOptions(
  declared: Field | Member,
  detail: Term | undefined,
): QueryOptions | undefined {
  if (detail?.kind !== "map") return undefined;
  const given = ["page", "filter", "sort", "limit", "offset"].flatMap((key) => {
    const value = valueIn(detail, key);
    return value ? [[key, value] as const] : [];
  });
  const isQuery = "relation" in declared || (given.length > 0 && valueIn(detail, "fields"));
  return isQuery ? { at: detail.at, given: new Map(given) } : undefined;
}

export function optionsProblem(
  declared: Field | Member,
  name: string,
  { given }: QueryOptions,
  call: CalculationCall | undefined,
): DetailProblem | undefined {
  const why = !("relation" in declared && declared.many)
    ? "is not a to-many relationship, so it takes no options"
    : call?.args
      ? "is not a calculation, so it takes no arguments"
      : given.has("page") &&
        (given.has("limit") || given.has("offset")) &&
        "takes either `page`, or `limit` and `offset`";
  return why ? { type: "invalid_query_opts", message: `\`${name}\` ${why}.` } : undefined;
}
