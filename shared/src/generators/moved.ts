import { isPresent } from "../collections";
import { movedSpan, noMoves, onlyMoved, type Moves } from "../elixir/moves";
import { comparedQueryBy, queryBy } from "../memo";
import type { Origin, Snippet } from "./generator";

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
    pieces(resource)
      .map((piece, index) => {
        const old = kept(`${index} ${resource}`);
        const moves = old?.from === piece ? undefined : movesTo.get(piece);
        return old && { piece, written: old.written, moves: moves ?? noMoves() };
      })
      .filter(isPresent);
}
