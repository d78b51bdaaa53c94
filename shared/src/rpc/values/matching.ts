import { createContext, Script } from "node:vm";
import { asBytes, translate } from "../../elixir/pcre";
import { patternOf } from "../../elixir/regex";
import type { Term } from "../../elixir/term";
import { perOwner } from "../../memo";
import type { Context } from "../context";
import { NeedsElixir } from "../errors";

/** How long one pattern may take in one request. */
const LIMIT_MS = 1000;
/** Only a match slower than this counts against the limit, so that many quick matches never reach it. */
const SLOW_MS = 20;

// A regex cannot be interrupted, but a `vm` script that runs the regex can time out.
const test = new Script("regex.test(text)");
const sandbox = createContext({ regex: /(?:)/, text: "" });

const timeSpent = perOwner<Context, Map<string, number>>(() => new Map());
const translated = perOwner((term: Term) => {
  const pattern = patternOf(term);
  const regex = pattern && translate(pattern);
  return { found: regex && { pattern, regex } };
});

export function showPattern(term: Term | undefined): string {
  const { source = "", modifiers = "" } = patternOf(term) ?? {};
  return `~r/${source}/${modifiers}`;
}

/** Throws `NeedsElixir` for a pattern that cannot be translated. */
export function matches(context: Context, term: Term | undefined, text: string): boolean {
  const found = term && translated(term).found;
  if (!found) throw new NeedsElixir("its pattern has no counterpart in JavaScript");
  const [shown, start] = [showPattern(term), performance.now()];
  const spent = timeSpent(context).get(shown) ?? 0;
  Object.assign(sandbox, { regex: found.regex, text: asBytes(text, found.pattern) });
  try {
    if (spent < LIMIT_MS) return test.runInContext(sandbox, { timeout: LIMIT_MS }) === true;
  } catch {
    // The script timed out, which is noted below.
  } finally {
    const taken = performance.now() - start;
    if (taken > SLOW_MS) timeSpent(context).set(shown, spent + taken);
  }
  context.skip(
    `the rest of a match against ${shown}, which took too long`,
    "it counts as no match, as in Elixir past its own limit",
  );
  return false;
}
