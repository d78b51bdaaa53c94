import type { Span } from "../elixir/span";
import type { Atom } from "../elixir/syntax";
import type { Term, Unknown } from "../elixir/term";

export interface AttributeChange {
  name: string;
  from: Term | undefined;
  to: Term | undefined;
}

/** What a check asks. Each of Ash's built-in checks is one of these. */
export type Question =
  | { kind: "constant"; value: boolean }
  | { kind: "action" | "action_type" | "resource"; names: string[] }
  | { kind: "private_action" | "actor_present" | "actor_absent" }
  | { kind: "actor_attribute"; attribute: Atom; value: Term }
  /** `library` is set for a check that tells a library's own calls, such as AshOban's. */
  | { kind: "context"; path: string[]; value: Term; library?: string }
  | { kind: "just_created"; action: string }
  | { kind: "accessing_from"; resource: string; relationship: string }
  | { kind: "relates_to_actor"; path: string[]; field: Atom | undefined }
  | { kind: "relating_to_actor"; relationship: string }
  | { kind: "changing_attributes"; changes: AttributeChange[] }
  | { kind: "changing_relationships"; names: string[] }
  | { kind: "selecting" | "loading" | "filtering_on"; path: string[] }
  | { kind: "expression"; expression: Term }
  /** Elixir code. `name` is its module, or the description of a `matches`. */
  | { kind: "custom"; name: string; options: Term | undefined }
  | { kind: "unreadable"; reason: string };

export type Check = Question & {
  /** The check as one line of Elixir. */
  source: string;
  /** Checks with the same key always have the same answer. */
  key: string;
  /** Its policy has `access_type :strict`, so it may not look at a record. */
  isStrict: boolean;
  at: Span;
};

export const CLAUSE_WORDS = [
  "authorize_if",
  "authorize_unless",
  "forbid_if",
  "forbid_unless",
] as const;

/** One line of a policy, such as `authorize_if actor_present()`. */
export interface Clause {
  word: (typeof CLAUSE_WORDS)[number];
  /** Whether it authorizes or forbids when it decides. */
  authorizes: boolean;
  /** The answer of the check on which it decides. */
  decidesOn: boolean;
  check: Check;
  at: Span;
}

export interface Policy {
  /** The resource or domain that it belongs to. */
  owner: string;
  isBypass: boolean;
  /** All must hold for the policy to apply. Those of the groups around it come first. */
  conditions: Check[];
  clauses: Clause[];
  /** Stands for the whole body, when a part of the body cannot be read. */
  unreadBody: Check | undefined;
  accessType: "strict" | "filter" | "runtime";
  description: string | undefined;
  /** For a field policy, the fields that it names. `*` is every field. */
  fields: string[] | undefined;
  /** The word `policy` or `bypass`. */
  nameAt: Span;
  at: Span;
}

export interface PolicyList {
  /** In the order in which Ash applies them, with groups flattened. */
  policies: Policy[];
  /** Stands for the whole list, when a part of the section cannot be read. */
  unread: Check | undefined;
}

/** Everything that decides who may use a resource. */
export interface Authorization {
  /** It has `Ash.Policy.Authorizer`. Without that, no policy applies, not even its domain's. */
  hasAuthorizer: boolean;
  /** The domain's policies, then the resource's. */
  actions: PolicyList;
  fields: PolicyList;
  /** Each other authorizer, as a custom check that must pass too. */
  otherAuthorizers: Check[];
  /** Reasons why there may be more policies than these, such as an unfamiliar extension. */
  doubts: Unknown[];
}

export const checksOf = ({ conditions, clauses, unreadBody }: Policy): Check[] => [
  ...conditions,
  ...(unreadBody ? [unreadBody] : clauses.map(({ check }) => check)),
];

/** The head of a policy as Elixir, such as `bypass action_type(:read)`. */
export function headingOf({ isBypass, fields, conditions }: Policy): string {
  const asList = (items: string[]) => (items.length > 1 ? [`[${items.join(", ")}]`] : items);
  const args = [
    ...asList(fields?.map((name) => `:${name}`) ?? []),
    ...asList(conditions.map(({ source }) => source)),
  ];
  const [plain, bypass] = fields ? ["field_policy", "field_policy_bypass"] : ["policy", "bypass"];
  return `${isBypass ? bypass : plain} ${args.join(", ")}`.trim();
}

export const isUnknown = ({ kind }: Check) => kind === "custom" || kind === "unreadable";

/** What to call a check that an answer depends on. */
export const nameOf = (check: Check) => (check.kind === "custom" ? check.name : check.source);
