import type { PackageDescription } from "../dsl/description";
import type { Meaning, NameKind, SectionMeanings } from "../dsl/meaning";
import type { BuiltIn } from "../dsl/meanings/built-ins";
import type { Statement } from "../elixir/expand";
import type { Atom } from "../elixir/syntax";
import type { Action, Field, Resource } from "../model/model";
import type { ResourceDraft } from "../model/resource-draft";

/** All that Ash Lens knows of one Hex package that extends Ash. */
export interface Package {
  /** The OTP application, such as `ash_oban`. */
  app: string;
  /** The first segment of the package's module names, such as `AshOban`. */
  namespace: string;
  /** The package's DSL, for a project without `deps/`. */
  words?: PackageDescription;
  /** The extensions that both a resource and a domain may list. */
  servesBoth?: string[];
  /** The constraints of each type that the package defines. */
  constraints?: Record<string, Meaning>;
  /** The meanings of the options, by section. */
  meanings?: Record<string, SectionMeanings>;
  /** The changes and validations that the package imports into a resource. */
  builtIns?: BuiltIn[];
  /** The extensions that affect a resource's model or actions. */
  extensions?: Extension[];
  rename?: RenameRules;
}

/**
 * Rules for the names that a package derives from a resource's names. An option with a default name, such as a
 * trigger's `action`, needs no rule: a rename pins each option whose meaning has `byDefault` or `defaultsTo`.
 */
export interface RenameRules {
  /** Why a field cannot be renamed, if it cannot. */
  refusesField?(field: Field): string | undefined;
  /** Describes a derived name that a rename cannot pin, such as "the key `title` in new versions". */
  namedAfterField?(resource: Resource, field: Field): string | undefined;
  /**
   * The package passes arguments to actions, and reads their metadata, by fixed names. It runs the actions
   * that the section `namedIn` names, and every action of a resource that has the extension `allWith`.
   */
  runsActions?: { namedIn: string; allWith: string };
  /** An API that publishes public names. Its section has `field_names`, from the version `mapsFieldsFrom`. */
  webApi?: { name: string; section: string; mapsFieldsFrom?: string };
}

/** A module that a resource lists under `extensions:`. */
export interface Extension {
  module: string;
  /** Whether only some versions of the extension add a name. Such a name is neither offered nor reported. */
  mayAdd?(name: string): boolean;
  /** The macros that the extension imports into the DSL. Each returns the statement that it expands to. */
  macros?: Record<string, (call: Statement) => Statement>;
  /** The extension defines modules below the resource, such as `Post.Version`. */
  definesModules?: boolean;
  /** Runs before accept lists are settled, so `accept :*` includes the added attributes. */
  add?(draft: ResourceDraft): void;
  /** Runs on the finished resource. */
  rewrite?(resource: Resource, draft: ResourceDraft): Resource;
  /** The names that the extension's section declares, such as states or triggers. */
  names?: Partial<Record<NameKind, (resource: Resource) => Atom[]>>;
  /** How the RPC pipeline runs the extension's built-in changes. */
  changes?: Partial<Record<string, (call: ChangeCall) => ChangeOutcome>>;
}

/** A change such as `transition_state(:open)`, at the moment that an action runs it. */
export interface ChangeCall {
  resource: Resource;
  action: Action;
  /** The atom that is the change's first argument. */
  target: string;
  /** An attribute's stored value as text, or `undefined` in a create. */
  stored(attribute: string): string | undefined;
}

/** The value that a change gives an attribute, or the error that it puts on the attribute. */
export type ChangeOutcome = { attribute: string } & (
  { value: string } | { error: { type: string; message: string } }
);
