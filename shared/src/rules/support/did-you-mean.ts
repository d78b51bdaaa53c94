import type { Fix } from "../../editing/change";
import type { Span } from "../../elixir/span";
import { code } from "./wording";
import { nearest } from "../../dsl/near-miss";

/** A sentence to end a message with, and the fix to go with it. Both are empty without a near match. */
export function didYouMean(
  given: { name: string; at: Span },
  candidates: { name: string }[],
  spell = (name: string) => name,
  certain?: string,
) {
  const meant =
    certain ??
    nearest(
      given.name,
      candidates.map(({ name }) => name),
    );
  const fix: Fix | undefined =
    meant === undefined
      ? undefined
      : {
          title: `Change to ${code(meant)}`,
          preferred: false,
          changes: [{ kind: "replace", at: given.at, text: spell(meant) }],
        };
  // A computed name has the place of its whole expression, which is not ours to overwrite.
  const isSpelledOut = given.at.end - given.at.start === spell(given.name).length;
  return {
    hint: meant === undefined ? "" : ` Did you mean ${code(meant)}?`,
    fix: isSpelledOut ? fix : undefined,
  };
}

export function removeFix(what: string, at: Span, preferred = false): Fix {
  return { title: `Remove ${what}`, preferred, changes: [{ kind: "remove", at }] };
}
