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
  /** Other places that matter, such as the declaration that a name clashes with. */
  related?: Related[];
  /** Fixes are worked out on demand, since finding a name's uses reads the whole project. */
  fixes?: () => (Fix | undefined)[];
  /** Overrides the rule's severity, for a case that the real toolchain treats differently. */
  severity?: Severity | undefined;
  /** Fix All applies the preferred fix, even though the problem is neither an error nor a warning. */
  alwaysFixed?: boolean;
}

/**
 * One diagnostic code. Each check is memoised for its module or project, so it should read no more of
 * the project than it needs.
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
  /** Runs on each resource, domain and type. A rule with `module` needs no `resource` or `domain`. */
  module?(name: string, project: Project): Problem[];
  resource?(resource: Resource, project: Project): Problem[];
  domain?(domain: Domain, project: Project): Problem[];
  project?(project: Project): Problem[];
}

export interface Example {
  /** Sections of the resource `App.Item`. It gets a `typescript` section and an `id` unless it has its own. */
  resource?: string;
  /** Further options of the resource's `use`. */
  use?: string;
  /** Statements of the resource's block in `typescript_rpc`. */
  rpc?: string;
  /** Other files, or whole replacements for `lib/item.ex` and `lib/domain.ex`. */
  files?: Record<string, string>;
  /** Lines of `config/config.exs`. */
  config?: string;
  /**
   * The version of ash_typescript. The default is the first version that the rule applies to, or else
   * the recorded version.
   */
  version?: string;
  /** False leaves out the manifest module that the version needs. */
  hasManifestModule?: boolean;
  /** How to mend the example, for a rule that has no quick fix. */
  remedy?: string;
}

export interface Finding extends Omit<Problem, "fixes" | "related"> {
  code: string;
  severity: Severity;
  related: Related[];
  fixes(): Fix[];
}
