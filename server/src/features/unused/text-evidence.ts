/**
 * Finds possible uses in Elixir by text alone, so that no file has to be parsed. An unused hint must never be
 * wrong, so a word counts as a use unless it plainly belongs to something else.
 */

import { lastSegment } from "../../../../shared/src/elixir/aliases";
import type { Define } from "../../../../shared/src/references/calls/defines";
import { escaped } from "../uses/words";

export interface Occurrence {
  word: string;
  start: number;
  /** The text on each side, up to the ends of the line. */
  before: string;
  after: string;
}

export function patternOf(words: Iterable<string>): RegExp {
  return new RegExp(`\\b(?:${[...words].map(escaped).join("|")})(?![\\w?!])`, "gu");
}

/** Yields the matches of the wanted words, outside comment lines. */
export function* occurrencesIn(
  text: string,
  pattern: RegExp,
  isWanted: (word: string) => boolean,
): Generator<Occurrence> {
  for (const { 0: word, index: start } of text.matchAll(pattern)) {
    if (!isWanted(word)) continue;
    const head = text.slice(Math.max(0, start - 200), start);
    const before = head.slice(head.lastIndexOf("\n") + 1);
    const after = /.*/.exec(text.slice(start + word.length, start + word.length + 40))?.[0] ?? "";
    if (!/^\s*#(?!\{)/.test(before)) yield { word, start, before, after };
  }
}

/** Whether a word is an atom, a string, a key or part of a `~w`. Such data may be passed anywhere as a name. */
export function isData({ before, after, start }: Occurrence, text: string): boolean {
  if (before.endsWith(":") || (/["']$/.test(before) && /^["']/.test(after))) return true;
  if (/^:(\s|$)/.test(after)) return true;
  const sigil = Math.max(text.lastIndexOf("~w", start), text.lastIndexOf("~W", start));
  return sigil >= 0 && /^.{1,3}[^)\]}|/>"']*$/.test(text.slice(sigil + 2, start));
}

/** The last segment of the module before a word. It is `?` for a dynamic module, and empty for a field read. */
export function receiverOf({ before, after }: Occurrence): string | undefined {
  if (!before.endsWith(".")) return undefined;
  const module = /(?<![\w@])([A-Z]\w*)\.$/.exec(before)?.[1];
  const isField = !/^(\(|\/\d| +[\w%:"[@&{])/.test(after) && !before.includes("|>");
  return module ?? (isField && !before.endsWith("__.") ? "" : "?");
}

/** Collects the indirect ways to reach a name: interpolation, `import`, `apply`, `as:` and `define_interface`. */
export class Indirections {
  readonly #patterns = new Set<string>();
  readonly #imported = new Set<string>();
  readonly #applied = new Set<string>();
  readonly #aliases = new Set<string>();
  readonly #copies = new Set<string>();

  read(text: string): void {
    const each = (pattern: RegExp) => [...text.matchAll(pattern)];
    // `:"list_#{kind}"`, and a string that is made an atom.
    const strings = /to_(existing_)?atom|concat|unsafe_atom/.test(text) ? ":?" : ":";
    for (const [, template = ""] of each(
      new RegExp(`${strings}"((?:[\\w?!]|#\\{[^{}\\n]*\\})+)"`, "g"),
    ))
      if (template.includes("#{")) this.#addPattern(template.split(/#\{[^{}]*\}/));
    if (strings !== ":") {
      for (const [, prefix = ""] of each(/"(\w+_)" <>/g)) this.#addPattern([prefix, ""]);
      for (const [, suffix = ""] of each(/<> "(_[\w?!]+)"/g)) this.#addPattern(["", suffix]);
    }
    for (const [, modules = ""] of each(/\bimport[ (]([\w.]+(?:\{[^}]*\})?)/g))
      for (const module of modules.split(/[{},\s]+/)) this.#imported.add(lastSegment(module));
    for (const [, module = ""] of each(/\bapply\(\s*([A-Z][\w.]*),\s*[^:\s]/g))
      this.#applied.add(lastSegment(module));
    for (const [, module = "", name = ""] of each(
      /\b(?:alias|require)[ (][\w.]*?(\w+),\s*as: (\w+)/g,
    ))
      this.#aliases.add(`${module} ${name}`);
    if (/\bdefine_interface\b/.test(text))
      for (const [, module = ""] of each(/\bdefmodule ([\w.]+)/g))
        this.#copies.add(lastSegment(module));
  }

  /** A pattern without a word of its own, such as `"#{a}_#{b}"`, would fit nearly every name. */
  #addPattern(pieces: string[]): void {
    if (/[a-z]{2}/.test(pieces.join(""))) this.#patterns.add(pieces.map(escaped).join(".+"));
  }

  mayBuild(name: string): boolean {
    return [...this.#patterns].some((pattern) => new RegExp(`^${pattern}$`, "u").test(name));
  }

  /** Whether a call on any of the receivers may reach a `define`. `undefined` stands for a local call. */
  mayReach({ module }: Define, receivers: ReadonlySet<string | undefined>): boolean {
    const tail = lastSegment(module);
    const leadsThere = (one: string | undefined) =>
      one === undefined
        ? this.#imported.has(tail) || this.#copies.size > 0
        : this.#aliases.has(`${tail} ${one}`) || this.#copies.has(one);
    return this.#applied.has(tail) || [...receivers].some(leadsThere);
  }
}
