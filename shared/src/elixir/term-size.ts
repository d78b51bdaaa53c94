import type { Term } from "./term";

export const MAX_SIZE = 100_000;

/** Terms share their parts, and measuring a shared part each time would take as long as walking it. */
const sizes = new WeakMap<Term, number>();

/** A text counts as one part for each stretch of this length. */
const CHARACTERS_A_PART = 64;

function partsOf(term: Term): Term[] | undefined {
  if (term.kind === "call") return term.args;
  return term.kind === "list" || term.kind === "tuple" || term.kind === "map"
    ? term.items
    : undefined;
}

/** The rough cost of building a term from existing parts: its number of items, or the length of its text. */
export function widthOf(term: Term): number {
  const text = term.kind === "string" ? term.value : term.kind === "atom" ? term.name : "";
  return partsOf(term)?.length ?? Math.floor(text.length / CHARACTERS_A_PART);
}

function sizeOf(term: Term): number {
  const parts = partsOf(term);
  if (!parts) return 1 + widthOf(term);
  const size = sizes.get(term) ?? parts.reduce((sum, part) => sum + sizeOf(part), 1);
  sizes.set(term, size);
  return size;
}

/** `@b [@a, @a]` takes one step to build, yet doubles the size of the term, so the step limit is not enough. */
export function isOversized(term: Term): boolean {
  return sizeOf(term) > MAX_SIZE;
}
