import { byName } from "../collections";
import type { Span } from "../elixir/span";
import type { Atom } from "../elixir/syntax";
import { entryOf, itemsOf, type Term } from "../elixir/term";
import type { Declared, Domain, Resource } from "../model/model";
import { Options } from "../model/options";
import type { Project } from "../model/project";
import { code } from "../prose";

/** A requirement of an extension that a module does not meet. */
export interface Breach {
  at: Span;
  message: string;
  /** The build fails, because a transformer checks the requirement. A verifier only warns. */
  fails?: boolean;
  /** The option that a quick fix sets: on the declaration `on` of the resource `of`, or on the statement at `at`. */
  remedy?: { option: string; value: string } & ({ of: Resource; on: Declared } | { at: Span });
}

/** A package's checks of the modules that use it. The checks run only on a module that is fully read. */
export interface Checks {
  resource?: { extension: string; check(resource: Resource, context: CheckContext): Breach[] };
  domain?: { extension: string; check(domain: Domain, context: CheckContext): Breach[] };
}

export interface CheckContext {
  project: Project;
  /** The resource of that name, unless unread code may add to it or change it. */
  known(name: string | undefined): Resource | undefined;
}

/** The statements inside a section or entity, whatever their word. */
export function entitiesIn(holder: Options | undefined): Options[] {
  return (holder?.statement.body ?? [])
    .filter(({ block }) => block?.parameters)
    .map((statement) => new Options(statement));
}

/** The entities of a nested section, such as the `routes` of `json_api`. */
export function entitiesOf(section: Options | undefined, nested: string): Options[] {
  return section?.nested(nested).flatMap(entitiesIn) ?? [];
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

/** A field or action that an API exposes has to be public. A name that does not exist has its own finding. */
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
