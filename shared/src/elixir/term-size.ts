import type { Term } from "./term";

const MAX_SIZE = 100_000;

/** Only large terms are remembered: small ones are cheaper to measure again. */
const REMEMBER_FROM = 50;
const sizes = new WeakMap<Term, number>();

function sizeOf(term: Term): number {
  const parts = term.kind === "call" ? term.args : "items" in term ? term.items : undefined;
  if (!parts) return 1;
  const remembered = sizes.get(term);
  if (remembered) return remembered;
  const size = parts.reduce((sum, part) => sum + sizeOf(part), 1);
  if (size >= REMEMBER_FROM) sizes.set(term, size);
  return size;
}

/** Terms share their parts, so `@b [@a, @a]` doubles what a later walk must visit at no cost here. */
export function isOversized(term: Term): boolean {
  return sizeOf(term) > MAX_SIZE;
}
