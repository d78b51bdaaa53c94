import type { DslKind } from "../dsl/known/index";
import type { Vocabulary } from "../dsl/spelling";
import { isStandardModule } from "../elixir/standard-library";
import { atomOf, booleanOf, isNil, itemsOf, keyword, type Unknown } from "../elixir/term";
import {
  extensionWithSection,
  isFamiliar,
  knownDsls,
  PACKAGES,
  builtInsNamed,
} from "../extensions";
import type { DslPackages } from "./dsl-packages";
import {
  findUse,
  topLevelGaps,
  type ExpandedModule,
  type FindModule,
  type FindSignature,
  type ModuleSignature,
} from "./expanded-module";

/** Imports that bring functions, and no macro that could stand in a section. */
const PLAIN_IMPORTS = /^(Ash|AshAi|AshRateLimiter|Ecto|Spark|Phoenix|Plug)(\.|$)/;

/** Whether an extension may set one of some options of `use Spark.Dsl.Extension`, such as `transformers`. */
function mayHave(extension: ModuleSignature | undefined, options: string[]): boolean {
  const definition = extension && findUse(extension, "Spark.Dsl.Extension");
  if (!definition) return true;
  return options
    .map((option) => keyword(definition.options, option))
    .some((value) => !isNil(value) && itemsOf(value).length > 0);
}

/** A notifier or authorizer of the project's own need not be a Spark extension at all. */
function isPlainModule(module: ModuleSignature | undefined): boolean {
  return !!module && !findUse(module, "Spark.Dsl.Extension") && topLevelGaps(module).length === 0;
}

export interface DslContext {
  module: FindModule;
  signature: FindSignature;
  packages: DslPackages;
}

/** The words of an extension's `top_level?` sections, which stand directly in a module's body. */
function topLevelWords(extension: ModuleSignature | undefined): string[] {
  const options = extension && findUse(extension, "Spark.Dsl.Extension")?.options;
  return itemsOf(keyword(options, "sections"))
    .filter((section) => booleanOf(keyword(section, "top_level?")))
    .flatMap((section) => itemsOf(keyword(section, "entities")))
    .flatMap((entity) => atomOf(keyword(entity, "name"))?.name ?? []);
}

/** The parts of a module's body that cannot be read, and might declare something in its DSL. */
export function dslGaps(
  { syntax, expansion }: ExpandedModule,
  extensions: string[],
  { packages, signature }: DslContext,
  withCalls = true,
): Unknown[] {
  if (topLevelGaps({ syntax, expansion }, withCalls).length === 0) return [];
  const words = extensions.flatMap((name) =>
    isFamiliar(name) ? [] : topLevelWords(signature(name)),
  );
  const relevant = {
    ...expansion,
    uses: expansion.uses.filter(({ module }) => !packages.isUnrelatedModule(module)),
    body: expansion.body.filter(({ name }) => !words.includes(name)),
  };
  return topLevelGaps({ syntax, expansion: relevant }, withCalls).filter(
    ({ at }) => !packages.isUnrelatedFile(at.file),
  );
}

/** `hasUnknownExtensions` says that some of the extensions in the `use` cannot be read. */
export function vocabularyOf(
  kind: DslKind,
  parts: ExpandedModule[],
  { extensions, hasUnknownExtensions }: { extensions: string[]; hasUnknownExtensions: boolean },
  context: DslContext,
): Vocabulary & { hasUnknownMacros: boolean } {
  const { signature, packages } = context;
  const imported = parts
    .flatMap(({ expansion }) => expansion.imports)
    .filter((name) => !/^Ash\.(Expr|.*Builtins)$/.test(name))
    .map((name) => ({ name, source: signature(name) }));
  const unread = imported.filter(({ source }) => !source || topLevelGaps(source).length > 0);
  const hasUnknownMacros =
    hasUnknownExtensions ||
    unread.some(
      ({ name }) =>
        !PLAIN_IMPORTS.test(name) && !isStandardModule(name) && !packages.isUnrelatedModule(name),
    ) ||
    parts.some((part) => dslGaps(part, extensions, context, false).length > 0);
  // A library that has nothing to do with Ash may still bring functions, and blocks of its own.
  const hasUnknownHelpers =
    unread.some(({ name }) => packages.isUnrelatedModule(name)) ||
    parts.some((part) => topLevelGaps(part, false).length > 0);

  const unfamiliar = extensions.filter(
    (name) =>
      name !== "Ash.DataLayer.Simple" &&
      !knownDsls().some(({ module }) => module === name) &&
      !isPlainModule(signature(name)),
  );
  const undescribed = unfamiliar.filter((name) => !packages.isDescribed(name));
  const mayPatch = (name: string) =>
    mayHave(signature(name), ["dsl_patches", "imports", "add_extensions"]);
  const functions = imported.flatMap(({ source }) => source?.expansion.functions ?? []);
  return {
    kind,
    schema: packages.schemaOf([kind, ...extensions]),
    extensions,
    builtInsNamed,
    extensionWith: (section) => extensionWithSection(kind, section),
    imports: (name) => functions.some((defined) => defined.has(name)),
    doubtedPackage: [kind, ...extensions]
      .map((name) => packages.doubtedPackage(name))
      .find((app) => app),
    hasUnknownMacros,
    mayHaveMore: {
      sections:
        hasUnknownMacros ||
        hasUnknownHelpers ||
        unfamiliar.length > 0 ||
        !packages.isDescribed(kind),
      statements: hasUnknownMacros || undescribed.some(mayPatch),
      calls:
        hasUnknownMacros || hasUnknownHelpers || unread.length > 0 || unfamiliar.some(mayPatch),
    },
    mayHaveOtherExtensions:
      hasUnknownMacros ||
      !packages.hasKnownAsh() ||
      unfamiliar.some(
        (name) =>
          !isFamiliar(name) && !PACKAGES.some(({ namespace }) => name.split(".")[0] === namespace),
      ),
  };
}
