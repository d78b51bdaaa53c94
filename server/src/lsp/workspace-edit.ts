import type { WorkspaceEdit } from "vscode-languageserver/node";
import { groupBy, plural, unique } from "../../../shared/src/collections";
import { upperFirst } from "../../../shared/src/naming/formatters";
import type { NewTexts } from "../features/fixes";
import type { RenamePlan } from "../features/rename/index";
import type { Edit, ProbableEdit } from "../features/rename/probable";
import { editsBetween } from "../workspace/edits";
import { warnUser, type Session } from "./session";

const PLACES_IN_MESSAGE = 10;

function toWorkspaceEdit(
  { uris, documents, capabilities, workspace }: Session,
  all: (Edit & { reason?: string })[],
): WorkspaceEdit {
  const changes = [...groupBy(all, ({ file }) => file)].map(([file, edits]) => ({
    uri: uris.uriOf(file),
    isNew: /\.exs?$/.test(file) && workspace.files.text(file) === undefined,
    edits: edits
      .map(({ range, newText, reason }) => ({
        range,
        newText,
        ...(reason && { annotationId: reason }),
      }))
      .sort(
        ({ range: { start: a } }, { range: { start: b } }) =>
          a.line - b.line || a.character - b.character,
      ),
  }));
  if (!capabilities.workspace?.workspaceEdit?.documentChanges)
    return { changes: Object.fromEntries(changes.map(({ uri, edits }) => [uri, edits])) };
  const creates = capabilities.workspace.workspaceEdit.resourceOperations?.includes("create");
  return {
    documentChanges: changes.flatMap(({ uri, isNew, edits }) => [
      ...(isNew && creates ? [{ kind: "create" as const, uri }] : []),
      { textDocument: { uri, version: documents.get(uri)?.version ?? null }, edits },
    ]),
  };
}

export function editOfTexts(session: Session, texts: NewTexts): WorkspaceEdit {
  const edits = [...texts].flatMap(([file, text]) =>
    editsBetween(session.workspace.files.text(file) ?? "", text).map((edit) => ({ file, ...edit })),
  );
  return toWorkspaceEdit(session, edits);
}

export function canAskToConfirm({ capabilities }: Session): boolean {
  const { documentChanges, changeAnnotationSupport } = capabilities.workspace?.workspaceEdit ?? {};
  return !!documentChanges && !!changeAnnotationSupport;
}

/** Probable uses are offered for confirmation. For a client that cannot ask, they are left out. */
export function editOfRename(session: Session, { edits, probable }: RenamePlan): WorkspaceEdit {
  if (probable.length === 0 || !canAskToConfirm(session)) return toWorkspaceEdit(session, edits);
  const annotations = unique(probable.map(({ reason }) => reason)).map(
    (reason) =>
      [
        reason,
        { label: upperFirst(reason), description: "probable", needsConfirmation: true },
      ] as const,
  );
  return {
    ...toWorkspaceEdit(session, [...edits, ...probable]),
    changeAnnotations: Object.fromEntries(annotations),
  };
}

/** Tells the user of the probable uses that `editOfRename` left out. */
export function listLeftOut(session: Session, probable: ProbableEdit[]): void {
  const { workspace } = session;
  if (probable.length === 0 || canAskToConfirm(session)) return;
  const places = probable.map(({ file, range: { start }, reason }) => {
    const root = workspace.projectOf(file)?.sources.root;
    return `${root ? file.slice(root.length + 1) : file}:${start.line + 1}:${start.character + 1} (${reason})`;
  });
  const heading = `The rename leaves ${plural(places.length, "probable use")} for you to check:`;
  const more = places.length > PLACES_IN_MESSAGE ? ["The log has the rest."] : [];
  warnUser(
    session,
    [heading, ...places].join("\n"),
    [heading, ...places.slice(0, PLACES_IN_MESSAGE), ...more].join("\n"),
  );
}
