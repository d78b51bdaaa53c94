import { nearest, nearMiss } from "../../dsl/near-miss";
import type { Span } from "../../elixir/span";
import type { Problem } from "../rule";
import { replaceFix } from "./fixes";
import { code } from "./wording";

interface WrittenName {
  name: string;
  at: Span;
}

const namesOf = (candidates: { name: string }[]) => candidates.map(({ name }) => name);

/**
 * The hint " Did you mean `title`?" to end a message with, and the fix that writes `meant`. Both are
 * empty without `meant`. `spell` gives the source text of a name, for example in quotes.
 */
export function suggest(
  given: WrittenName,
  meant: string | undefined,
  spell = (name: string) => name,
) {
  if (meant === undefined) return { hint: "", fix: undefined };
  // A computed name has the span of its whole expression, which a fix must not overwrite.
  const isSpelledOut = given.at.end - given.at.start === spell(given.name).length;
  return {
    hint: ` Did you mean ${code(meant)}?`,
    fix: isSpelledOut ? replaceFix(given.at, spell(meant), `Change to ${code(meant)}`) : undefined,
  };
}

/** Suggests the `likely` name if the caller knows one, and otherwise the nearest candidate. */
export function didYouMean(given: WrittenName, candidates: { name: string }[], likely?: string) {
  return suggest(given, likely ?? nearest(given.name, namesOf(candidates)));
}

/** A problem at a name that is not among the candidates. The nearest candidate is suggested. */
export function unknownNameProblem(
  given: WrittenName,
  candidates: { name: string }[],
  message: string,
): Problem {
  const { hint, fix } = didYouMean(given, candidates);
  return { at: given.at, message: message + hint, fixes: () => [fix] };
}

export function nearMissAmong(name: string, candidates: { name: string }[]): string | undefined {
  return nearMiss(name, namesOf(candidates));
}
