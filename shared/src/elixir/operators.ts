import type { Span } from "./span";
import {
  asUnknown,
  boolean,
  entriesOf,
  gapIn,
  isFullyKnown,
  isKnown,
  isNil,
  isTruthy,
  itemsOf,
  list,
  nil,
  sameValue,
  string,
  unknown,
  type Term,
} from "./term";

export const MAX_ITEMS = 10_000;
const MAX_TEXT_LENGTH = 1_000_000;

export function boundedList(items: Term[], at: Span): Term {
  if (items.length <= MAX_ITEMS) return list(items, at);
  return unknown(`this list has more than ${MAX_ITEMS} items`, at);
}

export function boundedText(pieces: string[], at: Span): Term {
  const length = pieces.reduce((sum, piece) => sum + piece.length, 0);
  if (length <= MAX_TEXT_LENGTH) return string(pieces.join(""), at);
  return unknown(`this string is longer than ${MAX_TEXT_LENGTH} characters`, at);
}

const NUMERIC: Partial<Record<string, (a: number, b: number) => number | boolean>> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "**": (a, b) => a ** b,
  "<": (a, b) => a < b,
  ">": (a, b) => a > b,
  "<=": (a, b) => a <= b,
  ">=": (a, b) => a >= b,
};

export function applyUnary(name: string, operand: Term, at: Span): Term | undefined {
  if (name === "-" && operand.kind === "number")
    return { kind: "number", value: -operand.value, at };
  const truthy = name === "!" || name === "not" ? isTruthy(operand) : undefined;
  return truthy === undefined ? undefined : boolean(!truthy, at);
}

export function applyBinary(name: string, left: Term, right: Term, at: Span): Term | undefined {
  const comparable = () => isFullyKnown(left) && isFullyKnown(right);
  const holds = (items: Term[]) => items.some((item) => sameValue(item, left));
  switch (name) {
    case "++":
      // An unknown side stays as one unknown item, so the known items are not lost.
      return boundedList([...itemsOf(left), ...itemsOf(right)], at);
    case "--":
      return comparable() ? list(subtract(itemsOf(left), itemsOf(right)), at) : undefined;
    case "<>":
      if (left.kind !== "string" || right.kind !== "string") return undefined;
      return boundedText([left.value, right.value], at);
    case "==":
    case "===":
    case "!=":
    case "!==":
      return comparable()
        ? boolean(sameValue(left, right) === name.startsWith("="), at)
        : undefined;
    case "in":
    case "not in":
      return comparable() ? boolean(holds(itemsOf(right)) === (name === "in"), at) : undefined;
    case "[]":
      return isNil(left) ? left : fetchKey(left, right, nil(at));
    case "..":
      return left.kind === "number" && right.kind === "number"
        ? range(left.value, right.value, at)
        : undefined;
    default: {
      if (left.kind !== "number" || right.kind !== "number") return undefined;
      const value = NUMERIC[name]?.(left.value, right.value);
      if (value === undefined) return undefined;
      return typeof value === "boolean" ? boolean(value, at) : { kind: "number", value, at };
    }
  }
}

/** Looks a key up in a keyword list or map. */
export function fetchKey(container: Term, key: Term, fallback: Term | undefined): Term | undefined {
  if (!isKnown(key) || (container.kind !== "list" && container.kind !== "map")) return undefined;
  if (key.kind === "atom") {
    const found = entriesOf(container).find((entry) => entry.key.name === key.name);
    if (found) return found.value;
  } else {
    for (const item of container.items)
      if (item.kind === "tuple" && item.items[0] && sameValue(item.items[0], key))
        return item.items[1];
  }
  const gap = gapIn(container);
  return gap ? asUnknown(gap) : fallback;
}

function subtract(items: Term[], removed: Term[]): Term[] {
  const kept = [...items];
  for (const item of removed) {
    const index = kept.findIndex((other) => sameValue(other, item));
    if (index >= 0) kept.splice(index, 1);
  }
  return kept;
}

function range(from: number, to: number, at: Span): Term {
  const length = Math.min(Math.abs(to - from) + 1, MAX_ITEMS + 1);
  const step = to >= from ? 1 : -1;
  return boundedList(
    Array.from({ length }, (_, index): Term => ({
      kind: "number",
      value: from + index * step,
      at,
    })),
    at,
  );
}
