import type { Span } from "./span";
import type { ModuleState, Scope, Term } from "./term";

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
