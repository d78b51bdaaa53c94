import { atomSource, keySource } from "../elixir/quoted-text";
import { extentOf, type List, type Node } from "../elixir/syntax";
import type { Written } from "./change";
import { rejoin, statementAt } from "./reflow";
import type { SourceText } from "./source-text";
import { valueSource } from "./write";

/** An entry in the form that the list already uses: `key: value` or `{:key, value}`. */
export function entrySource(list: List | undefined, key: string, value: Written): string {
  return list?.items.at(-1)?.kind === "tuple"
    ? `{${atomSource(key)}, ${valueSource(value)}}`
    : `${keySource(key)} ${valueSource(value)}`;
}

export function appendItems(source: SourceText, list: List, items: string[]): void {
  const last = list.items.at(-1);
  if (!last) {
    const closing = list.at.end - 1;
    const indent = `${source.indentAt(closing)}  `;
    if (source.leadsLine(closing) && source.commentsIn(list.at).length > 0)
      return writeAt(source, source.lineStart(closing), `${indent}${items.join(`,\n${indent}`)}\n`);
    return source.write(list.at.start + 1, closing, items.join(", "));
  }

  const { start, end } = extentOf(last);
  if (!source.isMultiLine(list.at) && !(source.leadsLine(start) && list.items.length === 1))
    return writeAt(source, end, `, ${items.join(", ")}`);

  const indent = source.leadsLine(start)
    ? source.indentAt(start)
    : source.alignedWith(extentOf(list.items[0] ?? last).start);
  const lines = items.map((item) => `\n${indent}${item}`).join(",");
  const lineEnd = source.lineEnd(end);
  const rest = /^\s*(,?)\s*(#.*)?$/.exec(source.text.slice(end, lineEnd));
  if (!rest?.[2]) return source.write(end, rest ? lineEnd : end, `,${lines}`);
  // The comma goes before a trailing comment, and the new items after it.
  writeAt(source, lineEnd, lines);
  if (!rest[1]) source.insert(end, ",");
}

export function writeAt(source: SourceText, offset: number, text: string): void {
  source.write(offset, offset, text);
}

/** Removes the list item or statement that holds a stretch of text. An option whose list is left empty goes too. */
export function removeAt(source: SourceText, offset: number, length: number): void {
  const path = statementAt(source, offset).path.filter(({ at }) => at.end - at.start >= length);
  for (let index = path.length - 1; index > 0; index--) {
    const [node, parent] = [path[index], path[index - 1]];
    if (!node || !parent) continue;
    if (parent.kind === "list" && (parent.items.length > 1 || parent.style === "words"))
      return removeItem(source, parent.items, node);
    if (parent.kind === "call" && parent.args.length > 1 && node === parent.args.at(-1))
      return removeItem(source, parent.args, node, parent.parens);
    // The list of a module attribute or a function's result stays, as `[]`.
    if (
      parent.kind === "list" &&
      (path[0]?.kind !== "call" || path[0].name.startsWith("def")) &&
      path[index - 2]?.kind !== "pair"
    )
      return removeKeepingComments(source, parent.at.start + 1, parent.at.end - 1);
  }
  const [statement] = path;
  if (statement) removeStatement(source, statement);
}

function removeItem(source: SourceText, items: Node[], item: Node, closesParens = false): void {
  const index = items.indexOf(item);
  const [previous, next] = [items[index - 1], items[index + 1]];
  const { start, end } = extentOf(item);
  if (next) return removeKeepingComments(source, start, extentOf(next).start);
  if (!previous) return source.replace(start, end, "");
  const until = closesParens ? source.text.indexOf(")", end) : end;
  removeKeepingComments(source, extentOf(previous).end, until);
}

/** Comments inside the removed text move to the lines above it, where the formatter puts them. */
function removeKeepingComments(source: SourceText, start: number, end: number): void {
  const comments = source.commentsIn({ start, end });
  const statement = statementAt(source, start).path[0]?.at.start ?? start;
  const indent = source.indentAt(statement);
  source.replace(start, end, "");
  rejoin(source, statement);
  source.insert(
    source.lineStart(statement),
    comments.map((comment) => `${indent}${comment}\n`).join(""),
  );
}

function removeStatement(source: SourceText, statement: Node): void {
  const { start, end } = statement.at;
  const indent = source.indentAt(start);
  if (!source.leadsLine(start)) return source.replace(start, end, "");
  const comments = source.commentsIn({ start, end: source.lineEnd(end) });
  let [from, to] = [source.lineStart(start), source.nextLineStart(end)];
  if (comments.length === 0) {
    const [above, below] = [source.lineAt(from - 1).trim(), source.lineAt(to).trim()];
    if (above === "" && to === source.text.length) from = source.lineStart(Math.max(0, from - 1));
    else if (below === "" && (above === "" || /\bdo$/.test(above))) to = source.nextLineStart(to);
    else if (above === "" && below === "end") from = source.lineStart(from - 1);
  }
  source.replace(from, to, comments.map((comment) => `${indent}${comment}\n`).join(""));
}
