import { extentOf, isLocalCall, type Call, type Node } from "../elixir/syntax";
import type { NewStatement, Written } from "./change";
import { appendItems, entrySource, writeAt } from "./lists";
import { hasEnd } from "./reflow";
import type { SourceText } from "./source-text";
import { INDENT, statementSource, valueSource } from "./write";

const NOT_DSL = ["def", "defp", "defmacro", "defmodule", "use", "alias", "import", "require"];

/** Whether the DSL statements nearest to a block are written with parentheses. */
function usesParens(source: SourceText, block: Call): boolean {
  const statementsIn = (node: Node): Call[] => {
    if (node.kind !== "call") return [];
    if (node.blocks?.do) return node.blocks.do.flatMap(statementsIn);
    return NOT_DSL.includes(node.name) ? [] : [node];
  };
  const around = source.pathTo(block.at.start).toReversed();
  const nearest = around.map(statementsIn).find((calls) => calls.length > 0) ?? [];
  return nearest.filter((call) => call.parens).length * 2 > nearest.length;
}

/** Whether a call has a `do … end` block with `end` on a line of its own. */
export function hasOpenBlock(source: SourceText, call: Call): boolean {
  return hasEnd(source, call) && source.leadsLine(call.at.end - "end".length);
}

/** Gives a call an open block, and returns the call as it is parsed afterwards. */
function openBlock(source: SourceText, call: Call): Call {
  if (hasOpenBlock(source, call)) return call;
  const indent = source.indentAt(call.at.start);
  const args = call.args.map((arg) => source.slice(extentOf(arg))).join(", ");
  const lines = (call.blocks?.do ?? []).map(
    (node) => `${indent}${INDENT}${source.slice(extentOf(node))}\n`,
  );
  source.replace(
    call.at.start,
    call.at.end,
    `${call.name}${args && ` ${args}`} do\n${lines.join("")}${indent}end`,
  );
  return source.pathTo(call.at.start).findLast((node) => node.kind === "call") ?? call;
}

function indentInside(source: SourceText, block: Call): string {
  const [first] = block.blocks?.do ?? [];
  return first ? source.indentAt(first.at.start) : source.indentAt(block.at.start) + INDENT;
}

function appendLines(
  source: SourceText,
  call: Call,
  write: (indent: string) => string,
  setApart = false,
): void {
  const block = openBlock(source, call);
  const indent = indentInside(source, block);
  const end = source.lineStart(block.at.end);
  const needsGap = setApart && !!block.blocks?.do?.length && source.lineAt(end - 1).trim() !== "";
  writeAt(source, end, `${needsGap ? "\n" : ""}${indent}${write(indent)}\n`);
}

export function addStatement(source: SourceText, call: Call, statement: NewStatement): void {
  const parens = usesParens(source, call);
  appendLines(source, call, (indent) => statementSource(statement, parens, indent));
}

export function addOption(source: SourceText, call: Call, name: string, value: Written): void {
  const last = call.args.at(-1);
  if (call.blocks || !last) return addStatement(source, call, { name, args: [value] });
  const isKeywords =
    last.kind === "list" && call.args.length > 1 && last.items.some(({ kind }) => kind === "pair");
  if (isKeywords) appendItems(source, last, [entrySource(last, name, value)]);
  else writeAt(source, extentOf(last).end, `, ${entrySource(undefined, name, value)}`);
}

export function functionSource(name: string, value: Written): string {
  return `def ${name}, do: ${valueSource(value)}`;
}

export function addFunction(source: SourceText, module: Call, name: string, value: Written): void {
  appendLines(source, module, () => functionSource(name, value), true);
}

/** The start of the line on which a statement begins, or the first of the comments right above it. */
export function startWithComments(source: SourceText, node: Node): number {
  let start = source.lineStart(node.at.start);
  while (start > 0 && /^\s*#/.test(source.lineAt(start - 1))) start = source.lineStart(start - 1);
  return start;
}

export function addSection(source: SourceText, module: Call, section: NewStatement): void {
  const parens = usesParens(source, module);
  const statements = module.blocks?.do ?? [];
  const afterUse = statements.slice(statements.findIndex((node) => isLocalCall(node, "use")) + 1);
  const next = afterUse.find(
    (node) => node.kind === "call" && node.blocks && !NOT_DSL.includes(node.name),
  );
  if (!next)
    return appendLines(source, module, (indent) => statementSource(section, parens, indent), true);

  const indent = source.indentAt(next.at.start);
  const start = startWithComments(source, next);
  const gap = source.lineAt(start - 1).trim() === "" ? "" : "\n";
  writeAt(source, start, `${gap}${indent}${statementSource(section, parens, indent)}\n\n`);
}
