import {
  CodeActionKind,
  type CodeAction,
  type CodeActionParams,
  type WorkspaceEdit,
} from "vscode-languageserver/node";
import { isPresent, uniqueBy } from "../../../shared/src/collections";
import type { Position, Range } from "../../../shared/src/protocol";
import { diagnosticsOf } from "../features/diagnostics";
import {
  editsBetween,
  fixAll,
  fixesFor,
  isFault,
  silencingFor,
  type NewTexts,
  type ReadyFix,
} from "../features/fixes";
import { toLspDiagnostic } from "./publisher";
import type { Session } from "./session";

export const FIX_ALL_KIND = `${CodeActionKind.SourceFixAll}.ashLens`;

const isBefore = (a: Position, b: Position) =>
  a.line < b.line || (a.line === b.line && a.character < b.character);
const overlaps = (a: Range, b: Range) => !isBefore(a.end, b.start) && !isBefore(b.end, a.start);

function toWorkspaceEdit(
  { workspace, uris, documents, capabilities }: Session,
  texts: NewTexts,
): WorkspaceEdit {
  const changes = [...texts].map(([file, text]) => ({
    uri: uris.uriOf(file),
    edits: editsBetween(workspace.files.text(file) ?? "", text),
  }));
  if (!capabilities.workspace?.workspaceEdit?.documentChanges)
    return { changes: Object.fromEntries(changes.map(({ uri, edits }) => [uri, edits])) };
  return {
    documentChanges: changes.map(({ uri, edits }) => ({
      textDocument: { uri, version: documents.get(uri)?.version ?? null },
      edits,
    })),
  };
}

function fixAllEdit(session: Session, file: string): WorkspaceEdit | undefined {
  const project = session.workspace.projectOf(file);
  return (
    project &&
    toWorkspaceEdit(session, fixAll(session.workspace, project, (other) => other === file).texts)
  );
}

export function codeActions(
  session: Session,
  { textDocument, range, context }: CodeActionParams,
): CodeAction[] {
  const { workspace, uris, capabilities } = session;
  const file = uris.pathOf(textDocument.uri);
  const project = file ? workspace.projectOf(file) : undefined;
  if (!file || !project) return [];
  const wants = (kind: string) =>
    context.only?.some((only) => `${kind}.`.startsWith(`${only}.`)) ??
    kind === CodeActionKind.QuickFix;
  const inFile = diagnosticsOf(workspace, project).filter((diagnostic) => diagnostic.file === file);
  const fixable = () =>
    inFile.filter((one) => isFault(one) && one.finding.fixes().some(({ preferred }) => preferred))
      .length;

  // Fixing all checks the project once for each fix, so a client that can ask later is made to.
  const resolves =
    capabilities.textDocument?.codeAction?.resolveSupport?.properties.includes("edit");
  const fixAllAction = (kind: string): CodeAction => ({
    title: "Fix all Ash Lens problems in this file",
    kind,
    ...(resolves ? { data: { fixAll: textDocument.uri } } : { edit: fixAllEdit(session, file) }),
  });

  const here = wants(CodeActionKind.QuickFix)
    ? inFile.filter((diagnostic) => overlaps(diagnostic.range, range))
    : [];
  const quickFixes = (fixesOf: (diagnostic: (typeof here)[number]) => (ReadyFix | undefined)[]) =>
    here.flatMap((diagnostic) =>
      fixesOf(diagnostic)
        .filter(isPresent)
        .map(({ title, preferred, texts }): CodeAction => ({
          title: title.replaceAll("`", ""),
          kind: CodeActionKind.QuickFix,
          isPreferred: preferred,
          diagnostics: [toLspDiagnostic(session, diagnostic)],
          edit: toWorkspaceEdit(session, texts),
        })),
    );
  const actions = [
    ...quickFixes((diagnostic) => fixesFor(workspace, diagnostic)),
    ...(here.length > 0 && fixable() > 1 ? [fixAllAction(CodeActionKind.QuickFix)] : []),
    ...quickFixes((diagnostic) => [silencingFor(workspace, diagnostic)]),
    ...(wants(FIX_ALL_KIND) && fixable() > 0 ? [fixAllAction(FIX_ALL_KIND)] : []),
  ];
  return uniqueBy(actions, ({ title, kind, edit }) => JSON.stringify([title, kind, edit]));
}

export function resolveCodeAction(session: Session, action: CodeAction): CodeAction {
  const uri = (action.data as { fixAll?: string } | undefined)?.fixAll;
  const file = uri && session.uris.pathOf(uri);
  return file ? { ...action, edit: fixAllEdit(session, file) } : action;
}
