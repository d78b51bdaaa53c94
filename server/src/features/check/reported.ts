import type { Diagnostic } from "../diagnostics";

/** What a check reports: a diagnostic of a rule, or a warning on a call in the front end. */
export type Reported = Omit<Diagnostic, "finding"> & {
  finding: { code: string; message: string };
};
