import type { JsonObject, Pointer } from "./json";

/** An error as the client gets it. `fields` and `path` are in client names. */
export interface RpcError {
  type: string;
  message: string;
  shortMessage: string;
  vars: JsonObject;
  fields: string[];
  path: Pointer;
  details?: JsonObject | undefined;
  /** A handler chose the error's type, so no dialect replaces it. */
  isFromHandler?: boolean;
}

/** An error, and the part of the request that caused it. */
export interface Fault extends RpcError {
  pointer: Pointer;
}

export function problem(type: string, message: string, details: Partial<Fault> = {}): Fault {
  const shortMessage = type.replaceAll("_", " ").replace(/^./, (first) => first.toUpperCase());
  return { type, message, shortMessage, vars: {}, fields: [], path: [], pointer: [], ...details };
}

/** An error about one field. `trail` is the path from the input to the field, in client names and list indexes. */
export function fieldProblem(
  type: string,
  message: string,
  trail: Pointer,
  details: Partial<Fault> = {},
): Fault {
  const last = trail.findLastIndex((step) => typeof step === "string");
  const field = String(trail[last] ?? "");
  return problem(type, message, {
    fields: field ? [field] : [],
    path: trail.filter((_, index) => index !== last),
    pointer: ["input", ...trail],
    ...details,
    vars: { ...details.vars, field },
  });
}

export function required(trail: Pointer): Fault {
  return fieldProblem("required", "is required", trail, { shortMessage: "Required field" });
}

/** Ends a request with errors for the client. */
export class Refusal extends Error {
  constructor(readonly problems: Fault[]) {
    super(problems[0]?.message);
  }
}

export function refuse(...args: Parameters<typeof problem>): never {
  throw new Refusal([problem(...args)]);
}

export function notFound(): never {
  refuse("not_found", "There is no such record.");
}

export function refuseAny(problems: Fault[]): void {
  if (problems.length > 0) throw new Refusal(problems);
}

/** Thrown for code that only Elixir can run. The catcher notes the code as skipped. */
export class NeedsElixir extends Error {}

/** An error as a sentence, for a reader who does not see its `fields` and `vars`. */
export function describeProblem({ message, vars, fields }: RpcError): string {
  const text = message.replace(/%\{(\w+)\}/g, (placeholder, name: string) => {
    const value = Object.hasOwn(vars, name) ? vars[name] : undefined;
    return value === undefined || typeof value === "object" ? placeholder : String(value);
  });
  return /^[a-z]/.test(text) && fields.length > 0 ? `\`${fields.join("`, `")}\` ${text}.` : text;
}
