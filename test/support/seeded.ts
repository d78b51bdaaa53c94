import fc from "fast-check";

/** `EXHAUSTIVE=1`, which `.ci/run` sets, runs each sweep whole. */
export const isExhaustive = process.env.EXHAUSTIVE === "1";

const seed = Number(process.env.SEED ?? 1);
const timesAsMany = Number(process.env.RUNS ?? 1);

/**
 * Options for fast-check, with `exhaustiveRuns` under `EXHAUSTIVE=1`. `SEED` picks other cases,
 * and `RUNS` multiplies their number.
 */
export const seeded = (usualRuns, exhaustiveRuns = usualRuns) => ({
  seed,
  numRuns: (isExhaustive ? exhaustiveRuns : usualRuns) * timesAsMany,
});

/** Some cases of a sweep, picked by the seed and in their order. Under `EXHAUSTIVE=1`, all of them. */
export function sampled(cases, usualCount, exhaustiveCount = Infinity) {
  const count = seeded(usualCount, exhaustiveCount).numRuns;
  if (count >= cases.length) return cases;
  const subset = fc.subarray(cases, { minLength: count, maxLength: count });
  return fc.sample(subset, { seed, numRuns: 1 })[0];
}
