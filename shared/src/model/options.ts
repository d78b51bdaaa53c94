import { compact, NONE } from "../collections";
import type { Bound, Given } from "../dsl/binding";
import type { Atom } from "../elixir/syntax";
import {
  asUnknown,
  atom,
  atomOf,
  atomsOf,
  booleanOf,
  entriesOf,
  gapIn,
  isKnown,
  isNil,
  moduleOf,
  numberOf,
  stringOf,
  type KeywordEntry,
  type Term,
  type Unknown,
} from "../elixir/term";
import type { Declared, DslModule, Mapping } from "./model";

/** Reads the options of a bound statement by name. Unknown parts are added to `gaps`. */
export class Options {
  constructor(
    readonly statement: Bound,
    private readonly gaps: Unknown[] = [],
  ) {
    this.#noteGap(statement.inline);
    gaps.push(...statement.gaps);
  }

  #noteGap(term: Term | undefined): void {
    const gap = gapIn(term);
    if (gap) this.gaps.push(asUnknown(gap));
  }

  /** An option's value, known or not. `nil` counts as absent. */
  term(name: string): Term | undefined {
    return lastValue(this.statement.given, name);
  }

  /** The value of an option that shapes the model, such as `accept`. An unknown value leaves a gap. */
  known(name: string): Term | undefined {
    const value = this.term(name);
    this.#noteGap(value);
    return value;
  }

  flag(name: string, fallback: boolean, ifUnknown = fallback): boolean {
    const value = this.known(name);
    return value && !isKnown(value) ? ifUnknown : (booleanOf(value) ?? fallback);
  }

  atom(name: string): Atom | undefined {
    return atomOf(this.known(name));
  }

  atoms(name: string): Atom[] {
    return compact(atomsOf(this.known(name)));
  }

  names(name: string): string[] {
    return this.atoms(name).map((item) => item.name);
  }

  module(name: string): string | undefined {
    return moduleOf(this.known(name));
  }

  string(name: string): string | undefined {
    return stringOf(this.term(name));
  }

  number(name: string): number | undefined {
    return numberOf(this.term(name));
  }

  mapping(name: string): Mapping {
    return mappingOf(this.term(name));
  }

  nested(name: string): Options[] {
    return this.statement.body
      .filter((statement) => statement.name === name)
      .map((statement) => new Options(statement, this.gaps));
  }

  /** The name and spans of the statement's declaration, unless the name is unknown. */
  declared(): Declared | undefined {
    const name = this.atom("name");
    const { at, given } = this.statement;
    return (
      name && {
        name: name.name,
        nameAt: name.at,
        at,
        description: this.string("description"),
        written: compact(given.filter((one) => one.name !== "name" && one.name !== "type")),
      }
    );
  }
}

/** An option of a declaration as it is written. `nil` counts as absent. */
export function optionOf({ written }: Declared, name: string): Term | undefined {
  return written && lastValue(written, name);
}

function lastValue(entries: readonly KeywordEntry[], name: string): Term | undefined {
  const value = entries.findLast(({ key }) => key.name === name)?.value;
  return isNil(value) ? undefined : value;
}

const NO_MAPPING: Mapping = { entries: NONE, at: undefined, gap: undefined };

export function mappingOf(term: Term | undefined): Mapping {
  if (!term) return NO_MAPPING;
  const gap = gapIn(term);
  return { entries: entriesOf(term), at: term.at, gap: gap && asUnknown(gap) };
}

export function mappedEntry(mapping: Mapping | undefined, name: string): KeywordEntry | undefined {
  return mapping?.entries.find(({ key }) => key.name === name);
}

/** The mapping for one action inside `argument_names`. */
export function innerMapping(outer: Mapping, name: string): Mapping {
  const entry = mappedEntry(outer, name);
  return entry ? mappingOf(entry.value) : { entries: [], gap: outer.gap };
}

/** A section may be written several times, also by wrappers and fragments; Spark adds them up. */
export function mergedSection(sections: Bound[], name: string): Bound | undefined {
  const parts = sections.filter((section) => section.name === name);
  const last = parts.at(-1);
  if (!last || parts.length === 1) return last;
  return {
    ...last,
    body: parts.flatMap(({ body }) => body),
    given: parts.flatMap(({ given }) => given),
    gaps: parts.flatMap(({ gaps }) => gaps),
  };
}

/** A section to read options from. Its unknown parts are added to `gaps`. */
export function sectionOf(
  { sections }: Pick<DslModule, "sections">,
  name: string,
  gaps?: Unknown[],
): Options | undefined {
  const section = mergedSection(sections, name);
  return section && new Options(section, gaps);
}

/** A statement that the source implies and does not hold, such as the `read :read` of `defaults`. */
export function impliedStatement(
  word: string,
  options: KeywordEntry[],
  { nameAt, at }: Pick<Bound, "nameAt" | "at">,
  body: Bound[] = [],
): Bound {
  const given = options.map((entry): Given => ({
    name: entry.key.name,
    ...entry,
    form: "keyword",
  }));
  return {
    name: word,
    args: [],
    body,
    gaps: [],
    nameAt,
    at,
    block: undefined,
    given,
    inline: undefined,
  };
}

/** The `name` option of an implied statement. */
export const nameOption = (value: Atom): KeywordEntry => ({ key: atom("name", value.at), value });
