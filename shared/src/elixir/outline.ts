import { unique } from "../collections";

/**
 * What a file might hold, found without parsing it. It errs toward too much, and serves only
 * to decide which files are worth parsing.
 */
export interface Outline {
  /** Names after `defmodule`, which for a nested module are the tail of its full name. */
  declares: string[];
  /** Names after `use`, and the modules that an `as:` might hide behind such a name. */
  uses: string[];
  definesMacros: boolean;
}

// Each begins with a word, and looks behind only there. That makes a scan several times faster.
const DECLARATION = /defmodule(?<=\bdefmodule)[ (]+(?:__MODULE__\.|Elixir\.)?([A-Z][\w.]*)/g;
const USE = /use(?<=(?:^|[;:]|\bdo)[ \t]*use)[ (]+(?:__MODULE__\.)?([A-Z][\w.]*)/gm;
const RENAMING_ALIAS = /\b(?:alias|require)[ (]+([\w.]+),\s*as:/g;

export function outlineOf(text: string): Outline {
  function names(pattern: RegExp): string[] {
    const found: string[] = [];
    for (let match; (match = pattern.exec(text));) found.push(match[1] ?? "");
    return found;
  }
  return {
    declares: unique(names(DECLARATION)),
    uses: unique(names(USE).concat(text.includes("as:") ? names(RENAMING_ALIAS) : [])),
    definesMacros:
      (text.includes("defmacro") || text.includes("Spark.Dsl")) &&
      /\bdefmacro\b|\buse[ (]+Spark\.Dsl\b(?!\.)/.test(text),
  };
}
