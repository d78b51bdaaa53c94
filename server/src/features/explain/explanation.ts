/** An explanation as plain data. Every `at` is the span of source that a fact comes from. */
import type { Span } from "../../../../shared/src/elixir/span";
import type { ActionType } from "../../../../shared/src/model/model";
import type { Access } from "../../../../shared/src/policies/access";

/** A piece of Elixir on one line. */
export interface Excerpt {
  source: string;
  at: Span;
}

/** A sentence that Ash Lens wrote, in which backticks mark code. */
export interface Note {
  text: string;
  at: Span;
}

export interface ExplainedInput {
  name: string;
  kind: "attribute" | "argument" | "private argument";
  type: string;
  required: boolean;
  default: string | undefined;
  at: Span;
}

/** The phases in the order that they run. In `prepare`, the changeset, query or input is built. */
export const PHASES = [
  "prepare",
  "filter",
  "before_transaction",
  "before_action",
  "run",
  "after_action",
  "after_transaction",
] as const;

export interface ExplainedStep extends Excerpt {
  phase: (typeof PHASES)[number];
  /** `global` is from the resource's `changes`, `validations` or `preparations`. */
  origin: "action" | "global" | "pipeline" | "extension";
  /** The module whose macro or fragment declares the step, if that is not the resource. */
  writtenIn: string | undefined;
  /** The conditions under which it runs, as Elixir. */
  where: string[];
  onlyWhenValid: boolean;
}

export interface Atomicity extends Note {
  /** `broken` means that the action must be atomic, and has a step that cannot be. */
  verdict: "required" | "optional" | "never" | "broken" | "unknown";
  obstacles: Span[];
}

export type AccessVerdict = Pick<Access, "level" | "sentence" | "phrases" | "dependsOn">;

export interface ExplainedAccess extends AccessVerdict {
  /** The policies that can apply, in order, each with its checks. */
  policies: (Excerpt & { description: string | undefined; checks: Excerpt[] })[];
}

export interface ExplainedPublication {
  event: string;
  /** With the prefix, and `<name>` for the value of a field. */
  topic: string;
  isFiltered: boolean;
  at: Span;
}

/** A way to call an action that the DSL declares. */
export interface EntryPoint extends Excerpt {
  /** Such as `TypeScript`, `Code interface` or `GraphQL`. */
  via: string;
  /** What the caller writes, such as `createPost` or `Blog.create_post`. */
  calledAs: string | undefined;
  /** Who may call it this way, where that differs from who may run the action. */
  access: string | undefined;
}

export interface Heading {
  name: string;
  description: string | undefined;
  at: Span;
  /** The reasons why the explanation may be incomplete. */
  doubts: Note[];
}

export interface ActionExplanation extends Heading {
  kind: "action";
  resource: string;
  type: ActionType;
  traits: string[];
  inputs: ExplainedInput[];
  steps: ExplainedStep[];
  /** Only for an update or a destroy. */
  atomicity: Atomicity | undefined;
  access: ExplainedAccess;
  publications: ExplainedPublication[];
  notifiers: Excerpt[];
  entryPoints: EntryPoint[];
}

export interface ListedField {
  name: string;
  /** `attribute`, `calculation`, `aggregate`, or the word of a relationship. */
  kind: string;
  type: string;
  traits: string[];
  at: Span;
}

export interface AccessRow extends AccessVerdict {
  action: string;
  type: ActionType;
  at: Span;
}

export interface ResourceExplanation extends Heading {
  kind: "resource";
  facts: Note[];
  fields: ListedField[];
  actions: AccessRow[];
}

export interface DomainExplanation extends Heading {
  kind: "domain";
  resources: {
    name: string;
    at: Span;
    /** Absent for a resource whose source was not found. */
    counts: { fields: number; actions: number; open: number; exposed: number } | undefined;
  }[];
}

export interface FieldExplanation extends Heading {
  kind: "field";
  resource: string;
  field: ListedField;
  /** The declaration as Elixir, with its constraints. */
  declaration: string;
  acceptedBy: { action: string; at: Span }[];
  /** Who sees the field in the result of the primary read, if the resource has field policies. */
  access: ExplainedAccess | undefined;
}

export type Explanation =
  ActionExplanation | ResourceExplanation | DomainExplanation | FieldExplanation;
