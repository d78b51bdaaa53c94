import { unique } from "../collections";
import { childrenOf, extentOf, type Call, type List, type Node } from "../elixir/syntax";
import type { SourceText } from "./source-text";
import { INDENT } from "./write";

/** The innermost statement that holds an offset, and the statements around it in its block. */
export function statementAt(
  source: SourceText,
  offset: number,
): { path: Node[]; siblings: Node[] } {
  const path = source.pathTo(offset);
  let found = { path, siblings: source.body };
  path.forEach((node, index) => {
    const inner = path[index + 1];
    const siblings =
      node.kind === "call" && hasEnd(source, node)
        ? Object.values(node.blocks ?? {}).find((b) => inner && b?.includes(inner))
        : undefined;
    if (siblings) found = { path: path.slice(index + 1), siblings };
  });
  return found;
}

/** Whether a call's block is written with `do … end` rather than as `do:`. */
export function hasEnd(source: SourceText, call: Call): boolean {
  const last = Object.values(call.blocks ?? {})
    .flatMap((block) => block ?? [])
    .at(-1);
  return (
    !!call.blocks &&
    source.slice(call.at).endsWith("end") &&
    (!last || extentOf(last).end < call.at.end)
  );
}

/**
 * Lays out the text that was written, the way `mix format` does. Each pass breaks every long line once, so
 * the number of parses follows the depth of the nesting, and not the number of lines.
 */
export function reflow(source: SourceText): void {
  const stretches = source.written.splice(0).map((place) => {
    const { start, end } = place();
    return {
      first: source.track(source.lineStart(start)),
      last: source.track(Math.max(start, end - 1)),
    };
  });
  const lineStarts = () =>
    unique(
      stretches.flatMap(({ first, last }) => {
        const starts: number[] = [];
        const end = Math.min(last() + 1, source.text.length);
        for (let line = first(); line < end; line = source.nextLineStart(line)) starts.push(line);
        return starts;
      }),
    );
  const onEachLine = (edit: (source: SourceText, lineStart: number) => void) =>
    source.together(() => lineStarts().forEach((line) => edit(source, line)));
  while (onEachLine(breakLine));
  onEachLine(padStatement);
}

/** Breaks the outermost node that can be broken, if the line is too long. */
function breakLine(source: SourceText, lineStart: number): void {
  const lineEnd = source.lineEnd(lineStart);
  const [statement] = statementAt(source, lineStart + source.indentAt(lineStart).length).path;
  if (!statement) return;
  const code = source.text.slice(lineStart, Math.min(lineEnd, statement.at.end));
  if (code.length <= source.lineLength) return;

  const queue: { node: Node; parent?: Node }[] = [{ node: statement }];
  for (const { node, parent } of queue) {
    if (node.at.end <= lineStart || node.at.start >= lineEnd) continue;
    if (node.at.start >= lineStart && breakNode(source, node, parent)) return;
    for (const child of childrenOf(node).toReversed()) queue.push({ node: child, parent: node });
  }
}

/** Returns whether the node was broken. */
function breakNode(source: SourceText, node: Node, parent: Node | undefined): boolean {
  if (node.kind === "call") return breakCall(source, node);
  if (node.kind === "list") return node.style === "brackets" && breakList(source, node, parent);
  if (node.kind === "pair") return breakPair(source, node);
  if (node.kind !== "tuple" || node.items.length < 2 || source.isMultiLine(node.at)) return false;
  splitItems(source, node.items, `${source.alignedWith(node.at.start)} `);
  return true;
}

/** Puts each item after the first on a line of its own. */
function splitItems(source: SourceText, items: Node[], indent: string): void {
  for (const item of items.slice(1).toReversed()) breakBefore(source, extentOf(item).start, indent);
}

function breakBefore(source: SourceText, offset: number, indent: string): void {
  const spaces = /[ \t]*$/.exec(source.text.slice(source.lineStart(offset), offset))?.[0] ?? "";
  source.replace(offset - spaces.length, offset, `\n${indent}`);
}

function breakCall(source: SourceText, call: Call): boolean {
  const indent = source.indentAt(call.at.start);
  const [body] = call.blocks?.do ?? [];
  if (body && !hasEnd(source, call)) {
    const keyword = source.text.lastIndexOf("do:", body.at.start);
    if (source.leadsLine(keyword)) return false;
    breakBefore(source, keyword, indent + INDENT);
    return true;
  }

  const keywords = call.args.at(-1);
  if (keywords?.kind !== "list" || keywords.style !== "bare") return false;
  const { items, at } = keywords;
  if (source.isMultiLine({ start: call.at.start, end: items.at(-1)?.at.start ?? at.end }))
    return false;
  if (!call.parens && call.args.length === 1) {
    splitItems(source, items, source.alignedWith(at.start));
    return items.length > 1;
  }
  if (call.parens) breakBefore(source, source.text.indexOf(")", at.end), indent);
  splitItems(source, items, indent + INDENT);
  breakBefore(source, at.start, indent + INDENT);
  return true;
}

function breakList(source: SourceText, list: List, parent: Node | undefined): boolean {
  const [first] = list.items;
  if (!first || source.isMultiLine(list.at)) return false;
  const base =
    parent?.kind === "pair" ? source.alignedWith(parent.at.start) : source.indentAt(list.at.start);
  breakBefore(source, list.at.end - 1, base);
  splitItems(source, list.items, base + INDENT);
  breakBefore(source, extentOf(first).start, base + INDENT);
  return true;
}

function breakPair(source: SourceText, { value, at }: Node & { kind: "pair" }): boolean {
  const { start } = extentOf(value);
  if (!["string", "atom", "alias"].includes(value.kind) || source.leadsLine(start)) return false;
  breakBefore(source, start, source.alignedWith(at.start) + INDENT);
  return true;
}

/** A call without parentheses that is down to one keyword goes back on one line, if it fits there. */
export function rejoin(source: SourceText, offset: number): void {
  const [call] = statementAt(source, offset).path;
  const keywords = call?.kind === "call" && !call.parens ? call.args.at(-1) : undefined;
  if (keywords?.kind !== "list" || keywords.style !== "bare" || keywords.items.length > 1) return;
  const { start, end } = keywords.at;
  const previousEnd = source.text.slice(0, start).trimEnd().length;
  const width = previousEnd - source.lineStart(previousEnd) + 1 + end - start;
  if (
    source.leadsLine(start) &&
    !source.isMultiLine(keywords.at) &&
    source.text[previousEnd - 1] === "," &&
    width <= source.lineLength
  )
    source.replace(previousEnd, start, " ");
}

/** The formatter sets a statement of several lines apart with blank lines. */
function padStatement(source: SourceText, lineStart: number): void {
  const { path, siblings } = statementAt(source, lineStart + source.indentAt(lineStart).length);
  const [statement] = path;
  if (!statement) return;
  const index = siblings.indexOf(statement);
  for (const [before, after] of [
    [statement, siblings[index + 1]],
    [siblings[index - 1], statement],
  ]) {
    if (!before || !after || ![before, after].some((node) => wantsRoom(source, node))) continue;
    const between = source.text.slice(before.at.end, after.at.start);
    if (between.includes("\n") && !/\n[ \t]*\r?\n/.test(between))
      source.insert(source.nextLineStart(before.at.end), "\n");
  }
}

function wantsRoom(source: SourceText, node: Node): boolean {
  return (node.kind === "call" || node.kind === "list") && source.isMultiLine(node.at);
}
