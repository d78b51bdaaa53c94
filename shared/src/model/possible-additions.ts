import type { Bound } from "../dsl/binding";
import { showTerm, type Unknown } from "../elixir/term";
import { KNOWN_PACKAGES } from "../extensions";
import type { ExtensionEffect } from "./extension-effect";
import type { DslModule } from "./model";

export type FindEffect = (extension: string) => ExtensionEffect;

/** The gaps behind which a module may have a field or action of any name. */
export function unboundedGaps({ gaps }: DslModule, effectOf: FindEffect): Unknown[] {
  return gaps.filter(({ extension }) => !extension || effectOf(extension).kind === "unknown");
}

function wordsIn({ name, args, body }: Bound): string[] {
  const written = args.flatMap((arg) => showTerm(arg).match(/[\w?]+/g) ?? []);
  return [name, ...written, ...body.flatMap(wordsIn)];
}

/**
 * Tells which names the unread parts of a module could have declared. A transformer whose source
 * is at hand can add only names that it or the module spells out, unless it takes them from elsewhere.
 */
export function possibleAdditions(
  module: DslModule,
  effectOf: FindEffect,
  extensions = module.extensions,
): (name: string) => boolean {
  if (unboundedGaps(module, effectOf).length > 0) return () => true;
  const effects = extensions
    .map((name) => effectOf(name))
    .filter((effect) => effect.kind === "bounded");
  const ownSections = module.sections.filter(
    ({ name, block }) =>
      (!block || !Object.hasOwn(KNOWN_PACKAGES, block.app)) &&
      effects.some((one) => one.readsOwnSections && (one.sections?.includes(name) ?? true)),
  );
  const names = new Set([...effects.flatMap((one) => one.names), ...ownSections.flatMap(wordsIn)]);
  const patterns = effects.flatMap((one) => one.patterns).map((source) => new RegExp(source));

  // A `belongs_to` brings its key along, and a `many_to_many` its join relationship.
  return (name) =>
    [name, name.replace(/_(id|join_assoc)$/, "")].some(
      (one) => names.has(one) || patterns.some((pattern) => pattern.test(one)),
    );
}
