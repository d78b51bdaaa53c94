import { evaluate, type RowScope } from "../expressions/evaluate";
import type { SortKey } from "../expressions/expression";
import { compare, type Fields, type Value } from "../values/value";

/** A row with the values that it sorts by, which are worked out once. */
export interface Ranked {
  row: Fields;
  values: Value[];
}

function compareRanks(sort: SortKey[], first: Value[], second: Value[]): number {
  for (const [index, { descending, nullsFirst }] of sort.entries()) {
    const [a = null, b = null] = [first[index], second[index]];
    if (a === b) continue;
    if (a === null || b === null) return (a === null) === nullsFirst ? -1 : 1;
    const order = compare(a, b);
    if (order) return descending ? -order : order;
  }
  return 0;
}

/**
 * The first `count` rows in order, starting after `after`. It keeps at most twice that many, to
 * avoid a full sort.
 */
export function firstInOrder(
  rows: Fields[],
  sort: SortKey[],
  scope: RowScope,
  count: number,
  after?: Value[],
): Ranked[] {
  const best = (ranked: Ranked[]) =>
    ranked.sort((a, b) => compareRanks(sort, a.values, b.values)).slice(0, count);
  const [leading, others] = [sort.slice(0, 1), sort.slice(1)];
  let kept: Ranked[] = [];
  let worst: Value[] | undefined;
  for (const row of rows) {
    const here = { ...scope, row };
    const values = leading.map(({ by }) => evaluate(by, here));
    // Most rows of a large table lose on the first key alone.
    if (worst && compareRanks(leading, values, worst) > 0) continue;
    for (const { by } of others) values.push(evaluate(by, here));
    if (
      (after && compareRanks(sort, values, after) <= 0) ||
      (worst && compareRanks(sort, values, worst) >= 0)
    )
      continue;
    if (kept.push({ row, values }) < 2 * count) continue;
    kept = best(kept);
    worst = kept.at(-1)?.values;
  }
  return best(kept);
}
