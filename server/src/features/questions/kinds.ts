/** A kind may prefix a name to tell it from a namesake, as in `action:Loan.renew`. */
export const KINDS = [
  "domain",
  "resource",
  "field",
  "action",
  "argument",
  "metadata",
  "identity",
  "function",
  "rpc",
  "event",
  "route",
  "member",
  "module",
] as const;

export type NameKind = (typeof KINDS)[number];
