/** The editor's rename, for a caller that cannot be asked to confirm an offer. */
import { posix } from "node:path";
import { formatPatch, OMIT_HEADERS, structuredPatch } from "diff";
import { TextDocument } from "vscode-languageserver-textdocument";
import { groupBy, plural } from "../../../../shared/src/collections";
import { code } from "../../../../shared/src/prose";
import { RenameRefused } from "../../../../shared/src/rename/consequence";
import { readContent } from "../../workspace/decode";
import { isInside } from "../../workspace/file-system";
import { linesOf, type FileRange } from "../../workspace/positions";
import { textOfScript } from "../front-end/script-text";
import { startOf } from "../places";
import type { ProbableEdit } from "../rename/edits";
import { rename } from "../rename/index";
import { targetOf, type CatalogueEntry } from "./catalogue";
import { quoted, type WithText } from "./references";
import { labelOf, resolveName, type Asker } from "./resolve";

interface PlannedRename {
  entry: CatalogueEntry;
  newName: string;
  /** Each file's text with the proved edits alone. */
  texts: Map<string, string>;
  /** The proved edits as a unified diff. Paths start at the project's root, or at `base` if that is above it. */
  diff: string;
  offers: WithText<ProbableEdit>[];
  bare: FileRange[];
  warnings: string[];
  /** The reason, if any, why the proved edits must not be written without the offers. */
  obstacle: string | undefined;
}

function obstacleTo(asker: Asker, files: string[], offers: ProbableEdit[]): string | undefined {
  const reads = offers.filter(({ readsActor }) => readsActor);
  if (reads.length > 0)
    return [
      `This name is read from the actor in ${plural(reads.length, "place")}, and nothing proves whether the actor is this resource. Left as it is, such a place finds nothing on the actor: a \`forbid_if\` stops applying, and may let the wrong people in. Change these by hand first, or rename in an editor that can ask:`,
      ...reads.map((place) => `  ${labelOf(asker, place)}`),
    ].join("\n");
  // Writing the decoded text back would replace the bytes that could not be decoded.
  const garbled = files.find((file) => readContent(asker.workspace.fileSystem, file)?.refusal);
  return (
    garbled &&
    `${posix.relative(asker.base, garbled)} is too large or not UTF-8, so it cannot be edited safely.`
  );
}

function unifiedDiff(path: string, before: string, after: string, context: number): string {
  const patch = structuredPatch(path, path, before, after, undefined, undefined, { context });
  return `--- a/${path}\n+++ b/${path}\n${formatPatch(patch, OMIT_HEADERS)}`;
}

/** Throws `RenameRefused` where the editor would refuse. `context` is the unchanged lines around each edit. */
export async function planRename(
  asker: Asker,
  name: string,
  newName: string,
  context = 3,
): Promise<PlannedRename> {
  const { workspace, base } = asker;
  const entry = await resolveName(asker, name);
  const target = targetOf(workspace, entry);
  if ("module" in target)
    throw new RenameRefused(
      `${code(entry.name)} is a module. Ash Lens renames only the names inside one.`,
    );
  const warnings: string[] = [];
  const note = (message: string) => warnings.push(message);
  const { frontEnd, signal } = asker;
  const plan = await rename({ workspace, frontEnd, signal, note }, target, newName);

  const texts = new Map<string, string>();
  // Neither `git apply` nor `patch` takes a path that starts with `..`.
  const { root } = entry.project.sources;
  const top = isInside(root, base) ? root : base;
  let diff = "";
  for (const [file, edits] of groupBy(plan.edits, (edit) => edit.file)) {
    const before = textOfScript(workspace, file);
    const after = TextDocument.applyEdits(linesOf(before), edits);
    texts.set(file, after);
    diff += unifiedDiff(posix.relative(top, file), before, after, context);
  }
  return {
    entry,
    newName,
    texts,
    diff,
    offers: quoted(workspace, plan.probable),
    bare: plan.bare,
    warnings: [...plan.warnings, ...warnings],
    obstacle: obstacleTo(asker, [...texts.keys()], plan.probable),
  };
}

const BARE_SHOWN = 10;

/** The warnings, offers and bare matches to print beside the diff. */
export function renameNotes(asker: Asker, plan: PlannedRename): string[] {
  const { offers, bare, warnings } = plan;
  const ofOffers = [...groupBy(offers, ({ reason }) => reason)].flatMap(([reason, places]) => [
    `  ${reason}:`,
    ...places.map((place) => `    ${labelOf(asker, place)} (to ${place.newText}): ${place.text}`),
  ]);
  const ofBare = [
    ...bare.slice(0, BARE_SHOWN).map((place) => `  ${labelOf(asker, place)}`),
    ...(bare.length > BARE_SHOWN ? [`  and ${bare.length - BARE_SHOWN} more`] : []),
  ];
  const paragraph = (heading: string, lines: string[]) =>
    lines.length > 0 ? [[heading, ...lines].join("\n")] : [];
  return [
    ...warnings.map((warning) => `Warning: ${warning}`),
    ...paragraph(
      "Offers, which are probable uses and are not in the diff. Check each by hand:",
      ofOffers,
    ),
    ...paragraph("The word is also here, with nothing that ties it to this name:", ofBare),
  ];
}

export function renameTally({ entry, newName, texts, offers }: PlannedRename): string {
  return `Renaming the ${entry.kind} ${entry.name} to ${newName} changes ${plural(texts.size, "file")}, and leaves ${plural(offers.length, "offer")}.`;
}

export function refusalText(asker: Asker, { message, at }: RenameRefused): string {
  return at ? `${message} See ${labelOf(asker, startOf(asker.workspace, at))}.` : message;
}
