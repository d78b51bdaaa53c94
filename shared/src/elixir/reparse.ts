import type { Parsed, ParseText } from "./parser";
import type { Span } from "./span";
import { extentOf, type Call, type Node } from "./syntax";

/** The stretch in which two texts differ: where it starts, and where it ends in each. */
interface Difference {
  start: number;
  oldEnd: number;
  newEnd: number;
}

export function difference(old: string, now: string): Difference {
  let [start, oldEnd, newEnd] = [0, old.length, now.length];
  while (start < Math.min(oldEnd, newEnd) && old[start] === now[start]) start++;
  while (start < Math.min(oldEnd, newEnd) && old[oldEnd - 1] === now[newEnd - 1]) {
    oldEnd--;
    newEnd--;
  }
  return { start, oldEnd, newEnd };
}

/** A version of a file that parsed without a problem. */
interface Version {
  text: string;
  body: Node[];
}

const lineStartOf = (text: string, offset: number) => text.lastIndexOf("\n", offset) + 1;

/**
 * The innermost statement whose arguments or block hold an edit, such as `attribute :title, :string`. The
 * statement has lines of its own in a `do … end` block, so the text around it has no bearing on how it parses.
 */
function statementAround(statements: Node[], text: string, edit: Difference): Call | undefined {
  const call = statements.find(({ at }) => at.start < edit.start && edit.oldEnd <= at.end);
  if (call?.kind !== "call" || call.receiver || edit.start <= call.nameAt.end) return undefined;
  const { start, end } = call.at;
  const leadsLine = text.slice(lineStartOf(text, start), start).trim() === "";
  if (!leadsLine || !/[\r\n]/.test(text.charAt(end))) return undefined;
  const block = call.blocks?.do ?? [];
  const hasEnd = text.endsWith("end", end) && block.every(({ at }) => at.end < end);
  return (hasEnd && statementAround(block, text, edit)) || call;
}

/** A copy of some syntax in which each offset from `from` on has moved, and one node is replaced. */
function moved<T>(syntax: T, from: number, by: number, replaced?: { old: Node; now: Node }): T {
  const offset = (old: number) => (old < from ? old : old + by);
  function copy(part: unknown): unknown {
    if (typeof part !== "object" || part === null) return part;
    if (part === replaced?.old) return replaced.now;
    if (Array.isArray(part)) return part.map(copy);
    if ("file" in part) {
      const { file, start, end } = part as Span;
      return { file, start: offset(start), end: offset(end) };
    }
    if ("kind" in part && extentOf(part as Node).end < from) return part;
    const members: Record<string, unknown> = { ...part };
    for (const key in members) members[key] = copy(members[key]);
    return members;
  }
  return copy(syntax) as T;
}

function reparse(parse: ParseText, file: string, text: string, old: Version): Parsed {
  const edit = difference(old.text, text);
  const statement = statementAround(old.body, old.text, edit);
  if (!statement) return parse(file, text);
  const growth = edit.newEnd - edit.oldEnd;
  // The indentation comes along, since it tells whether a line has swallowed the next.
  const lineStart = lineStartOf(text, statement.at.start);
  const lines = text.slice(lineStart, statement.at.end + growth);
  const { body, problem } = parse(file, lines);
  const [parsed] = body;
  if (problem || body.length > 1 || parsed?.kind !== "call" || parsed.at.end !== lines.length)
    return parse(file, text);
  const replaced = { old: statement, now: moved(parsed, 0, lineStart) };
  return { body: moved(old.body, statement.at.end, growth, replaced), problem: undefined };
}

/**
 * A parser for the next version of a file. Where an edit stays inside one statement, only that statement
 * is parsed, and the rest of the old syntax is moved. The result equals that of a whole parse.
 */
export function reparser(parse: ParseText, old: Version | undefined): ParseText {
  return old ? (file, text) => reparse(parse, file, text, old) : parse;
}
