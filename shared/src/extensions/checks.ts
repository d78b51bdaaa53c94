import { byName } from "../collections";
import type { Span } from "../elixir/span";
import type { Atom } from "../elixir/syntax";
import { entryOf, itemsOf, type Term } from "../elixir/term";
import type { Action, Declared, Domain, Resource } from "../model/model";
import { Options } from "../model/options";
import type { Project } from "../model/project";
import { code } from "../prose";

/** Something that an extension demands, and a module does not meet. */
export interface Breach {
  at: Span;
  message: string;
  /** A transformer refuses it, so the build fails. A verifier only warns. */
  fails?: boolean;
  /** The option that mends it, on a declaration of `of` or on the statement at `at`. */
  remedy?: { option: string; value: string } & ({ of: Resource; on: Declared } | { at: Span });
}

/** What a package demands of the modules that use it. They run only on a module that is fully read. */
export interface Checks {
  resource?: { extension: string; check(resource: Resource, context: CheckContext): Breach[] };
  domain?: { extension: string; check(domain: Domain, context: CheckContext): Breach[] };
}

export interface CheckContext {
  project: Project;
  /** A resource, unless something out of sight may add to it or change it. */
  known(name: string | undefined): Resource | undefined;
}

/** The statements inside a section or entity, whatever their word. */
export function entitiesIn(holder: Options | undefined): Options[] {
  return (holder?.statement.body ?? [])
    .filter(({ block }) => block?.parameters)
    .map((statement) => new Options(statement));
}

/** The names in a list, or the keys of a keyword list. */
export function keysIn(term: Term | undefined): Atom[] {
  return itemsOf(term).flatMap((item) =>
    item.kind === "atom" ? item : (entryOf(item)?.key ?? []),
  );
}

/** Each item that has the key of an earlier one. */
export function repeated<T>(items: T[], keyOf: (item: T) => string | undefined): T[] {
  const keys = items.map(keyOf);
  return items.filter((_, index) => keys[index] !== undefined && keys.indexOf(keys[index]) < index);
}

export function primaryAction({ actions }: Resource, wanted: Action["type"]): Action | undefined {
  return actions.find(({ type, primary }) => primary && type === wanted);
}

/** A field or action that an API exposes has to be public. One that does not exist is an unknown name. */
export function mustBePublic(
  resource: Resource,
  among: "fields" | "actions",
  used: Atom | undefined,
  api: string,
): Breach[] {
  const declared = byName<Declared & { public: boolean }>(resource[among], used?.name);
  if (!used || !declared || declared.public) return [];
  return [
    {
      at: used.at,
      message: `${code(used.name)} is not public, so ${api} cannot expose it.`,
      remedy: { of: resource, on: declared, option: "public?", value: "true" },
    },
  ];
}
