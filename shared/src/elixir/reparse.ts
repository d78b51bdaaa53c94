import type { Parsed, ParseText } from "./parser";
import type { Span } from "./span";
import { extentOf, type Call, type Node, type Clause } from "./syntax";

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

/** A copy of some statements in which each offset from `from` on has moved, and one node may be replaced. */
function moved(
  statements: Node[],
  from: number,
  by: number,
  swap?: [old: Node, now: Node],
): Node[] {
  const offset = (old: number) => (old < from ? old : old + by);
  const span = ({ file, start, end }: Span) => ({ file, start: offset(start), end: offset(end) });
  const all = (nodes: Node[]) => nodes.map(one);
  const clause = ({ params, guard, body, at }: Clause): Clause => ({
    kind: "clause",
    params: all(params),
    guard: guard && one(guard),
    body: all(body),
    at: span(at),
  });

  function one(node: Node): Node {
    if (node === swap?.[0]) return swap[1];
    if (extentOf(node).end < from) return node;
    const at = span(node.at);
    const { kind } = node;
    switch (kind) {
      case "atom":
        if (!node.written) return { kind, name: node.name, at };
        return { kind, name: node.name, at, written: span(node.written) };
      case "alias":
      case "variable":
        return { kind, name: node.name, at };
      case "call": {
        const { name, nameAt, parens } = node;
        const [receiver, args] = [node.receiver && one(node.receiver), all(node.args)];
        const blocks: Call["blocks"] = node.blocks && {};
        if (blocks) for (const word in node.blocks) blocks[word] = all(node.blocks[word] ?? []);
        return { kind, name, nameAt: span(nameAt), receiver, args, parens, blocks, at };
      }
      case "list":
        return { kind, items: all(node.items), style: node.style, at };
      case "tuple":
        return { kind, items: all(node.items), at };
      case "map":
        return { kind, struct: node.struct && one(node.struct), items: all(node.items), at };
      case "pair":
        return { kind, key: one(node.key), value: one(node.value), at };
      case "operator":
        return { kind, name: node.name, operands: all(node.operands), at };
      case "interpolation":
        return { kind, into: node.into, parts: all(node.parts), at };
      case "block":
        return { kind, body: all(node.body), at };
      case "fn":
        return { kind, clauses: node.clauses.map(clause), at };
      case "clause":
        return clause(node);
      default:
        return { ...node, at };
    }
  }
  return all(statements);
}

function reparse(parse: ParseText, file: string, text: string, old: Version): Parsed {
  const edit = difference(old.text, text);
  const statement = statementAround(old.body, old.text, edit);
  if (!statement) return parse(file, text);
  const growth = edit.newEnd - edit.oldEnd;
  // The indentation comes along, since it tells whether a line has swallowed the next.
  const lineStart = lineStartOf(text, statement.at.start);
  const end = statement.at.end + growth;
  const { body, problem } = parse(file, text.slice(lineStart, end));
  const [now, second] = moved(body, 0, lineStart);
  if (problem || second || now?.kind !== "call" || now.at.end !== end) return parse(file, text);
  return { body: moved(old.body, statement.at.end, growth, [statement, now]), problem: undefined };
}

/**
 * A parser for the next version of a file. Where an edit stays inside one statement, only that statement
 * is parsed, and the rest of the old syntax is moved. The result equals that of a whole parse.
 */
export function reparser(parse: ParseText, old: Version | undefined): ParseText {
  return old ? (file, text) => reparse(parse, file, text, old) : parse;
}
