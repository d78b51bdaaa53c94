import { stringOf, type Term } from "./term";

/** A regular expression as Elixir has it. */
export interface Pattern {
  source: string;
  modifiers: string;
}

/** Spark takes a sigil, a compiled pattern, its source, or a pair of source and modifiers. */
export function patternOf(term: Term | undefined): Pattern | undefined {
  const isCompiled = term?.kind === "call" && /^(sigil_r|compile!)$/i.test(term.name);
  const parts = isCompiled ? term.args : term?.kind === "tuple" ? term.items : [term];
  const [source, modifiers = ""] = parts.map(stringOf);
  return source && parts.every((part) => stringOf(part) !== undefined)
    ? { source, modifiers }
    : undefined;
}

/** Returns nothing if JavaScript refuses the pattern. */
export function asJavaScript(source: string, flags: string): RegExp | undefined {
  try {
    return new RegExp(source, flags);
  } catch {
    return undefined;
  }
}
