import type { DslKind } from "../dsl/known/index";
import type { Vocabulary } from "../dsl/spelling";
import { isStandardModule } from "../elixir/standard-library";
import { isNil, itemsOf, keyword } from "../elixir/term";
import { BUILT_INS, extensionWithSection, knownDsls, PACKAGES } from "../extensions";
import type { DslPackages } from "./dsl-packages";
import {
  findUse,
  topLevelGaps,
  type ExpandedModule,
  type FindModule,
  type FindSignature,
  type ModuleSignature,
} from "./expanded-module";

/** Extensions that add no field, action or other extension to a resource. */
export const READ_ONLY_EXTENSIONS =
  /^(Ash|AshTypescript|AshKotlinMultiplatform|AshGraphql|AshJsonApi|AshAdmin|AshPhoenix|AshPostgres|AshSqlite|AshJason|AshRateLimiter)(\.|$)/;

/** Imports that bring functions, and no macro that could stand in a section. */
const PLAIN_IMPORTS = /^(Ash|Ecto|Spark|Phoenix|Plug)(\.|$)/;

/** Whether an extension may set one of some options of `use Spark.Dsl.Extension`, such as `transformers`. */
export function mayHave(extension: ModuleSignature | undefined, options: string[]): boolean {
  const definition = extension && findUse(extension, "Spark.Dsl.Extension");
  if (!definition) return true;
  return options
    .map((option) => keyword(definition.options, option))
    .some((value) => !isNil(value) && itemsOf(value).length > 0);
}

/** A notifier or authorizer of the project's own need not be a Spark extension at all. */
export function isPlainModule(module: ModuleSignature | undefined): boolean {
  return !!module && !findUse(module, "Spark.Dsl.Extension") && topLevelGaps(module).length === 0;
}

export interface DslContext {
  module: FindModule;
  signature: FindSignature;
  packages: DslPackages;
}

/** `hasUnknownExtensions` says that part of what `use` lists cannot be read. */
export function vocabularyOf(
  kind: DslKind,
  parts: ExpandedModule[],
  { extensions, hasUnknownExtensions }: { extensions: string[]; hasUnknownExtensions: boolean },
  { signature: find, packages }: DslContext,
): Vocabulary & { hasUnknownMacros: boolean } {
  const imported = parts
    .flatMap(({ expansion }) => expansion.imports)
    .filter((name) => !/^Ash\.(Expr|.*Builtins)$/.test(name))
    .map((name) => ({ name, source: find(name) }));
  const unread = imported.filter(({ source }) => !source || topLevelGaps(source).length > 0);
  const hasUnknownMacros =
    hasUnknownExtensions ||
    unread.some(({ name }) => !PLAIN_IMPORTS.test(name) && !isStandardModule(name)) ||
    parts.some((part) => topLevelGaps(part, false).length > 0);

  const unfamiliar = extensions.filter(
    (name) =>
      name !== "Ash.DataLayer.Simple" &&
      !knownDsls().some(({ module }) => module === name) &&
      !isPlainModule(find(name)),
  );
  const undescribed = unfamiliar.filter((name) => !packages.isDescribed(name));
  const mayPatch = (name: string) =>
    mayHave(find(name), ["dsl_patches", "imports", "add_extensions"]);
  const functions = imported.flatMap(({ source }) => source?.expansion.functions ?? []);
  return {
    kind,
    schema: packages.schemaOf([kind, ...extensions]),
    extensions,
    builtIns: BUILT_INS,
    extensionWith: (section) => extensionWithSection(kind, section),
    imports: (name) => functions.some((defined) => defined.has(name)),
    hasUnknownMacros,
    mayHaveMore: {
      sections: hasUnknownMacros || unfamiliar.length > 0 || !packages.listsAllOf(kind),
      statements: hasUnknownMacros || undescribed.some(mayPatch),
      calls: hasUnknownMacros || unread.length > 0 || unfamiliar.some(mayPatch),
    },
    mayHaveOtherExtensions:
      hasUnknownMacros ||
      !packages.hasKnownAsh() ||
      unfamiliar.some(
        (name) =>
          !READ_ONLY_EXTENSIONS.test(name) &&
          !PACKAGES.some(({ namespace }) => name.split(".")[0] === namespace),
      ),
  };
}
