import type { Span } from "../elixir/span";
import { comparedQueryBy, queryBy } from "../memo";
import type { Origin, Snippet } from "./generator";

/** Where each place of one piece of the model is in another. */
export type Moves = Map<Span, Span>;

type Part = Record<string, unknown>;

const isPart = (value: unknown): value is Part => typeof value === "object" && value !== null;

/** Whether two pieces of the model differ in nothing but where they are written. */
function onlyMoved(old: unknown, now: unknown, moves: Moves): boolean {
  if (old === now) return true;
  if (!isPart(old) || !isPart(now)) return false;
  if (Array.isArray(old))
    return (
      Array.isArray(now) &&
      old.length === now.length &&
      old.every((item, index) => onlyMoved(item, now[index], moves))
    );
  if (typeof old.start === "number") {
    moves.set(old as unknown as Span, now as unknown as Span);
    return true;
  }
  // Code is not generated from, and its scope leads back to the whole module.
  if (old.kind === "function" || old.kind === "quoted") return old.kind === now.kind;
  for (const key in old) if (!onlyMoved(old[key], now[key], moves)) return false;
  for (const key in now) if (!(key in old)) return false;
  return true;
}

function movedOrigin(origin: Origin, moves: Moves): Origin {
  const nameAt = moves.get(origin.nameAt);
  if (!nameAt) return origin;
  const at = moves.get(origin.at);
  if (at) return { at, nameAt };
  // A member of a map or union has no place in the model: it reaches from its name to its options' end.
  for (const [old, { end }] of moves)
    if (old.end === origin.at.end && old.file === origin.at.file)
      return { at: { file: nameAt.file, start: nameAt.start, end }, nameAt };
  return { at: nameAt, nameAt };
}

export function movedSnippet(snippet: Snippet, moves: Moves): Snippet {
  if (moves.size === 0) return snippet;
  const marks = snippet.marks.map(({ start, end, origin }) => ({
    start,
    end,
    origin: movedOrigin(origin, moves),
  }));
  return { text: snippet.text, marks };
}

/** Writes each piece of a resource by itself. One that an edit has only moved is not written again. */
export function keptWhileMoved<Piece extends object, Written>(
  piecesOf: (resource: string) => Piece[],
  write: (piece: Piece) => Written,
): (resource: string) => { piece: Piece; written: Written; moves: Moves }[] {
  const pieces = queryBy(piecesOf);
  const movesTo = new WeakMap<Piece, Moves>();
  const lastChanged = comparedQueryBy(
    (key) => {
      const [resource = "", index] = key.split(" ");
      return pieces(resource)[Number(index)];
    },
    (old, now) => {
      const moves: Moves = new Map();
      if (now) movesTo.set(now, moves);
      return onlyMoved(old, now, moves);
    },
  );
  const kept = queryBy((key) => {
    const from = lastChanged(key);
    return from && { from, written: write(from) };
  });

  return (resource) =>
    pieces(resource).flatMap((piece, index) => {
      const old = kept(`${resource} ${index}`);
      const moves = old?.from === piece ? undefined : movesTo.get(piece);
      return old ? { piece, written: old.written, moves: moves ?? new Map() } : [];
    });
}
