/** How much of a long file's functions is read for one completion, in characters. */
const BUDGET = 10_000;

/** A function or a test as `mix format` lays it out, from the comment above it to its `end`. */
const DEFINITION =
  /^(?: {2}#.*\r?\n){0,100} {2}(?:defp? (\w+[?!]?)|test |describe ).*\r?\n(?:(?: {3}.*| {2}(?:rescue|catch|after|else)|)\r?\n)* {2}end\b/gm;

/** Whether an offset is in a function or test, judged by the nearest line above that is indented by at most 2. */
export function isInDefinition(text: string, offset: number): boolean {
  const lines = [...text.slice(0, offset).matchAll(/^ {0,2}[^\s#].*/gm)];
  return /^ {2}(defp?|test|describe) .* do\r?$/.test(lines.at(-1)?.[0] ?? "");
}

/**
 * Removes the functions that are unrelated to the one at an offset, so that the time for a completion does not
 * grow with the file. Callers and callees stay while the budget lasts. Also returns the shifted offset.
 */
export function focusedOn(text: string, offset: number): { text: string; offset: number } {
  if (text.length <= BUDGET) return { text, offset };
  const all = [...text.matchAll(DEFINITION)].map(({ 0: source, 1: name, index: start }) => ({
    source,
    name,
    start,
    end: start + source.length,
  }));
  const far = new Set(all.filter(({ start, end }) => offset < start || end < offset));
  // The function at the cursor may lack its `end`.
  const from = Math.max(0, ...[...far].map(({ end }) => (end < offset ? end : 0)));
  const to = [...far].find(({ start }) => start > offset)?.start;
  const here = text.slice(from, to);
  const head = [...text.slice(from, offset).matchAll(/^ {2}defp? (\w+[?!]?)/gm)].at(-1);
  const near = [{ source: here, name: head?.[1] }];
  let left = BUDGET;
  for (const { source, name } of near)
    for (const other of far) {
      const isCallee = !!other.name && source.includes(`${other.name}(`);
      const isCaller = !!name && other.name !== name && other.source.includes(name);
      if (other.source.length > left || !(isCallee || isCaller)) continue;
      left -= other.source.length;
      far.delete(other);
      near.push(other);
    }
  let [focused, position, removed] = ["", 0, 0];
  for (const { start, end } of far) {
    focused += text.slice(position, start);
    position = end;
    if (end < offset) removed += end - start;
  }
  return { text: focused + text.slice(position), offset: offset - removed };
}
