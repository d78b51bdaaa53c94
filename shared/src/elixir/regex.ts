import { stringOf, type Term } from "./term";

/** A `~r` sigil as a JavaScript pattern, unless it uses something that the two read differently. */
export function regexOf(term: Term | undefined): RegExp | undefined {
  if (term?.kind !== "call" || !/^sigil_r$/i.test(term.name)) return undefined;
  const [written, modifiers = ""] = term.args.map(stringOf);
  const source = modifiers.includes("m")
    ? written
    : written?.replace(/^\\A/, "^").replace(/(?<!\\)\\z$/, "$");
  if (!source || /[xU]/.test(modifiers) || /\(\?(?![:=!])|[*+?}]\+|\\[AGzZhpP]|\[\[:/.test(source))
    return undefined;
  try {
    return new RegExp(source, modifiers.replace(/[^ims]/g, ""));
  } catch {
    return undefined;
  }
}
