import { printParseErrorCode, visit } from "jsonc-parser";

/** An integer that a double cannot hold is a `bigint`. */
export type Json = null | boolean | number | bigint | string | Json[] | JsonObject;

export interface JsonObject {
  [key: string]: Json | undefined;
}

/** A place in a JSON document. */
export type Pointer = (string | number)[];

export const MAX_DEPTH = 64;

export class JsonError extends Error {
  constructor(
    message: string,
    readonly offset: number,
  ) {
    super(message);
  }
}

/** An object without a prototype, so that `__proto__` and `constructor` are keys like any other. */
export function dictionary<T>(entries: Iterable<readonly [string, T]> = []): Record<string, T> {
  // `Object.create(null)` would give a hash table, several times the size of this.
  return Object.setPrototypeOf(Object.fromEntries(entries), null) as Record<string, T>;
}

export function isObject(json: Json | undefined): json is JsonObject {
  return typeof json === "object" && json !== null && !Array.isArray(json);
}

export function membersOf(object: JsonObject): [string, Json][] {
  return Object.entries(object).map(([key, value]) => [key, value ?? null]);
}

export function valueAt(json: Json | undefined, pointer: Pointer): Json | undefined {
  return pointer.reduce(
    (at, step) => (Array.isArray(at) ? at[Number(step)] : isObject(at) ? at[step] : undefined),
    json,
  );
}

/** Throws a `JsonError`. JSON that is `handwritten` may have comments and trailing commas, but no key twice. */
export function parseJson(text: string, { handwritten = false } = {}): Json {
  const roots: Json[] = [];
  const open: (Json[] | JsonObject)[] = [roots];
  let key = "";
  const add = (value: Json) => {
    const parent = open.at(-1) ?? roots;
    if (Array.isArray(parent)) parent.push(value);
    else parent[key] = value;
  };
  const enter = (container: Json[] | JsonObject, offset: number) => {
    add(container);
    if (open.push(container) > MAX_DEPTH + 1)
      throw new JsonError(`The JSON is nested more than ${MAX_DEPTH} levels deep.`, offset);
  };
  visit(
    text,
    {
      onObjectBegin: (offset) => enter(dictionary<Json>(), offset),
      onArrayBegin: (offset) => enter([], offset),
      onObjectEnd: () => void open.pop(),
      onArrayEnd: () => void open.pop(),
      onObjectProperty(name, offset, _length, line) {
        if (handwritten && name in (open.at(-1) ?? {}))
          throw new JsonError(
            `The key ${JSON.stringify(name)} appears a second time on line ${line + 1}.`,
            offset,
          );
        key = name;
      },
      onLiteralValue(value: Json, offset, length) {
        const isInexact = typeof value === "number" && !(Math.abs(value) < 2 ** 53);
        const digits = isInexact ? text.slice(offset, offset + length) : "";
        if (isInexact && !Number.isFinite(value))
          throw new JsonError("A number in the JSON is too large.", offset);
        add(/^-?\d+$/.test(digits) ? BigInt(digits) : value);
      },
      onError(code, offset, _length, line, column) {
        const problem = printParseErrorCode(code)
          .replace(/\B[A-Z]/g, " $&")
          .toLowerCase();
        const place = `line ${line + 1}, column ${column + 1}`;
        throw new JsonError(`The JSON is malformed at ${place}: ${problem}.`, offset);
      },
    },
    { disallowComments: !handwritten, allowTrailingComma: handwritten },
  );
  return roots[0] ?? null;
}

/** With `indent`, a short list of plain values stays on one line. */
export function stringifyJson(json: Json, indent?: string, margin = "\n"): string {
  if (typeof json === "bigint") return String(json);
  if (typeof json !== "object" || json === null) return JSON.stringify(json);
  const inner = margin + (indent ?? "");
  const parts = Array.isArray(json)
    ? json.map((item) => stringifyJson(item, indent, inner))
    : membersOf(json).map(
        ([key, value]) =>
          `${JSON.stringify(key)}:${indent ? " " : ""}${stringifyJson(value, indent, inner)}`,
      );
  const [start, end] = Array.isArray(json) ? ["[", "]"] : ["{", "}"];
  if (!indent || parts.length === 0) return start + parts.join(",") + end;
  const line = Array.isArray(json) && parts.length < 20 ? parts.join(", ") : "\n";
  if (!line.includes("\n") && line.length < 70) return start + line + end;
  return start + inner + parts.join(`,${inner}`) + margin + end;
}

/** Converts a JavaScript value as `JSON.stringify` would, except that a `bigint` is kept. */
export function fromJavaScript(value: unknown, depth = 0): Json {
  if (depth > MAX_DEPTH) throw new Error(`The value is nested more than ${MAX_DEPTH} levels deep.`);
  if (typeof value === "number") return Number.isFinite(value) ? value : null;
  if (typeof value === "string" || typeof value === "boolean" || typeof value === "bigint")
    return value;
  if (typeof value !== "object" || value === null) return null;
  if (value instanceof Date) return value.toISOString();
  if (Array.isArray(value)) return value.map((item) => fromJavaScript(item, depth + 1));
  return dictionary(
    Object.entries(value)
      .filter(([, member]) => member !== undefined)
      .map(([key, member]) => [key, fromJavaScript(member, depth + 1)]),
  );
}
