import type { WorkspaceEdit } from "vscode-languageserver/node";
import { groupBy } from "../../../shared/src/collections";
import type { NewTexts } from "../features/fixes";
import type { Edit } from "../features/rename/edits";
import { editsBetween } from "../workspace/edits";
import { type Session } from "./session";

export function toWorkspaceEdit(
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
