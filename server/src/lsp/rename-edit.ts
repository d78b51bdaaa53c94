import { posix } from "node:path";
import {
  MessageType,
  ShowMessageNotification,
  type WorkspaceEdit,
} from "vscode-languageserver/node";
import { plural, unique } from "../../../shared/src/collections";
import { upperFirst } from "../../../shared/src/naming/formatters";
import type { Edit, ProbableEdit } from "../features/rename/edits";
import type { RenamePlan } from "../features/rename/index";
import { warnUser, type Session } from "./session";
import { toWorkspaceEdit } from "./workspace-edit";

const PLACES_IN_MESSAGE = 10;
const NOT_ATTACHED = "may have unsaved changes, since Ash Lens is not attached to such files";

/** The request that an edit answers. A client declares for each whether it asks for confirmation. */
type Request = "rename" | "codeAction";

/** A client that describes nothing of the request is judged by its support for annotations alone. */
function canAskToConfirm({ capabilities }: Session, request: Request): boolean {
  const { documentChanges, changeAnnotationSupport } = capabilities.workspace?.workspaceEdit ?? {};
  const declared = capabilities.textDocument?.[request];
  const honors = !declared || !!declared.honorsChangeAnnotations;
  return !!documentChanges && !!changeAnnotationSupport && honors;
}

/** Whether the text that an edit was worked out on is the one that the editor will apply it to. */
function canVouchFor({ hidesScripts, workspace }: Session, { file }: Edit): boolean {
  const isOfItsKind = (other: string) => posix.extname(other) === posix.extname(file);
  return !hidesScripts || /\.exs?$/.test(file) || workspace.files.openFiles.get().some(isOfItsKind);
}

/** What the user has to see to by hand: what the editor cannot ask about, and what it might garble. */
function leftOut(
  session: Session,
  { edits, probable }: RenamePlan,
  request: Request,
): ProbableEdit[] {
  const withheld = edits
    .filter((edit) => !canVouchFor(session, edit))
    .map((edit) => ({ ...edit, reason: NOT_ATTACHED }));
  return [
    ...withheld,
    ...probable.filter((edit) => !canAskToConfirm(session, request) || !canVouchFor(session, edit)),
  ];
}

/** Probable uses are offered for confirmation, grouped by their evidence and numbered from the likeliest. */
export function editOfRename(
  session: Session,
  plan: RenamePlan,
  request: Request = "codeAction",
): WorkspaceEdit {
  const edits = plan.edits.filter((edit) => canVouchFor(session, edit));
  const probable = canAskToConfirm(session, request)
    ? plan.probable.filter((edit) => canVouchFor(session, edit))
    : [];
  if (probable.length === 0) return toWorkspaceEdit(session, edits);
  const annotations = unique(probable.map(({ reason }) => reason)).map(
    (reason, index) =>
      [
        reason,
        {
          label: `${index + 1}. ${upperFirst(reason)}`,
          description: "probable",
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
  bare: number;
  warnings: string[];
}

export function reportOf(
  session: Session,
  plan: RenamePlan,
  request: Request = "codeAction",
): RenameReport {
  return { places: leftOut(session, plan, request), bare: plan.bare, warnings: plan.warnings };
}

/** Tells the user what a rename moves, and what it leaves. */
export function showReport(session: Session, { places, bare, warnings }: RenameReport): void {
  const { workspace, connection } = session;
  for (const warning of warnings) warnUser(session, warning.replaceAll("`", ""));
  const lines = places.map(({ file, range: { start }, reason }) => {
    const root = workspace.projectOf(file)?.sources.root;
    return `${root ? file.slice(root.length + 1) : file}:${start.line + 1}:${start.character + 1} (${reason})`;
  });
  const heading = `The rename leaves ${plural(lines.length, "probable use")} for you to check:`;
  const more = lines.length > PLACES_IN_MESSAGE ? ["The log has the rest."] : [];
  if (lines.length > 0)
    warnUser(
      session,
      [heading, ...lines].join("\n"),
      [heading, ...lines.slice(0, PLACES_IN_MESSAGE), ...more].join("\n"),
    );
  const message = `The rename leaves ${bare} bare ${bare === 1 ? "match" : "matches"} of the word, which nothing ties to this name.`;
  if (bare > 0)
    void connection.sendNotification(ShowMessageNotification.type, {
      type: MessageType.Info,
      message,
    });
}
