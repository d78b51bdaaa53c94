import { FIELDS, named } from "../../dsl/meaning";
import type { Term } from "../../elixir/term";
import { fieldOf, resourceBehind, visitName, type Token } from "./names";
import type { Place, Walk } from "./site";

type Text = Term & { kind: "string" };

/** The matches in a string, with their spans. A computed or escaped string has none, as its offsets are not known. */
function tokensIn(
  { project }: Walk,
  { value, at }: Text,
  pattern: RegExp,
): (Token & { leadsOn: boolean })[] {
  if (project.sources.summary(at.file)?.text.slice(at.start + 1, at.end - 1) !== value) return [];
  return [...value.matchAll(pattern)].map(({ 0: name, index }) => {
    const start = at.start + 1 + index;
    return {
      name,
      at: { ...at, start, end: start + name.length },
      leadsOn: value[index + name.length] === ".",
    };
  });
}

/** The name in a string key, such as `"title"` in `%{"title" => …}`. */
export function nameInString(walk: Walk, term: Term | undefined): Token | undefined {
  return term?.kind === "string" ? tokensIn(walk, term, /^[\p{L}\p{N}_]+[?!]?$/gu)[0] : undefined;
}

/** `"-price,hall.name"` */
export function walkSortString(walk: Walk, text: Text, place: Place): void {
  let { subject } = place;
  for (const token of tokensIn(walk, text, /[\p{L}_][\p{L}\p{N}_]*[?!]?/gu)) {
    const field = fieldOf(visitName(walk, token, "bare", named(FIELDS), { ...place, subject }));
    subject = token.leadsOn ? resourceBehind(walk.project, field) : place.subject;
  }
}

/** `"/by/:title"`. A parameter's name is no part of the URL. */
export function walkRoute(walk: Walk, text: Text, place: Place): void {
  for (const token of tokensIn(walk, text, /(?<=(?:^|\/):)\w+/g))
    visitName(walk, token, "bare", named(["argument", "attribute"]), place);
}
