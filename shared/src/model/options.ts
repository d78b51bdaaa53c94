import type { Statement } from "../elixir/expand";
import type { Atom } from "../elixir/syntax";
import {
  asUnknown,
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

/**
 * Reads a DSL statement. Spark takes each option as a positional argument, a trailing keyword or
 * a line of the block; here they all read alike. What cannot be read is added to `gaps`.
 */
export class Options {
  readonly entries: KeywordEntry[] = [];

  constructor(
    readonly statement: Statement,
    positional: readonly string[],
    private readonly gaps: Unknown[],
  ) {
    statement.args.forEach((arg, index) => {
      const name = positional[index];
      const keywords = entriesOf(arg);
      const isKeywords =
        index > 0 && arg.kind === "list" && (arg.items.length === 0 || keywords.length > 0);
      if (name && !isKeywords) {
        this.entries.push({ key: { kind: "atom", name, at: arg.at }, value: arg });
      } else {
        this.entries.push(...keywords);
        this.#noteGap(arg);
      }
    });
    for (const { name, nameAt, args } of statement.body)
      if (args.length === 1 && args[0])
        this.entries.push({ key: { kind: "atom", name, at: nameAt }, value: args[0] });
    gaps.push(...statement.gaps);
  }

  #noteGap(term: Term | undefined): void {
    const gap = gapIn(term);
    if (gap) this.gaps.push(asUnknown(gap));
  }

  /** The value as it is, known or not. `nil` counts as absent. */
  term(name: string): Term | undefined {
    return lastValue(this.entries, name);
  }

  /** The value of an option that shapes the model, so that not knowing it leaves a gap. */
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
    return atomsOf(this.known(name));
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

  nested(name: string, positional: readonly string[] = []): Options[] {
    return this.statement.body
      .filter((statement) => statement.name === name)
      .map((statement) => new Options(statement, positional, this.gaps));
  }

  /** The name and places of the thing declared, unless its name is unknown. */
  declared(): Declared | undefined {
    const name = this.atom("name");
    const { at } = this.statement;
    return (
      name && {
        name: name.name,
        nameAt: name.at,
        at,
        description: this.string("description"),
        written: this.entries.filter(({ key }) => key.name !== "name" && key.name !== "type"),
      }
    );
  }
}

/** An option of a declaration as it is written. `nil` counts as absent. */
export function optionOf({ written }: Declared, name: string): Term | undefined {
  return written && lastValue(written, name);
}

function lastValue(entries: KeywordEntry[], name: string): Term | undefined {
  const value = entries.findLast(({ key }) => key.name === name)?.value;
  return isNil(value) ? undefined : value;
}

export function mappingOf(term: Term | undefined): Mapping {
  const gap = gapIn(term);
  return { entries: entriesOf(term), at: term?.at, gap: gap && asUnknown(gap) };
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
export function mergedSection(sections: Statement[], name: string): Statement | undefined {
  const parts = sections.filter((section) => section.name === name);
  const last = parts.at(-1);
  if (!last || parts.length === 1) return last;
  return { ...last, body: parts.flatMap((p) => p.body), gaps: parts.flatMap((p) => p.gaps) };
}

/** A section of a resource or domain, to read options from. What it hides leaves no gap in the model. */
export function sectionOf(module: DslModule, name: string): Options | undefined {
  const section = mergedSection(module.sections, name);
  return section && new Options(section, [], []);
}
