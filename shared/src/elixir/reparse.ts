import type { Parse, Parsed } from "./parser";
import { shifted } from "./shift";
import type { Call, Node } from "./syntax";

/** How far two texts agree. Comparing whole stretches is many times faster than each character. */
function longest(most: number, agree: (from: number, to: number) => boolean): number {
  let length = 0;
  for (let step = 2 ** Math.ceil(Math.log2(most)); step >= 1; step /= 2)
    if (length + step <= most && agree(length, length + step)) length += step;
  return length;
}

/** The stretch in which two texts differ: where it starts, and where it ends in each. */
export function difference(
  old: string,
  now: string,
): { start: number; oldEnd: number; newEnd: number } {
  const most = Math.min(old.length, now.length);
  const start = longest(most, (from, to) => old.slice(from, to) === now.slice(from, to));
  const tail = (text: string, from: number, to: number) =>
    text.slice(text.length - to, text.length - from);
  const end = longest(most - start, (from, to) => tail(old, from, to) === tail(now, from, to));
  return { start, oldEnd: old.length - end, newEnd: now.length - end };
}

/**
 * Parses a text that differs by one edit from another, which parsed. Only the smallest statement around
 * the edit is parsed again. A call that has its lines to itself means the same alone as in its block.
 */
export function reparse(
  parse: Parse,
  file: string,
  old: { text: string; body: Node[] },
  text: string,
): Parsed {
  const { start, oldEnd, newEnd } = difference(old.text, text);
  const growth = newEnd - oldEnd;

  function alone({ at, nameAt, name }: Call): Node | undefined {
    const lineStart = text.lastIndexOf("\n", at.start) + 1;
    const hasOwnLines =
      !text.slice(lineStart, at.start).trim() && /^\r?\n/.test(old.text.slice(at.end, at.end + 2));
    if (!hasOwnLines || start <= nameAt.end) return undefined;
    const { body, problem } = parse(file, `${text.slice(lineStart, at.end + growth)}\n`);
    const [statement, another] = shifted(body, lineStart);
    const isSame =
      statement?.kind === "call" &&
      statement.name === name &&
      statement.at.start === at.start &&
      statement.at.end === at.end + growth;
    return isSame && !problem && !another ? statement : undefined;
  }

  function inside(call: Call): Node | undefined {
    const { do: body, ...others } = call.blocks ?? {};
    const hasEnd =
      (body?.at(-1)?.at.end ?? Infinity) < call.at.end && old.text.endsWith("end", call.at.end);
    const edited = body && hasEnd && Object.keys(others).length === 0 ? among(body) : undefined;
    return (
      edited && { ...call, blocks: { do: edited }, at: { ...call.at, end: call.at.end + growth } }
    );
  }

  function among(
    statements: Node[],
    again = (call: Call) => inside(call) ?? alone(call),
  ): Node[] | undefined {
    const index = statements.findIndex(({ at }) => at.start < start && oldEnd <= at.end);
    const holder = statements[index];
    const edited = holder?.kind === "call" ? again(holder) : undefined;
    return (
      edited &&
      statements.slice(0, index).concat(edited, shifted(statements.slice(index + 1), growth))
    );
  }

  // A whole module alone is hardly less than the file.
  const body = among(old.body, inside);
  return body ? { body, problem: undefined } : parse(file, text);
}
