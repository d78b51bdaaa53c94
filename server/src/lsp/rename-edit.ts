import { posix } from "node:path";
import { MessageType, type WorkspaceEdit } from "vscode-languageserver/node";
import { plural, uniqueBy } from "../../../shared/src/collections";
import { upperFirst } from "../../../shared/src/naming/formatters";
import { RenameRefused } from "../../../shared/src/rename/consequence";
import type { Edit, ProbableEdit } from "../features/rename/edits";
import type { RenamePlan } from "../features/rename/index";
import type { FileRange } from "../workspace/positions";
import { showMessage, warnUser, type Session } from "./session";
import { toWorkspaceEdit } from "./workspace-edit";

const PLACES_IN_MESSAGE = 10;
const NOT_ATTACHED = "may have unsaved changes, since Ash Lens is not attached to such files";

const IF_LEFT =
  "Left as it is, such a place finds nothing on the actor: a `forbid_if` stops applying, and may let the wrong people in.";

/** The request that an edit answers. A client declares for each whether it asks for confirmation. */
type EditRequest = "rename" | "codeAction";

/** A client that declares no capabilities for the request is judged by its support for annotations alone. */
function canAskToConfirm({ capabilities }: Session, request: EditRequest): boolean {
  const { documentChanges, changeAnnotationSupport } = capabilities.workspace?.workspaceEdit ?? {};
  const declared = capabilities.textDocument?.[request];
  const honors = !declared || !!declared.honorsChangeAnnotations;
  return !!documentChanges && !!changeAnnotationSupport && honors;
}

/** Whether the server surely has the editor's text of a file. An editor may not sync its open scripts. */
function canVouchFor({ hidesScripts, workspace }: Session, { file }: Edit): boolean {
  const isOfItsKind = (other: string) => posix.extname(other) === posix.extname(file);
  return !hidesScripts || /\.exs?$/.test(file) || workspace.files.openFiles.get().some(isOfItsKind);
}

/** The edits left to the user: those in unsynced files, and those that the editor cannot confirm. */
function leftOut(
  session: Session,
  { edits, probable }: RenamePlan,
  request: EditRequest,
): ProbableEdit[] {
  const withheld = edits
    .filter((edit) => !canVouchFor(session, edit))
    .map((edit) => ({ ...edit, reason: NOT_ATTACHED }));
  return [
    ...withheld,
    ...probable.filter((edit) => !canAskToConfirm(session, request) || !canVouchFor(session, edit)),
  ];
}

/** A line for each place, such as `lib/book.ex:12:5 (near other uses of the resource)`. */
function linesFor(
  { workspace }: Session,
  places: (FileRange & { reason?: string })[],
  isAbsolute = false,
): string[] {
  return places.map(({ file, range: { start }, reason }) => {
    const root = isAbsolute ? undefined : workspace.projectOf(file)?.sources.root;
    const path = root ? file.slice(root.length + 1) : file;
    return `${path}:${start.line + 1}:${start.character + 1}${reason ? ` (${reason})` : ""}`;
  });
}

/** Logs every place by absolute path, which editors link. Returns a message with the first few. */
function listed(session: Session, heading: string, places: FileRange[]): string {
  session.connection.console.info([heading, ...linesFor(session, places, true)].join("\n"));
  const more = places.length > PLACES_IN_MESSAGE ? ["The log has the rest."] : [];
  return [heading, ...linesFor(session, places.slice(0, PLACES_IN_MESSAGE)), ...more].join("\n");
}

/** A policy that still reads the old name compiles, so a list of leftovers is not warning enough. */
function refuseToLeaveActorReads(session: Session, left: ProbableEdit[]): void {
  const reads = left
    .filter(({ readsActor }) => readsActor)
    .map(({ file, range }) => ({ file, range }));
  if (reads.length === 0) return;
  const heading = `This name is read from the actor in ${plural(reads.length, "place")}, and this editor cannot ask whether the actor is this resource. ${IF_LEFT} Change these by hand first, or rename in an editor that can ask:`;
  throw new RenameRefused(listed(session, heading, reads));
}

/** Probable uses are offered for confirmation, grouped by their evidence and numbered from the likeliest. */
export function editOfRename(
  session: Session,
  plan: RenamePlan,
  request: EditRequest = "codeAction",
): WorkspaceEdit {
  refuseToLeaveActorReads(session, leftOut(session, plan, request));
  const edits = plan.edits.filter((edit) => canVouchFor(session, edit));
  const probable = canAskToConfirm(session, request)
    ? plan.probable.filter((edit) => canVouchFor(session, edit))
    : [];
  if (probable.length === 0) return toWorkspaceEdit(session, edits);
  const annotations = uniqueBy(probable, ({ reason }) => reason).map(
    ({ reason, readsActor }, index) =>
      [
        reason,
        {
          label: `${index + 1}. ${upperFirst(reason)}`,
          description: readsActor ? IF_LEFT.replaceAll("`", "") : "probable",
          needsConfirmation: true,
        },
      ] as const,
  );
  return {
    ...toWorkspaceEdit(session, [...edits, ...probable]),
    changeAnnotations: Object.fromEntries(annotations),
  };
}

export interface RenameReport {
  places: ProbableEdit[];
  /** How many bare matches there are. A report that a client kept from an older server lacks their places. */
  bare: number;
  bareMatches?: FileRange[];
  warnings: string[];
}

export function reportOf(
  session: Session,
  plan: RenamePlan,
  request: EditRequest = "codeAction",
): RenameReport {
  const reads = plan.probable.filter(({ readsActor }) => readsActor).length;
  const ofActor = `The rename offers ${plural(reads, "place")} where the name is read from the actor. Accept each one if this resource can be the actor. ${IF_LEFT}`;
  return {
    places: leftOut(session, plan, request),
    bare: plan.bare.length,
    bareMatches: plan.bare,
    warnings: [...(reads > 0 ? [ofActor] : []), ...plan.warnings],
  };
}

/** Shows the warnings of a rename, and the places that the rename leaves unchanged. */
export function showReport(session: Session, report: RenameReport): void {
  const { places, bare, bareMatches = [], warnings } = report;
  for (const warning of warnings) warnUser(session, warning.replaceAll("`", ""));
  const ofProbable = `The rename leaves ${plural(places.length, "probable use")} for you to check:`;
  if (places.length > 0)
    showMessage(session, MessageType.Warning, listed(session, ofProbable, places));
  const ofBare = `The rename leaves ${bare} bare ${bare === 1 ? "match" : "matches"} of the word, which nothing ties to this name:`;
  if (bare > 0) showMessage(session, MessageType.Info, listed(session, ofBare, bareMatches));
}
