import type { Aliases } from "./aliases";
import type { Span } from "./span";
import type { Node } from "./syntax";
import type { Term } from "./term";

export interface FunctionClause {
  macro: boolean;
  params: Node[];
  guard: Node | undefined;
  /** Absent in a head that only declares default arguments. */
  body: Node[] | undefined;
  scope: Scope;
  /** The module's attributes where the function is defined, once the walk has reached it. */
  attributes: Attributes | undefined;
  at: Span;
}

export type Attributes = ReadonlyMap<string, Term>;

/** What a module's body has defined so far. */
export interface ModuleState {
  name: string;
  attributes: Attributes;
  functions: Map<string, FunctionClause[]>;
}

/** The lexical context of a piece of code. Never changed in place. */
export interface Scope {
  module: ModuleState;
  aliases: Aliases;
  imports: readonly string[];
  variables: ReadonlyMap<string, Term>;
  /** Inside a function: the attributes as they were where it was defined. */
  attributes?: Attributes | undefined;
  /** Inside a macro: the scope of its caller. */
  caller?: Scope | undefined;
  /** Inside quoted code: where `unquote` evaluates. */
  unquoting?: Scope | undefined;
}

/** What evaluation may ask of the project around a module. */
export interface Environment {
  mixEnv: string;
  /** A module's definitions, when its source is at hand. */
  module(name: string): ModuleState | undefined;
  /** The result of a function that a library defines, such as an enum's `values/0`. */
  libraryCall(module: string, name: string, args: Term[], at: Span): Term | undefined;
}

export function bind(scope: Scope, bindings: Iterable<readonly [string, Term]>): Scope {
  return { ...scope, variables: new Map([...scope.variables, ...bindings]) };
}

/** Quoted code keeps the aliases of the macro that wrote it, and runs in the caller's module. */
export function scopeForQuoted(quote: Scope, caller: Scope): Scope {
  return {
    ...quote,
    module: caller.module,
    attributes: caller.attributes,
    aliases: new Map([...caller.aliases, ...quote.aliases]),
    imports: [...caller.imports, ...quote.imports],
    caller: undefined,
  };
}
