import type { Span } from "../elixir/span";
import { comparedQueryBy, queryBy } from "../memo";
import type { Origin, Snippet } from "./generator";

/** The places of one piece of the model, and at the same index where each is in another. */
export interface Moves {
  from: Span[];
  to: Span[];
}

const noMoves = (): Moves => ({ from: [], to: [] });

type Part = Record<string, unknown>;

const isPart = (value: unknown): value is Part => typeof value === "object" && value !== null;

/** Whether two pieces of the model differ in nothing but where they are written. */
function onlyMoved(old: unknown, now: unknown, moves: Moves): boolean {
  if (old === now) return true;
  if (!isPart(old) || !isPart(now)) return false;
  if (Array.isArray(old)) {
    if (!Array.isArray(now) || old.length !== now.length) return false;
    for (let index = 0; index < old.length; index++)
      if (!onlyMoved(old[index], now[index], moves)) return false;
    return true;
  }
  if (typeof old.start === "number") {
    moves.from.push(old as unknown as Span);
    moves.to.push(now as unknown as Span);
    return true;
  }
  // Code is not generated from, and its scope leads back to the whole module.
  if (old.kind === "function" || old.kind === "quoted") return old.kind === now.kind;
  for (const key in old) if (!onlyMoved(old[key], now[key], moves)) return false;
  for (const key in now) if (!(key in old)) return false;
  return true;
}

export function movedSpan(at: Span, { from, to }: Moves): Span {
  const index = from.indexOf(at);
  return (index >= 0 && to[index]) || at;
}

function movedOrigin(origin: Origin, moves: Moves): Origin {
  const [at, nameAt] = [movedSpan(origin.at, moves), movedSpan(origin.nameAt, moves)];
  if (at !== origin.at) return { at, nameAt };
  if (nameAt === origin.nameAt) return origin;
  // A member of a map or union has no place in the model: it reaches from its name to its options' end.
  const last =
    moves.to[moves.from.findIndex(({ file, end }) => end === at.end && file === at.file)];
  return { at: last ? { file: nameAt.file, start: nameAt.start, end: last.end } : nameAt, nameAt };
}

export function movedSnippet<T extends Snippet>(snippet: T, moves: Moves): T {
  const hasMoved = snippet.marks.some(
    ({ origin }) => moves.from.includes(origin.at) || moves.from.includes(origin.nameAt),
  );
  if (!hasMoved) return snippet;
  const marks = snippet.marks.map(({ start, end, origin }) => ({
    start,
    end,
    origin: movedOrigin(origin, moves),
  }));
  return { ...snippet, marks };
}

/** Keeps its result while an edit only moves it, so nothing may point at the places in it. */
export function placelessQueryBy<T>(compute: (key: string) => T): (key: string) => T {
  return comparedQueryBy(compute, (old, now) => onlyMoved(old, now, noMoves()));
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
      const space = key.indexOf(" ");
      return pieces(key.slice(space + 1))[Number(key.slice(0, space))];
    },
    (old, now) => {
      const moves = noMoves();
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
      const old = kept(`${index} ${resource}`);
      const moves = old?.from === piece ? undefined : movesTo.get(piece);
      return old ? { piece, written: old.written, moves: moves ?? noMoves() } : [];
    });
}
