import type { Span } from "../elixir/span";
import type { Mark } from "./generator";

/** Where each place of one piece of the model is in another. */
export type Moves = Map<Span, Span>;

type Part = Record<string, unknown>;

const isPart = (value: unknown): value is Part => typeof value === "object" && value !== null;

/** Whether two pieces of the model differ in nothing but where they are written. */
export function onlyMoved(old: unknown, now: unknown, moves?: Moves): boolean {
  if (old === now) return true;
  if (!isPart(old) || !isPart(now)) return false;
  if (Array.isArray(old))
    return (
      Array.isArray(now) &&
      old.length === now.length &&
      old.every((item, index) => onlyMoved(item, now[index], moves))
    );
  if (typeof old.start === "number") {
    moves?.set(old as unknown as Span, now as unknown as Span);
    return true;
  }
  // Code is not generated from, and its scope leads back to the whole module.
  if (old.kind === "function" || old.kind === "quoted") return old.kind === now.kind;
  for (const key in old) if (!onlyMoved(old[key], now[key], moves)) return false;
  for (const key in now) if (!(key in old)) return false;
  return true;
}

export function movedMarks(marks: Mark[], moves: Moves): Mark[] {
  return marks.map(({ start, end, origin: { at, nameAt } }) => ({
    start,
    end,
    origin: { at: moves.get(at) ?? at, nameAt: moves.get(nameAt) ?? nameAt },
  }));
}
