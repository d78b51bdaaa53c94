import type { Fix } from "../editing/change";
import type { Span } from "../elixir/span";
import type { Domain, Resource } from "../model/model";
import type { Project } from "../model/project";
import type { Capability } from "../sides/typescript/capabilities";

export const SEVERITIES = ["error", "warning", "information", "hint"] as const;
export type Severity = (typeof SEVERITIES)[number];

export interface Related {
  at: Span;
  message: string;
}

/** What a rule reports. */
export interface Problem {
  at: Span;
  message: string;
  /** The other end: what a name clashes with, or what makes it matter. */
  related?: Related[];
  /** Worked out only when asked for, since finding a name's uses reads the whole project. */
  fixes?: () => (Fix | undefined)[];
  /** For a case that the real toolchain treats otherwise than the rule's others. */
  severity?: Severity | undefined;
  /** Fix All applies its preferred fix, even though it is neither an error nor a warning. */
  alwaysFixed?: boolean;
}

/**
 * One diagnostic. Each check runs for one unit and is memoised for it, so it should read no more
 * of the project than it needs.
 */
export interface Rule {
  code: string;
  severity: Severity;
  /** The rule applies only to the versions of ash_typescript that have this capability. */
  since?: Capability;
  /** The rule applies only to the versions that lack this capability. */
  before?: Capability;
  /** The finding stops the library's codegen and not ours, so `generate` goes on. */
  sparesOurClient?: boolean;
  /** The rule reads client names, so it is skipped where the formatter is an Elixir function. */
  readsClientNames?: boolean;
  /** A finding is dropped where another rule reports an error on the same name. */
  yieldsToErrors?: boolean;
  /** A finding is dropped where a misspelling in its statement may be the cause. */
  yieldsToSlips?: boolean;
  /** Markdown, for the rule reference. */
  documentation: string;
  /** A source file that the rule reports. The reference shows it with the first fix applied. */
  example: Example;
  /** For each resource, domain and type, in place of the two below. */
  module?(name: string, project: Project): Problem[];
  resource?(resource: Resource, project: Project): Problem[];
  domain?(domain: Domain, project: Project): Problem[];
  project?(project: Project): Problem[];
}

export interface Example {
  /** Sections of the resource `App.Item`. It gets a `typescript` section and an `id` unless it has its own. */
  resource?: string;
  /** Further options of its `use`. */
  use?: string;
  /** Statements of its `resource` block in `typescript_rpc`. */
  rpc?: string;
  /** Other files, or whole replacements for `lib/item.ex` and `lib/domain.ex`. */
  files?: Record<string, string>;
  /** Lines of `config/config.exs`. */
  config?: string;
  /** That of ash_typescript. By default it is the first that the rule applies to, or else the recorded one. */
  version?: string;
  /** False leaves out the manifest module that the version needs. */
  hasManifestModule?: boolean;
  /** How to mend it, for a rule that has no quick fix. */
  remedy?: string;
}

export interface Finding extends Omit<Problem, "fixes" | "related"> {
  code: string;
  severity: Severity;
  related: Related[];
  fixes(): Fix[];
}
