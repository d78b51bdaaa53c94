import RandExp from "randexp";
import { asJavaScript, patternOf } from "../../elixir/regex";
import type { Term } from "../../elixir/term";

const PLAIN_MEMBERS: [RegExp, string][] = [
  [/^(Lu|upper)$/, "A-Z"],
  [/^(N|x?digit)/, "0-9"],
  [/^(Z|space|blank)/, " "],
  [/^(P|punct)/, "!"],
  [/^/, "a-z"],
];

/** A narrower pattern that RandExp can read: ASCII for each named class, and no lookarounds. */
function plainSource(source: string): string {
  let inClass = false;
  return source
    .replace(/\(\?<?[=!](?:[^()\\]|\\.)*\)|^\(\?[imsx]+\)/g, "")
    .replace(/\\p\{(\w+)\}|\[:(\w+):\]|\\.|[[\]]/g, (token, unicode?: string, posix?: string) => {
      const name = unicode ?? posix;
      if (token === "[" || token === "]") inClass = token === "[";
      if (name === undefined) return /^\\[AzZ]$/.test(token) ? "" : token;
      const members = PLAIN_MEMBERS.find(([names]) => names.test(name))?.[1] ?? "";
      return inClass ? members : `[${members}]`;
    });
}

/** Texts that are likely to match a pattern. The caller still has to test each text. */
export function* candidatesFor(
  term: Term,
  repeats: number,
  roll: (limit: number) => number,
): Generator<string> {
  const regex = asJavaScript(plainSource(patternOf(term)?.source ?? ""), "");
  let generator;
  try {
    generator = regex && new RandExp(regex);
  } catch {
    // RandExp supports less syntax than JavaScript does.
  }
  if (!generator) return;
  generator.max = repeats;
  generator.randInt = (from, to) => from + roll(to - from + 1);
  for (let attempt = 0; attempt < 60; attempt++) yield generator.gen();
}
