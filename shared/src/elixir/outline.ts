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
  /** It defines modules under names that it computes. */
  generatesModules: boolean;
}

const DECLARATION = /\bdefmodule[ (]+(?:__MODULE__\.|Elixir\.)?([A-Z][\w.]*)/g;
const USE = /(?:^|[;:]|\bdo)[ \t]*use[ (]+(?:__MODULE__\.)?([A-Z][\w.]*)/gm;
const RENAMING_ALIAS = /\b(?:alias|require)[ (]+([\w.]+),\s*as:/g;

export function outlineOf(text: string): Outline {
  const names = (pattern: RegExp) => [...text.matchAll(pattern)].map((match) => match[1] ?? "");
  return {
    declares: unique(names(DECLARATION)),
    uses: unique([...names(USE), ...names(RENAMING_ALIAS)]),
    definesMacros: /\bdefmacro\b|\buse[ (]+Spark\.Dsl\b(?!\.)/.test(text),
    generatesModules: /\bdefmodule[ (]+(?:[a-z@:]|Module\.)|\bModule\.create\(/.test(text),
  };
}
