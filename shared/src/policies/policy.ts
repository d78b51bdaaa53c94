import type { Span } from "../elixir/span";
import type { Atom } from "../elixir/syntax";
import type { Term, Unknown } from "../elixir/term";

export interface AttributeChange {
  name: string;
  from: Term | undefined;
  to: Term | undefined;
}

/** What a check asks. Each built-in check of Ash maps to one of these kinds. */
export type CheckQuestion =
  | { kind: "constant"; value: boolean }
  | { kind: "action" | "action_type" | "resource"; names: string[] }
  | { kind: "private_action" | "actor_present" | "actor_absent" }
  | { kind: "actor_attribute"; attribute: Atom; value: Term }
  /** `library` is set for a check that recognises a library's own calls, such as `AshObanInteraction`. */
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

export type Check = CheckQuestion & {
  /** The check as one line of Elixir. */
  source: string;
  /** Checks with the same key always have the same answer. */
  key: string;
  /** The check's policy has `access_type :strict`, so the check may not read a record. */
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
  /** True for `authorize_if` and `authorize_unless`, and false for the `forbid_` words. */
  authorizes: boolean;
  /** The answer that makes the clause decide: true for `…_if`, and false for `…_unless`. */
  decidesOn: boolean;
  check: Check;
  at: Span;
}

export interface Policy {
  /** The resource or domain that declares the policy. */
  owner: string;
  isBypass: boolean;
  /** All conditions must hold for the policy to apply. Those of enclosing `policy_group`s come first. */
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
  /** The resource has `Ash.Policy.Authorizer`. Without it no policy applies, not even a policy of the domain. */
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

/** Every check that bears on a resource, with the stand-ins for unreadable policies. */
export function allChecks({ actions, fields, otherAuthorizers }: Authorization): Check[] {
  return [actions, fields]
    .flatMap(({ policies, unread }) => [...policies.flatMap(checksOf), ...(unread ? [unread] : [])])
    .concat(otherAuthorizers);
}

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

/** The name of a check in a list of the checks that an answer depends on. */
export const nameOf = (check: Check) => (check.kind === "custom" ? check.name : check.source);
