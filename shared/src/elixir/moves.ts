import type { Span } from "./span";

/** The places of one piece of the model, and at the same index where each is in another. */
export interface Moves {
  from: Span[];
  to: Span[];
}

export const noMoves = (): Moves => ({ from: [], to: [] });

type Part = Record<string, unknown>;

const isPart = (value: unknown): value is Part => typeof value === "object" && value !== null;

/** Whether two pieces of the model differ in nothing but where they are written. */
export function onlyMoved(old: unknown, now: unknown, moves = noMoves()): boolean {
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
  // Nothing is derived from code, and its scope leads back to the whole module.
  if (old.kind === "function" || old.kind === "quoted") return old.kind === now.kind;
  for (const key in old) if (!onlyMoved(old[key], now[key], moves)) return false;
  for (const key in now) if (!(key in old)) return false;
  return true;
}

export function movedSpan(at: Span, { from, to }: Moves): Span {
  const index = from.indexOf(at);
  return (index >= 0 && to[index]) || at;
}
