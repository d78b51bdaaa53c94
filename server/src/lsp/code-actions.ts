import { CodeActionKind, type CodeAction, type CodeActionParams } from "vscode-languageserver/node";
import { isPresent, uniqueBy } from "../../../shared/src/collections";
import type { Project } from "../../../shared/src/model/project";
import type { Position, Range } from "../../../shared/src/protocol";
import { diagnosticsWithFunctions, type Diagnostic } from "../features/diagnostics";
import { fixAll, fixesFor, wantsFixing, silencingFor, type ReadyFix } from "../features/fixes";
import type { Codebase } from "../features/front-end/uses";
import { overlaps } from "../workspace/positions";
import { toLspDiagnostic } from "./diagnostics";
import type { Session } from "./session";
import { renameByQuickFix } from "./rename";
import { editOfTexts } from "./workspace-edit";
import { exposuresAt, completeExposure } from "../features/expose";

export const FIX_ALL_KIND = `${CodeActionKind.SourceFixAll}.ashLens`;

export const EXPOSE_KIND = `${CodeActionKind.Refactor}.expose`;

/** Runs after a rename quick fix, to show the rename's warnings and the places that it left. */
export const LIST_PROBABLE_USES = "ashLens.listProbableUses";

/** An action whose edit is slow to work out: the rename fix at a range, an exposure, or else Fix All. */
interface Deferred {
  uri: string;
  renameAt?: Range;
  exposeAt?: Position;
}

const titleOf = ({ title }: { title: string }) => title.replaceAll("`", "");

function inFile(
  { workspace, uris }: Session,
  uri: string,
): { file: string; project: Project; all: Diagnostic[] } | undefined {
  const file = uris.pathOf(uri);
  const project = file?.match(/\.(exs?|json)$/) && workspace.projectOf(file);
  if (!file || !project) return undefined;
  const found = diagnosticsWithFunctions(workspace, project, (one) => one === file);
  return { file, project, all: found.filter((one) => one.file === file) };
}

export async function resolveCodeAction(
  session: Session,
  codebase: Codebase,
  action: CodeAction,
): Promise<CodeAction> {
  const { workspace } = session;
  const { uri = "", renameAt, exposeAt } = (action.data ?? {}) as Partial<Deferred>;
  const { file, project, all = [] } = inFile(session, uri) ?? {};
  if (!project || !file) return action;
  if (exposeAt) {
    const fix = exposuresAt(workspace, project, file, exposeAt).find(
      (one) => titleOf(one) === action.title,
    );
    const texts = fix && completeExposure(workspace, project, file, fix);
    return texts ? { ...action, edit: editOfTexts(session, texts) } : action;
  }
  if (!renameAt) {
    const { texts } = fixAll(workspace, project, (other) => other === file);
    return { ...action, edit: editOfTexts(session, texts) };
  }
  const fix = all
    .filter(({ range }) => overlaps(range, renameAt))
    .flatMap((diagnostic) => fixesFor(workspace, diagnostic))
    .find((one) => titleOf(one) === action.title);
  if (!fix) return action;
  const { edit, report } = await renameByQuickFix(session, codebase, project, fix);
  const command = { title: "List probable uses", command: LIST_PROBABLE_USES, arguments: [report] };
  const hasNews = report.places.length + report.bare + report.warnings.length > 0;
  return { ...action, edit, ...(hasNews && { command }) };
}

/** The code actions at a range. An action with `data` has no edit until `resolveCodeAction` works it out. */
export function actionsAt(
  session: Session,
  { textDocument: { uri }, range, context }: CodeActionParams,
): CodeAction[] {
  const { workspace } = session;
  const { file, project, all = [] } = inFile(session, uri) ?? {};
  const wants = (kind: string) =>
    context.only?.some((only) => `${kind}.`.startsWith(`${only}.`)) ?? kind !== FIX_ALL_KIND;
  const fixable = () =>
    all.filter((one) => wantsFixing(one) && one.finding.fixes().some(({ preferred }) => preferred))
      .length;
  const fixAllAction = (kind: string): CodeAction => ({
    title: "Fix all Ash Lens problems in this file",
    kind,
    data: { uri } satisfies Deferred,
  });
  const here = wants(CodeActionKind.QuickFix)
    ? all.filter((diagnostic) => overlaps(diagnostic.range, range))
    : [];
  const quickFixes = (fixesOf: (diagnostic: Diagnostic) => (ReadyFix | undefined)[]) =>
    here.flatMap((diagnostic) =>
      fixesOf(diagnostic)
        .filter(isPresent)
        .map((fix): CodeAction => ({
          title: titleOf(fix),
          kind: CodeActionKind.QuickFix,
          isPreferred: fix.preferred,
          diagnostics: [toLspDiagnostic(session, diagnostic)],
          ...(fix.renames
            ? { data: { uri, renameAt: diagnostic.range } satisfies Deferred }
            : { edit: editOfTexts(session, fix.texts) }),
        })),
    );
  const exposures =
    file && project && wants(EXPOSE_KIND) && !workspace.files.staleBecause(file)
      ? exposuresAt(workspace, project, file, range.start)
      : [];
  return uniqueBy(
    [
      ...quickFixes((diagnostic) => fixesFor(workspace, diagnostic)),
      ...(here.length > 0 && fixable() > 1 ? [fixAllAction(CodeActionKind.QuickFix)] : []),
      ...quickFixes((diagnostic) => [silencingFor(workspace, diagnostic)]),
      ...exposures.map((fix): CodeAction => ({
        title: titleOf(fix),
        kind: EXPOSE_KIND,
        data: { uri, exposeAt: range.start } satisfies Deferred,
      })),
      ...(wants(FIX_ALL_KIND) && fixable() > 0 ? [fixAllAction(FIX_ALL_KIND)] : []),
    ],
    ({ title, kind, edit, data }) => JSON.stringify([title, kind, edit, data]),
  );
}
