import { unique } from "../collections";

/**
 * The modules that a file might declare and use, found without parsing. An outline may list too much, since it only
 * decides which files are worth parsing.
 */
export interface Outline {
  /** Names after `defmodule`, which for a nested module are the tail of its full name. */
  declares: string[];
  /** Names after `use`, and the modules that an `as:` might hide behind such a name. */
  uses: string[];
  definesMacros: boolean;
  /** The file defines modules under computed names. */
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
