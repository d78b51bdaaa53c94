import type { Span } from "./span";
import { atom, moduleTerm, pair, type ModuleState, type Scope, type Term } from "./term";

/** The parts of the project that the evaluator may read. */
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

/** The `Macro.Env` that a macro gets as `__CALLER__`. Only its `module` is modelled. */
export function macroEnv({ name }: ModuleState, at: Span): Term {
  const items = [pair(atom("module", at), moduleTerm(name, at))];
  return { kind: "map", struct: "Macro.Env", items, at };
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
