/** Finds what a typed name stands for, or the candidates if it is unknown or ambiguous. */
import { posix } from "node:path";
import { uniqueBy } from "../../../../shared/src/collections";
import { editsBetween } from "../../../../shared/src/dsl/near-miss";
import { resolvePath } from "../../../../shared/src/paths";
import { code } from "../../../../shared/src/prose";
import { sameSymbol } from "../../../../shared/src/references/declarations";
import type { FileRange } from "../../workspace/positions";
import type { Codebase } from "../front-end/uses";
import { targetAt } from "../navigation";
import { startOf } from "../places";
import { catalogue, moduleEntry, type CatalogueEntry } from "./catalogue";
import { KINDS, type NameKind } from "./kinds";

/** The codebase of a question. Paths in questions and answers are relative to `base`. */
export type Asker = Codebase & { base: string };

export function labelOf({ base }: Asker, { file, range: { start } }: FileRange): string {
  return `${posix.relative(base, file)}:${start.line + 1}:${start.character + 1}`;
}

export interface NameCandidate {
  kind: NameKind;
  /** A spelling that means this candidate alone. */
  name: string;
  place: FileRange;
}

export class UnresolvedName extends Error {
  constructor(
    message: string,
    readonly candidates: NameCandidate[] = [],
  ) {
    super(message);
  }
}

const MOST_SUGGESTED = 8;

/** A name of these kinds wins over a namesake in its module, as an action wins over its `define`. */
const PRIMARY_KINDS: NameKind[] = ["domain", "resource", "field", "action"];

function candidatesOf(asker: Asker, entries: CatalogueEntry[]): NameCandidate[] {
  return entries.map(({ kind, name, at }) => {
    const place = startOf(asker.workspace, at);
    const namesakes = entries.filter((other) => other.name === name);
    const isPlain = namesakes.length === 1 && PRIMARY_KINDS.includes(kind);
    const hasTwin = namesakes.filter((other) => other.kind === kind).length > 1;
    return {
      kind,
      place,
      name: isPlain ? name : hasTwin ? labelOf(asker, place) : `${kind}:${name}`,
    };
  });
}

/** The nearest names, compared by as many of their last segments as were given. */
function suggestionsFor(given: string, entries: CatalogueEntry[]): CatalogueEntry[] {
  const segments = given.toLowerCase().split(".");
  const distance = ({ name }: CatalogueEntry) => {
    const own = name.toLowerCase().split(".").slice(-segments.length);
    return segments.reduce((sum, typed, index) => {
      const other = own[index] ?? "";
      const edits = editsBetween(typed, other);
      const overlaps =
        typed.length > 2 && other.length > 2 && (other.includes(typed) || typed.includes(other));
      return sum + (edits <= Math.ceil(typed.length / 4) ? edits : overlaps ? 3 : Infinity);
    }, 0);
  };
  const near = entries
    .map((entry) => ({ entry, cost: distance(entry) }))
    .filter(({ cost }) => cost < Infinity)
    .sort((a, b) => a.cost - b.cost)
    .slice(0, MOST_SUGGESTED)
    .map(({ entry }) => entry);
  if (near.length > 0 || segments.length < 2) return near;
  // Without a near miss, suggest the names in the given module, or else the last segment in other modules.
  const holder = given.slice(0, given.lastIndexOf("."));
  const inside = entries.filter(({ name }) => endsIn(name.slice(0, name.lastIndexOf(".")), holder));
  return inside.length > 0 ? inside : suggestionsFor(given.slice(holder.length + 1), entries);
}

const endsIn = (name: string, tail: string) => name === tail || name.endsWith(`.${tail}`);

async function entriesAt(asker: Asker, path: string, line: number, column: number) {
  const { workspace } = asker;
  const file = resolvePath(asker.base, path);
  const position = { line: line - 1, character: column - 1 };
  const target = workspace.projectOf(file) && (await targetAt(asker, file, position));
  if (!target) return [];
  if ("module" in target) return [moduleEntry(target.project, target.module) ?? []].flat();
  return uniqueBy(
    catalogue(workspace).filter(({ project, what }) => {
      if (project !== target.project) return false;
      return "symbols" in target
        ? "symbol" in what && target.symbols.some((one) => sameSymbol(one, what.symbol))
        : "defines" in what && what.defines.includes(target.defines[0]);
    }),
    ({ what, name }) => ("symbol" in what ? JSON.stringify(what.symbol.declared.nameAt) : name),
  );
}

function entriesNamed(
  { workspace }: Asker,
  name: string,
  kind: NameKind | undefined,
): CatalogueEntry[] {
  const among = (entries: CatalogueEntry[]) =>
    entries.filter(
      (entry) =>
        (kind ?? entry.kind) === entry.kind &&
        (endsIn(entry.name, name) || entry.clientName === name),
    );
  const module = /^[A-Z]\w*(\.[A-Z]\w*)*/.exec(name)?.[0];
  const inModule = module ? among(catalogue(workspace, (one) => endsIn(one, module))) : [];
  const found = inModule.length > 0 ? inModule : among(catalogue(workspace));
  const exact = found.filter((entry) => entry.name === name);
  if (found.length === 0 && module === name && (kind ?? "module") === "module")
    return workspace.projects().flatMap((project) => moduleEntry(project, name) ?? []);
  const isPrimary = (entry: CatalogueEntry) => PRIMARY_KINDS.includes(entry.kind);
  return (exact.length > 0 ? exact : found).filter(
    (entry) => isPrimary(entry) || !found.some((one) => one.name === entry.name && isPrimary(one)),
  );
}

/**
 * Takes a whole name, its last segments, `KIND:NAME`, or a place as `FILE:LINE:COLUMN`. `narrow` drops the
 * matches that are duplicates for a question, or that the question does not apply to.
 */
export async function resolveName(
  asker: Asker,
  typed: string,
  narrow = (entries: CatalogueEntry[]) => entries,
): Promise<CatalogueEntry> {
  const given = typed.trim().replace(/^:/, "");
  const [, path, line, column] = /^(.+):(\d+):(\d+)$/.exec(given) ?? [];
  const kind = KINDS.find((one) => given.startsWith(`${one}:`));
  const name = kind ? given.slice(kind.length + 1) : given;
  const found = path
    ? await entriesAt(asker, path, Number(line), Number(column))
    : entriesNamed(asker, name, kind);
  const narrowed = narrow(found);
  const matches = narrowed.length > 0 ? narrowed : found;
  const [first, second] = matches;
  if (first && !second) return first;
  if (first) throw new UnresolvedName(`${code(given)} is ambiguous.`, candidatesOf(asker, matches));
  if (path) throw new UnresolvedName(`There is no name of the project at ${given}.`);
  const near = suggestionsFor(name, narrow(catalogue(asker.workspace)));
  throw new UnresolvedName(`Nothing is called ${code(given)}.`, candidatesOf(asker, near));
}

export function unresolvedText(asker: Asker, { message, candidates }: UnresolvedName): string {
  return [
    candidates.length > 0 ? `${message} The candidates are:` : message,
    ...candidates.map(({ kind, name, place }) => `  ${name}  (${kind}, ${labelOf(asker, place)})`),
  ].join("\n");
}
