import type { MeaningOf } from "../../dsl/meaning";
import { mayDefine } from "../../elixir/expand";
import { type Span, encloses } from "../../elixir/span";
import { entryOf, isNil, itemsOf, type Term } from "../../elixir/term";
import { itemShape } from "../../introspection/traversal";
import type { InstalledAsh } from "../../model/installed-ash";
import type { Token } from "./names";
import { objectionAt, type Objection, type Place, type Site, type Walk } from "./site";

/** Whether the project's Ash may have built-ins, types or constraints that our tables lack. */
export function mayBeNewer({ project }: Walk): boolean {
  return !project.packages.isKnownVersion("ash");
}

export type VersionDoubt = Pick<Objection, "needsNearMiss" | "mayBeOf">;

/** The words that the Ash in `deps/` has of one kind, where it is newer than our tables. */
export function installedWords(
  walk: Walk,
  list: (ash: InstalledAsh) => string[] | undefined,
): string[] | undefined {
  return mayBeNewer(walk) ? list(walk.project.packages.installedAsh) : undefined;
}

/** Softens an objection to a word that a newer Ash may have. `installed` lists such words of the Ash in `deps/`. */
export function doubtAboutAsh(walk: Walk, installed?: string[]): VersionDoubt {
  const { packages } = walk.project;
  if (!mayBeNewer(walk)) return {};
  if (installed) return packages.isFromGit("ash") ? { mayBeOf: "ash" } : {};
  // If `deps/` is present and has no list of such words, nothing can confirm the word, so only a near miss counts.
  return { mayBeOf: "ash", needsNearMiss: packages.installedAsh.types() !== undefined };
}

function inWords(words: string[]): string {
  const shown = words.map((word) => `\`${word}\``);
  return shown.length > 8 ? "" : ` ${shown.length === 0 ? "nothing" : shown.join(", ")}`;
}

/** Reports the site of one word out of a fixed few. */
export function visitWord(
  walk: Walk,
  { name, at }: Token,
  form: Site["form"],
  { values, ifWrong }: Omit<MeaningOf<"choice">, "kind">,
  place: Place,
  doubt?: VersionDoubt,
): void {
  const isKnown = values.includes(name);
  const list = isKnown ? "" : inWords(values);
  const problem = `is not ${form === "key" ? "an option" : "a value"} here${list && `, where Ash takes${list}`}`;
  walk.visitor.site({
    name,
    at,
    category: "word",
    form,
    meant: isKnown ? { name } : undefined,
    candidates: () => values.map((value) => ({ name: value })),
    objection: isKnown
      ? undefined
      : objectionAt(place, ifWrong, { problem, ...(doubt ?? doubtAboutAsh(walk)) }),
  });
}

export function walkChoice(
  walk: Walk,
  term: Term,
  meaning: MeaningOf<"choice">,
  place: Place,
): void {
  for (const item of itemsOf(term))
    if (item.kind === "atom" && !isNil(item)) visitWord(walk, item, "atom", meaning, place);
}

export function walkKeywords(
  walk: Walk,
  term: Term,
  { entries, ifWrong, orAtoms }: MeaningOf<"keywords">,
  place: Place,
  doubt?: VersionDoubt,
): void {
  const keys = { values: Object.keys(entries), ifWrong };
  for (const item of term.kind === "list" ? term.items : []) {
    const entry = entryOf(item);
    if (orAtoms && item.kind === "atom") visitWord(walk, item, "atom", keys, place);
    if (!entry) continue;
    visitWord(walk, entry.key, "key", keys, place, doubt);
    const meaning = Object.hasOwn(entries, entry.key.name) ? entries[entry.key.name] : undefined;
    walk.value(entry.value, meaning, place);
  }
}

/** An atom that is given to, or compared with, a field that has a fixed set of values. */
export function walkEnumValue(walk: Walk, term: Term, place: Place, isDefault = false): void {
  const { project } = walk;
  const atoms = itemsOf(term).filter((item) => item.kind === "atom");
  const shape = atoms.length > 0 && place.valueType && itemShape(project, place.valueType).shape;
  if (!shape || shape.kind !== "enum") return;
  const source = shape.definition && project.signature(shape.definition.name)?.expansion;
  const takesOthers = source && ["match", "cast_input"].some((name) => mayDefine(source, name));
  // Ash casts a default as it compiles, so a wrong default of an enum module fails the build. `one_of` fails later.
  const ifWrong = isDefault && source ? "error" : "warning";
  for (const atom of takesOthers ? [] : atoms.filter((one) => !isNil(one)))
    visitWord(walk, atom, "atom", { values: shape.values, ifWrong }, place, {
      needsNearMiss: !isDefault,
    });
}

/** Whether a call at some place may be to a function that we do not know of. */
export function mayCallOthers(walk: Walk, at: Span): boolean {
  // Code from elsewhere, such as a wrapper's, was written under imports that are not this module's.
  const isOwnCode = walk.project
    .dsl(walk.module)
    ?.module.ownCode.some((part) => encloses(part, at));
  return !isOwnCode || walk.vocabulary?.mayHaveMore.calls !== false;
}
