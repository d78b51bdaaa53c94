import { unique } from "../collections";
import { bind } from "../dsl/binding";
import { type DslKind, EXTENSION_OPTIONS, USE_OPTIONS } from "../dsl/known";
import { nearMiss } from "../dsl/near-miss";
import { withNestedSections } from "../dsl/nested-sections";
import { SpellingCheck, type Misspelling, type Vocabulary } from "../dsl/spelling";
import type { Statement, Use } from "../elixir/expand";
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
import { modelled } from "../extensions";
import { type ExpandedModule, findUse, moduleDoc } from "./expanded-module";
import type { DslModule } from "./model";
import { type DslContext, dslGaps, vocabularyOf } from "./vocabulary";

/** The bound DSL of a resource or domain, before it is read as fields, actions and the rest. */
export interface Dsl {
  module: DslModule;
  /** The options of its `use`, then those of each fragment's. */
  useOptions: Term[];
  vocabulary: Vocabulary;
  misspellings: Misspelling[];
  /** The module has statements that might be macros, or a section whose extension is not listed. */
  mayDeclareMore: boolean;
}

/** Spark puts a fragment's entities after the module's own. In these sections, that order is the order of running. */
const STEP_SECTIONS = ["changes", "validations", "preparations"];

export function useOption({ useOptions }: Dsl, name: string): Term | undefined {
  return useOptions.map((list) => keyword(list, name)).find((value) => value);
}

/** Expands the macros that modelled extensions import, such as `uuid_attribute`. */
function withMacros(body: Statement[], extensions: string[]): Statement[] {
  const macros = new Map(modelled(extensions).flatMap((one) => Object.entries(one.macros ?? {})));
  const expand = (statement: Statement): Statement =>
    macros.get(statement.name)?.(statement) ?? { ...statement, body: statement.body.map(expand) };
  return macros.size > 0 ? body.map(expand) : body;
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
  const statementsOf = ({ expansion }: ExpandedModule) =>
    withMacros(expansion.body, vocabulary.extensions).flatMap((statement) =>
      withNestedSections(statement, vocabulary.schema),
    );
  const ofFragments = fragments.flatMap(statementsOf);
  const sections = [
    ...ofFragments.filter(({ name }) => !STEP_SECTIONS.includes(name)),
    ...statementsOf(module),
    ...ofFragments.filter(({ name }) => STEP_SECTIONS.includes(name)),
  ].flatMap((statement) => {
    const own = bind([statement], vocabulary.schema, spelling);
    // The model still reads a section whose extension is not listed, or is of an older Ash.
    const isForeign = !own[0]?.block && vocabulary.extensionWith(statement.name);
    return isForeign ? bind([statement], context.packages.shippedSchema(kind)) : own;
  });
  const { misspellings, strangers } = spelling;
  const unread = misspellings
    .filter(({ isCorrected, needs, mayBeOf }) => !isCorrected && !needs && !mayBeOf)
    .map(({ word, at }) => unknown(`\`${word}\` is not a word of the DSL here`, at));

  const { syntax, expansion } = module;
  // A wrapper's `use` is recorded before the `use Ash.Resource` that it expands to.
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
      gaps: [
        ...gaps,
        ...unread,
        ...parts.flatMap((part) => dslGaps(part, vocabulary.extensions, context)),
      ],
    },
    useOptions: options,
    vocabulary,
    misspellings,
    mayDeclareMore:
      (vocabulary.hasUnknownMacros && strangers.length > 0) ||
      misspellings.some(({ needs }) => needs),
  };
}
