import { keySource } from "../elixir/quoted-text";
import type { NewStatement, Written } from "./change";

export const INDENT = "  ";

function entriesSource(entries: [string, Written][]): string {
  return entries.map(([key, value]) => `${keySource(key)} ${valueSource(value)}`).join(", ");
}

export function valueSource(value: Written): string {
  return typeof value === "string" ? value : `[${entriesSource(value.keywords)}]`;
}

/** A statement with each call on one line. `reflow` breaks the lines that are too long. */
export function statementSource(
  { name, args, body }: NewStatement,
  parens: boolean,
  indent: string,
): string {
  const list = args
    .map((arg, i) =>
      typeof arg !== "string" && i === args.length - 1
        ? entriesSource(arg.keywords)
        : valueSource(arg),
    )
    .join(", ");
  if (!body?.length) return parens ? `${name}(${list})` : `${name} ${list}`;
  const inner = indent + INDENT;
  const separator = body.some((statement) => statement.body?.length) ? "\n\n" : "\n";
  const lines = body.map((statement) => inner + statementSource(statement, parens, inner));
  return `${name}${list && ` ${list}`} do\n${lines.join(separator)}\n${indent}end`;
}
