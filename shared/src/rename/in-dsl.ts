import { groupBy, isPresent, plural, unique, uniqueBy } from "../collections";
import type { Change, Fix } from "../editing/change";
import { atomSource } from "../elixir/quoted-text";
import { sameSpan, spanKey, type Span } from "../elixir/span";
import type { Member } from "../introspection/shape";
import type { Declared } from "../model/model";
import type { Project } from "../model/project";
import { formatName, FORMATTERS } from "../naming/formatters";
import { needsMapping } from "../naming/validity";
import { sameSymbol, symbolsDeclaredAt } from "../references/declarations";
import { impliedUses } from "../references/implied";
import { allReferences } from "../references/in-dsl";
import { respellings } from "../references/spellings";
import type { Named, Reference, Renaming } from "../references/symbols";
import { code, listOf } from "../prose";
import { RenameRefused } from "./consequence";
import { consequencesOf } from "./consequences";

function fileText(project: Project, { file }: Span): string {
  return project.sources.summary(file)?.text ?? "";
}

/** The text at a declaration's `nameAt`. For the `author_id` that a `belongs_to` implies, that is `author`. */
export function writtenName(project: Project, { nameAt }: Declared): string {
  return fileText(project, nameAt).slice(nameAt.start, nameAt.end);
}

const isImpliedKey = ({ cause }: Declared) => cause?.kind === "belongs_to";

/** Refuses a symbol whose name is not written out, because an extension adds it or a macro computes it. */
export function checkRenamable(project: Project, { declared }: Named): void {
  const { name, addedBy } = declared;
  if (isImpliedKey(declared)) return;
  if (addedBy)
    throw new RenameRefused(`${code(name)} comes from ${addedBy}. Write it out, then rename it.`);
  if (writtenName(project, declared) !== name)
    throw new RenameRefused(`The name ${code(name)} is computed, so it cannot be rewritten.`);
}

function respell(project: Project, at: Span, { symbol, to }: Renaming): Change {
  const [text, from] = [fileText(project, at), symbol.declared.name];
  const current = text.slice(at.start, at.end);
  const isQuotedAtom =
    text[at.start - 1] === '"' && (text[at.start - 2] === ":" || text[at.end + 1] === ":");
  if (current === from) {
    const whole = isQuotedAtom ? { ...at, start: at.start - 1, end: at.end + 1 } : at;
    return { kind: "replace", at: whole, text: to };
  }
  if (!/^"[^"#]*"$/.test(current))
    throw new RenameRefused(`A use of ${code(from)} is computed, so it cannot be rewritten.`, at);
  // A typed query may spell a field as the client does.
  const spelled = new Map([
    ...FORMATTERS.map((one): [string, string] => [formatName(from, one), formatName(to, one)]),
    [from, to],
    ...respellings(project, symbol, to),
  ]).get(current.slice(1, -1));
  return { kind: "replace", at, text: spelled ? `"${spelled}"` : current };
}

/** `manage_relationship(:tags)` names an argument and a relationship at once, until they differ. */
function separate(project: Project, use: Reference, other: Reference, to: string): Change {
  const { at } = use;
  const { name } = use.to.declared;
  const before = fileText(project, at).slice(Math.max(0, at.start - 100), at.start);
  if (!/manage_relationship\W+$/.test(before))
    throw new RenameRefused(
      `One use of ${code(name)} is shared with another ${other.to.kind} of that name. Give each its own first.`,
      at,
    );
  const [argument, relationship] = use.to.kind === "argument" ? [to, name] : [name, to];
  return { kind: "replace", at, text: `${argument}, ${atomSource(relationship)}` };
}

function changeUses(project: Project, renamings: Renaming[]): Change[] {
  const references = allReferences(project).filter(({ doubt }) => !doubt);
  const byPlace = groupBy(references, ({ at }) => spanKey(at));
  const renamingOf = (to: Named) => renamings.find(({ symbol }) => sameSymbol(symbol, to));
  return references.flatMap((use): Change[] => {
    const renaming = renamingOf(use.to);
    if (!renaming) return [];
    const { at, to } = use;
    const other = byPlace.get(spanKey(at))?.find((one) => !renamingOf(one.to));
    if (other) return [separate(project, use, other, renaming.to)];
    const isMapping =
      to.kind === "field" &&
      to.resource.clients.typescript.fieldNames.entries.some(({ key }) => sameSpan(key.at, at));
    if (isMapping && !needsMapping(project, renaming.to)) return [{ kind: "remove", at }];
    return [respell(project, at, renaming)];
  });
}

/** Writes out each option whose default is the old name: `define :tag` becomes `define :tag, action: :label`. */
function pinDefaults(project: Project, renamings: Renaming[], rewritten: Span[]): Change[] {
  return impliedUses(project).flatMap(({ statement, nameAt, option, to }): Change[] => {
    const now = renamings.find(({ symbol }) => sameSymbol(symbol, to))?.to ?? to.declared.name;
    const owner = renamings.find(
      ({ symbol }) => symbol.declared.at === statement && !symbol.declared.addedBy,
    );
    const followsOwner =
      option === "source_attribute" &&
      owner?.symbol.kind === "field" &&
      "relation" in owner.symbol.declared &&
      owner.symbol.declared.relation === "belongs_to" &&
      rewritten.some((at) => sameSpan(at, nameAt));
    const byDefault = followsOwner ? `${owner.to}_id` : to.declared.name;
    if (now === byDefault) return [];
    return [{ kind: "add-option", at: statement, name: option, value: atomSource(now) }];
  });
}

/** The declared arguments of a `get_by`, which must keep the same name as the field. */
function lookupArguments({ symbol }: Renaming): Declared[] {
  const { name } = symbol.declared;
  return (symbol.kind === "field" ? symbol.resource.actions : [])
    .filter(({ getBy }) => getBy.includes(name))
    .flatMap((action) => action.arguments.filter((one) => one.name === name && !one.addedBy));
}

function sharedSteps(project: Project, renamings: Renaming[]): string[] {
  return allReferences(project)
    .filter(
      ({ to, doubt }) =>
        doubt === "shared" && renamings.some(({ symbol }) => sameSymbol(symbol, to)),
    )
    .map(
      ({ to }) =>
        `A step that several actions share names ${code(to.declared.name)}, and will no longer find this one.`,
    );
}

/** Renames a declaration and its uses in the DSL, along with the names that derive from it. */
export function renameSymbol(project: Project, symbol: Named, newName: string): Fix {
  checkRenamable(project, symbol);
  const { name, nameAt } = symbol.declared;
  const isWritten = writtenName(project, symbol.declared) === name;
  const renamings = [symbol, ...symbolsDeclaredAt(project, nameAt)]
    .filter(({ declared }) => (isWritten ? declared.name.startsWith(name) : declared.name === name))
    .map((one) => ({ symbol: one, to: newName + one.declared.name.slice(name.length) }));
  const written = isWritten ? [nameAt] : [];
  const distinct = (changes: Change[]) =>
    uniqueBy(changes, (change) => spanKey(change.at) + ("name" in change ? change.name : ""));
  const changes = distinct([
    ...written.map((at) => respell(project, at, { symbol, to: newName })),
    ...renamings.flatMap((one) =>
      lookupArguments(one).map(({ nameAt: at }) => respell(project, at, one)),
    ),
    ...changeUses(project, renamings),
    ...pinDefaults(project, renamings, written),
  ]);
  const consequences = uniqueBy(
    renamings,
    ({ symbol: one }) => `${"resource" in one ? one.resource.name : ""} ${one.declared.name}`,
  ).flatMap((one) => consequencesOf(project, one));
  const kept = unique(consequences.filter(({ pins }) => pins).map(({ what }) => what));
  const title = [
    `Rename to ${code(newName)}`,
    changes.length > 1 && `with its ${plural(changes.length - 1, "use")} in the DSL`,
    kept.length > 0 && `and keep ${listOf(kept)}`,
  ];
  const pins = uniqueBy(
    consequences.flatMap((one) => one.pins ?? []),
    (pin) => JSON.stringify(pin),
  );
  return {
    title: title.filter(isPresent).join(", "),
    preferred: false,
    changes: [...changes, ...pins],
    renames: renamings,
    warnings: unique([
      ...consequences
        .filter(({ pins }) => !pins)
        .map(({ what }) => `This also changes ${what}, which cannot be kept.`),
      ...sharedSteps(project, renamings),
    ]),
  };
}

/** The rename as a quick fix. For the key of a `belongs_to`, `newName` is the new name of the relationship. */
export function renameFix(project: Project, declared: Declared, newName: string): Fix | undefined {
  const written = writtenName(project, declared);
  const symbol: Named | undefined =
    symbolsDeclaredAt(project, declared.nameAt).find((one) => one.declared.name === written) ??
    ("options" in declared && "allowNil" in declared
      ? { kind: "member", declared: declared as Member, shape: undefined }
      : undefined);
  try {
    return symbol && renameSymbol(project, symbol, newName);
  } catch (error) {
    if (error instanceof RenameRefused) return undefined;
    throw error;
  }
}
