import { bindStandalone } from "../dsl/known/standalone";
import { meantByUse } from "../dsl/usable-modules";
import type { Expansion, Use } from "../elixir/expand";
import type { ModuleSyntax } from "../elixir/summary";
import { stringOf, unknown, type FunctionClause, type Unknown } from "../elixir/term";
import { sectionOf } from "./options";

export interface ExpandedModule {
  syntax: ModuleSyntax;
  expansion: Expansion;
}

export type FindModule = (name: string) => ExpandedModule | undefined;

/** The part of a module that other modules may read. An edit to a function's body leaves the signature equal. */
export interface ModuleSignature {
  syntax: Pick<ModuleSyntax, "nameAt" | "damaged">;
  expansion: Pick<Expansion, "uses" | "body" | "gaps" | "hasUnknownFunctions"> & {
    functions: ReadonlyMap<string, readonly Pick<FunctionClause, "macro" | "params">[]>;
  };
}

export type FindSignature = (name: string) => ModuleSignature | undefined;

export function signatureOf({ syntax, expansion }: ExpandedModule): ModuleSignature {
  const { uses, body, gaps, hasUnknownFunctions } = expansion;
  const functions = new Map(
    [...expansion.functions].map(([name, clauses]) => [
      name,
      clauses.map(({ macro, params }) => ({ macro, params })),
    ]),
  );
  return {
    syntax: { nameAt: syntax.nameAt, damaged: syntax.damaged },
    expansion: { uses, body, gaps, hasUnknownFunctions, functions },
  };
}

/** The `__using__` macros of these libraries declare nothing in a DSL. */
const HARMLESS_USES =
  /^(Ash|AshTypescript|Spark|Gettext|Phoenix|AshGraphql|AshJsonApi|Mimic)(\.|$)/;
const HARMLESS_STATEMENTS = ["defstruct", "defexception"];

export function findUse({ expansion }: ModuleSignature, module: string): Use | undefined {
  return expansion.uses.find((use) => use.module === module);
}

export function moduleDoc({ expansion }: ExpandedModule): string | undefined {
  return stringOf(expansion.attributes.get("moduledoc"));
}

/** A section of a typed struct, a typed channel, a typed controller or a manifest module. */
export function standaloneSection({ expansion }: ExpandedModule, name: string, gaps: Unknown[]) {
  return sectionOf({ sections: bindStandalone(expansion.body) }, name, gaps);
}

/** The parts of a module's body that cannot be read, and might define anything. */
export function topLevelGaps({ syntax, expansion }: ModuleSignature, withCalls = true): Unknown[] {
  const macros = (withCalls ? expansion.body : [])
    .filter(
      ({ name, body, args }) =>
        args.length > 0 && body.length === 0 && !HARMLESS_STATEMENTS.includes(name),
    )
    .map(({ name, at }) => unknown(`the macro \`${name}\` was not found`, at));
  const uses = expansion.uses
    .filter(
      ({ module, expanded }) => !expanded && (!HARMLESS_USES.test(module) || meantByUse(module)),
    )
    .map(({ module, at }) => unknown(`what \`use ${module}\` adds cannot be read`, at));
  const damage = syntax.damaged ? [unknown("the file has a syntax error", syntax.nameAt)] : [];
  return [...expansion.gaps, ...macros, ...uses, ...damage];
}
