import { unique } from "../collections";
import { bind } from "../dsl/binding";
import { type DslKind, EXTENSION_OPTIONS, USE_OPTIONS } from "../dsl/known";
import { nearMiss } from "../dsl/near-miss";
import { SpellingCheck, type Misspelling, type Vocabulary } from "../dsl/spelling";
import type { Use } from "../elixir/expand";
import { encloses } from "../elixir/span";
import {
  asUnknown,
  entriesOf,
  gapIn,
  isKnown,
  itemsOf,
  keyword,
  moduleOf,
  unknown,
  type Term,
  type Unknown,
} from "../elixir/term";
import { type ExpandedModule, findUse, moduleDoc, topLevelGaps } from "./expanded-module";
import type { DslModule } from "./model";
import { type DslContext, vocabularyOf } from "./vocabulary";

/** A resource or domain as words, before they are read as fields, actions and the rest. */
export interface Dsl {
  module: DslModule;
  /** The options of its `use`, then those of each fragment's. */
  useOptions: Term[];
  vocabulary: Vocabulary;
  misspellings: Misspelling[];
  /** The module has statements that might be macros, or a section whose extension is not listed. */
  mayDeclareMore: boolean;
}

export function useOption({ useOptions }: Dsl, name: string): Term | undefined {
  return useOptions.map((list) => keyword(list, name)).find((value) => value);
}

/** Gathers the sections and extensions of a resource or domain from itself and its fragments. */
export function readDsl(kind: DslKind, module: ExpandedModule, use: Use, context: DslContext): Dsl {
  const gaps: Unknown[] = [];
  const modulesIn = (term: Term | undefined) => {
    const gap = gapIn(term);
    if (gap) gaps.push(asUnknown(gap));
    return itemsOf(term).filter((item) => item.kind === "module");
  };

  const fragments = modulesIn(keyword(use.options, "fragments")).flatMap(({ name, at }) => {
    const fragment = context.module(name);
    if (!fragment) gaps.push(unknown(`the fragment ${name} was not found`, at));
    return fragment ?? [];
  });
  const parts = [...fragments, module];
  const options = [use, ...fragments.map((f) => findUse(f, "Spark.Dsl.Fragment"))].flatMap(
    (u) => u?.options ?? [],
  );
  const extensions = options.flatMap((list) => modulesIn(keyword(list, "extensions")));

  const listed = options.flatMap((list) =>
    EXTENSION_OPTIONS.flatMap((key) => itemsOf(keyword(list, key))),
  );
  const hasStrayOption = entriesOf(use.options).some(({ key }) =>
    nearMiss(key.name, USE_OPTIONS[kind]),
  );
  const vocabulary = vocabularyOf(
    kind,
    parts,
    {
      extensions: unique(listed.flatMap((term) => moduleOf(term) ?? [])),
      hasUnknownExtensions: gaps.length > 0 || hasStrayOption || !listed.every(isKnown),
    },
    context,
  );
  if (hasStrayOption) gaps.push(unknown("an option of `use` is misspelt", use.at));
  const spelling = new SpellingCheck(vocabulary);
  const sections = parts
    .flatMap((part) => part.expansion.body)
    .flatMap((statement) => {
      const own = bind([statement], vocabulary.schema, spelling);
      // The model still reads a section whose extension is not listed, or is of an older Ash.
      const isForeign = !own[0]?.block && vocabulary.extensionWith(statement.name);
      return isForeign ? bind([statement], context.packages.shippedSchema(kind)) : own;
    });
  const { misspellings, strangers } = spelling;
  const unread = misspellings
    .filter(({ isCorrected, needs }) => !isCorrected && !needs)
    .map(({ word, at }) => unknown(`\`${word}\` is not a word of the DSL here`, at));

  const { syntax, expansion } = module;
  // The outermost `use` is recorded before what it expands to.
  const written = expansion.uses.slice(0, expansion.uses.indexOf(use) + 1);
  return {
    module: {
      name: syntax.name,
      nameAt: syntax.nameAt,
      at: syntax.at,
      useAt: written.findLast(({ at }) => encloses(syntax.at, at))?.at ?? syntax.nameAt,
      description: moduleDoc(module),
      extensions: unique(extensions.flatMap((term) => moduleOf(term) ?? [])),
      ownCode: parts.map((part) => part.syntax.at),
      sections,
      gaps: [...gaps, ...unread, ...parts.flatMap((part) => topLevelGaps(part))],
    },
    useOptions: options,
    vocabulary,
    misspellings,
    mayDeclareMore:
      (vocabulary.hasUnknownMacros && strangers.length > 0) ||
      misspellings.some(({ needs }) => needs),
  };
}
