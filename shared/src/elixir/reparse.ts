import type { Parse, Parsed } from "./parser";
import { shifted } from "./shift";
import type { Call, Node } from "./syntax";

/** The stretch in which two texts differ: where it starts, and where it ends in each. */
export function difference(
  old: string,
  now: string,
): { start: number; oldEnd: number; newEnd: number } {
  let [start, oldEnd, newEnd] = [0, old.length, now.length];
  while (start < oldEnd && start < newEnd && old.charCodeAt(start) === now.charCodeAt(start))
    start++;
  while (
    oldEnd > start &&
    newEnd > start &&
    old.charCodeAt(oldEnd - 1) === now.charCodeAt(newEnd - 1)
  ) {
    oldEnd--;
    newEnd--;
  }
  return { start, oldEnd, newEnd };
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
