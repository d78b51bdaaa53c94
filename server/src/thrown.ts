/** JavaScript can throw anything, and not only an `Error`. */
export const messageOf = (thrown: unknown): string =>
  thrown instanceof Error ? thrown.message : String(thrown);

/** For a fault that nobody expected, where the place matters too. */
export const stackOf = (thrown: unknown): string =>
  (thrown instanceof Error && thrown.stack) || messageOf(thrown);
