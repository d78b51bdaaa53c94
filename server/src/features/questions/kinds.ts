/** The kinds of name. One may be written before a name to tell it from a namesake, as in `action:Loan.renew`. */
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

export type Kind = (typeof KINDS)[number];
