/** Options for fast-check. `SEED` picks other cases, and `RUNS` multiplies their number. */
export const seeded = (usualRuns) => ({
  seed: Number(process.env.SEED ?? 1),
  numRuns: usualRuns * Number(process.env.RUNS ?? 1),
});
