/** The warnings on calls in a front end, by code. Settings change their levels like those of rules. */
export const CALL_RULES = {
  "mapped-name-in-query": { call: "Filters or sorts by a mapped name", until: "0.20" },
  "misleading-page": { call: "Has a `page` whose result is not what its type says", until: "0.18" },
  "missing-calculation-argument": { call: "Leaves out a required argument", until: "0.18" },
  "unusable-validation": { call: "Validates a `get_by` action", until: "0.18" },
  "empty-selection": { call: "Reads with `fields: []`", until: "" },
};

export type CallCode = keyof typeof CALL_RULES;
