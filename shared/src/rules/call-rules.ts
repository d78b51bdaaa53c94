/** The codes of the warnings on calls in a front end. They take levels as the rules do. */
export const CALL_CODES = [
  "mapped-name-in-query",
  "misleading-page",
  "missing-calculation-argument",
  "unusable-validation",
  "empty-selection",
] as const;

export type CallCode = (typeof CALL_CODES)[number];
