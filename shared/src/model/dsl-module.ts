import { unique } from "../collections";
import type { Expansion, Use } from "../elixir/expand";
import { encloses } from "../elixir/span";
import type { ModuleSyntax } from "../elixir/summary";
import {
  asUnknown,
  gapIn,
  itemsOf,
  keyword,
  moduleOf,
  stringOf,
  unknown,
  type Term,
  type Unknown,
} from "../elixir/term";
import type { DslModule } from "./model";

export interface ExpandedModule {
  syntax: ModuleSyntax;
  expansion: Expansion;
}

export type FindModule = (name: string) => ExpandedModule | undefined;

/** Their `__using__` declares nothing in a DSL. */
const HARMLESS_USES =
  /^(Ash|AshTypescript|Spark|Gettext|Phoenix|AshGraphql|AshJsonApi|Mimic)(\.|$)/;
const HARMLESS_STATEMENTS = ["defstruct", "defexception"];

export function findUse({ expansion }: ExpandedModule, module: string): Use | undefined {
  return expansion.uses.find((use) => use.module === module);
}

export function moduleDoc({ expansion }: ExpandedModule): string | undefined {
  return stringOf(expansion.attributes.get("moduledoc"));
}

/** Gathers the sections and extensions of a resource or domain from itself and its fragments. */
export function readDslModule(
  module: ExpandedModule,
  use: Use,
  find: FindModule,
): DslModule & { option(name: string): Term | undefined } {
  const gaps: Unknown[] = [];
  const modulesIn = (term: Term | undefined) => {
    const gap = gapIn(term);
    if (gap) gaps.push(asUnknown(gap));
    return itemsOf(term).filter((item) => item.kind === "module");
  };

  const fragments = modulesIn(keyword(use.options, "fragments")).flatMap(({ name, at }) => {
    const fragment = find(name);
    if (!fragment) gaps.push(unknown(`the fragment ${name} was not found`, at));
    return fragment ?? [];
  });
  const parts = [...fragments, module];
  const options = [use, ...fragments.map((f) => findUse(f, "Spark.Dsl.Fragment"))].map(
    (u) => u?.options,
  );
  const extensions = options.flatMap((list) => modulesIn(keyword(list, "extensions")));

  const { syntax, expansion } = module;
  // The outermost `use` is recorded before what it expands to.
  const written = expansion.uses.slice(0, expansion.uses.indexOf(use) + 1);
  return {
    name: syntax.name,
    nameAt: syntax.nameAt,
    at: syntax.at,
    useAt: written.findLast(({ at }) => encloses(syntax.at, at))?.at ?? syntax.nameAt,
    description: moduleDoc(module),
    extensions: unique(extensions.flatMap((term) => moduleOf(term) ?? [])),
    ownCode: parts.map((part) => part.syntax.at),
    sections: parts.flatMap((part) => part.expansion.body),
    gaps: [...gaps, ...parts.flatMap(topLevelGaps)],
    option: (name) => options.map((list) => keyword(list, name)).find((value) => value),
  };
}

/** The parts of a module's body that cannot be read, and might define anything. */
export function topLevelGaps({ syntax, expansion }: ExpandedModule): Unknown[] {
  const macros = expansion.body
    .filter(
      ({ name, body, args }) =>
        args.length > 0 && body.length === 0 && !HARMLESS_STATEMENTS.includes(name),
    )
    .map(({ name, at }) => unknown(`the macro \`${name}\` was not found`, at));
  const uses = expansion.uses
    .filter(({ module, expanded }) => !expanded && !HARMLESS_USES.test(module))
    .map(({ module, at }) => unknown(`what \`use ${module}\` adds cannot be read`, at));
  const damage = syntax.damaged ? [unknown("the file has a syntax error", syntax.nameAt)] : [];
  return [...expansion.gaps, ...macros, ...uses, ...damage];
}
