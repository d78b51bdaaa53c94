import { noteArgument, noteSubject, withAction, type AshCall } from "./ash-arguments";
import { ashFunction } from "./ash-functions";
import { pairsIn, type Argument, type CodeScope, type Reader } from "./reader";
import { asKind, listOf, ok, OTHER, type Value } from "./value";

function resultOf(kind: string, subject: Value | undefined, held?: Value): Value | undefined {
  if (kind.endsWith("!")) return ok(resultOf(kind.slice(0, -1), subject));
  if (kind === "record" || kind === "query" || kind === "changeset") return asKind(subject, kind);
  if (kind === "records") return listOf(asKind(subject, "record"));
  return { same: subject, held, other: OTHER }[kind];
}

/** Whether a function's arguments are an expression, in which bare words are fields. */
export function takesExpression(module: string, name: string): boolean {
  return ashFunction(module, name)?.parameters[1]?.kind === "expression";
}

/** Reads a call to one of Ash's functions. Returns nothing for a function that is not listed. */
export function readAshCall(
  reader: Reader,
  module: string,
  name: string,
  args: Argument[],
  scope: CodeScope,
): { value: Value | undefined } | undefined {
  const signature = ashFunction(module, name);
  if (!signature) return undefined;
  const given = signature.parameters.flatMap((parameter, index) => {
    const argument = args[index];
    return argument ? [{ ...parameter, argument }] : [];
  });
  const first = given.find(({ kind }) => kind === "subject")?.argument;
  const last = args.length > 1 ? args.at(-1)?.node : undefined;
  const byOption = pairsIn(last?.kind === "list" ? last : undefined).find(
    ({ key }) => key.name === "action",
  );
  // A helper of a change module is given the same changeset as its callback.
  const home =
    !first?.value && scope.home && module !== "Ash"
      ? { ...scope.home, doubt: "atHome" as const }
      : undefined;
  const call: AshCall = { reader, scope, subject: undefined };
  call.subject = withAction(reader, (first && noteSubject(call, first)) ?? home, byOption?.value);
  // The action says what the params mean, and `bulk_create` takes the params first.
  for (const { kind, argument } of given) if (kind === "action") noteArgument(call, kind, argument);
  const { subject } = call;

  let held: Value | undefined;
  for (const { kind, detail = "unknown", argument } of given)
    if (kind === "hook") reader.apply(argument.node, [subject, resultOf(detail, subject)], scope);
    else if (kind !== "action") held = noteArgument(call, kind, argument) ?? held;

  const result = name.endsWith("!") ? signature.result.replace("!", "") : signature.result;
  const value =
    result === "related"
      ? call.subject
      : resultOf(result, result.startsWith("same") ? first?.value : subject, held);
  return { value: name.startsWith("fetch_") ? ok(value) : value };
}
