import { queryFor, resolvePath, type GeneratedFile, type Project } from "../../api/index";
import { assembleClient } from "./files";
import { settingsOf } from "./settings";

/**
 * TypeScript forgets where a string literal type or a computed key came from. These variants of the
 * helper types keep the origin: each union of field names gains an arm `{ __namesOf: Schema }`.
 */
const helpersFor = (off: string) => `
export type UnifiedFieldSelection<S extends TypedSchema${off && ", Off = never"}> = UnifiedFieldSelectionPlain<S${off}> | { __namesOf: S };
export type SortString<Field> = Field extends string ? SortStringPlain<Field> : Field;
type $Record<S, Entry> = $Picked<S, $KeysIn<Entry> & keyof S, Entry>;
type $Picked<S, Keys extends keyof S, Entry> = {
  [K in Keys]: K extends Entry ? S[K] : $Value<Exclude<S[K], undefined>, $DetailFor<Entry, K>>;
};
`;

const INSERTIONS: [where: RegExp, text: (name: string) => string][] = [
  [/^(?:export )?type (UnifiedFieldSelection|SortString|\$Record)(?=<)/gm, () => "Plain"],
  [
    /^export type (\S+)SortField =/gm,
    (name) => ` { __namesOf: ${name}ResourceSchema; __sorts: 1 } |`,
  ],
  [/^export type (\S+)FilterField =/gm, (name) => ` { __namesOf: ${name}ResourceSchema } |`],
  [/<E extends keyof (\S+Events)>\([^)]*?event: E/g, (name) => ` | { __namesOf: ${name} }`],
  [/ReadonlyArray<\s*keyof (\S+Metadata)\b/g, (name) => ` | { __namesOf: ${name} }`],
];

function traced(file: GeneratedFile): GeneratedFile {
  const insertions = INSERTIONS.flatMap(([where, text]) =>
    [...file.text.matchAll(where)].map((match) => ({
      at: match.index + match[0].length,
      text: text(match[1] ?? ""),
    })),
  ).sort((a, b) => a.at - b.at);
  const shifted = (offset: number) =>
    insertions.reduce((sum, { at, text }) => (at < offset ? sum + text.length : sum), offset);
  const pieces = insertions.map(
    ({ at, text }, index) => file.text.slice(insertions[index - 1]?.at ?? 0, at) + text,
  );
  const helpers = file.text.includes("\nexport type TypedSchema =")
    ? helpersFor(file.text.includes("\ntype $Query<") ? ", Off" : "")
    : "";
  return {
    ...file,
    text: pieces.join("") + file.text.slice(insertions.at(-1)?.at ?? 0) + helpers,
    marks: file.marks.map((mark) => ({
      ...mark,
      start: shifted(mark.start),
      end: shifted(mark.end),
    })),
  };
}

export function absolutePath(project: Project, configured: string): string {
  return resolvePath(settingsOf(project).place.base, configured);
}

/** The client's files, at the absolute paths where codegen puts them. */
export const clientInPlace = queryFor(
  (project: Project) => assembleClient(project, (path) => absolutePath(project, path)).files,
);

/** The client's files with traced helper types, so that the script checker can follow a name to its declaration. */
export const tracedClient = queryFor((project: Project) => clientInPlace(project).map(traced));
