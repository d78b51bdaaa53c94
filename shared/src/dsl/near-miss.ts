import { distance } from "fastest-levenshtein";

/** The edits from one name to another, where swapping two letters counts as one. */
export function editsBetween(a: string, b: string): number {
  const edits = distance(a, b);
  const sorted = (name: string) => name.split("").sort().join("");
  return edits === 2 && sorted(a) === sorted(b) ? 1 : edits;
}

/** The nearest candidate, if it is near enough to have been intended. */
export function nearest(given: string, candidates: string[]): string | undefined {
  const allowed = Math.max(1, Math.min(3, Math.floor(given.length / 3)));
  const overlaps = (candidate: string) =>
    given.length > 2 &&
    candidate.length > 2 &&
    (candidate.includes(given) || given.includes(candidate));
  const cost = (candidate: string) =>
    Math.min(editsBetween(given, candidate), overlaps(candidate) ? allowed : Infinity);
  return candidates
    .filter((candidate) => candidate !== given && cost(candidate) <= allowed)
    .sort((a, b) => cost(a) - cost(b) || editsBetween(given, a) - editsBetween(given, b))[0];
}

/**
 * A candidate that is one typo away, for use where the list of candidates may be incomplete. A plural, a missing `?`
 * or another number is no typo, since libraries and projects do have such pairs of names.
 */
export function nearMiss(given: string, candidates: string[]): string | undefined {
  const stem = (name: string) => name.replace(/s?[?!]?$/, "").replace(/\d+/g, "");
  return candidates.find(
    (candidate) =>
      given.length > 3 && editsBetween(given, candidate) === 1 && stem(given) !== stem(candidate),
  );
}
