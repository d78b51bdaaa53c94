import {
  LSPErrorCodes,
  ResponseError,
  type CancellationToken,
  type TextDocumentPositionParams,
  type WorkspaceEdit,
} from "vscode-languageserver/node";
import type { Project } from "../../../shared/src/model/project";
import { withoutLinks } from "../../../shared/src/protocol";
import { RenameRefused } from "../../../shared/src/rename/consequence";
import type { ReadyFix } from "../features/fixes";
import type { Codebase } from "../features/front-end/uses";
import { targetAt, type LocatedName, type LocatedDefine } from "../features/navigation";
import { completeRename, nameToRename, rename } from "../features/rename/index";
import { Cancelled } from "../script-checker/script-checker";
import { messageOf } from "../thrown";
import { withProgress } from "./progress";
import { editOfRename, reportOf, showReport, type RenameReport } from "./rename-edit";
import { cancellable, logFailure, type Session } from "./session";

/** The error that tells the user why there is no rename. A null result would look like success. */
function explained(session: Session, error: unknown): Error {
  if (error instanceof Cancelled) return error;
  const failed = (message: string) =>
    new ResponseError(LSPErrorCodes.RequestFailed, withoutLinks(message));
  if (!(error instanceof RenameRefused)) {
    logFailure(session, "Rename", error);
    return failed(`The rename failed, and changed nothing: ${messageOf(error)}`);
  }
  const place = error.at && session.workspace.positions.locate(error.at);
  const where = place
    ? ` See ${place.file.split("/").at(-1) ?? ""}:${place.range.start.line + 1}.`
    : "";
  return failed(error.message.replaceAll("`", "") + where);
}

/** Works out the edit and the report of a rename quick fix. If the rename is refused, the report says why. */
export async function renameByQuickFix(
  session: Session,
  codebase: Codebase,
  project: Project,
  fix: ReadyFix,
): Promise<{ edit?: WorkspaceEdit; report: RenameReport }> {
  try {
    const plan = await completeRename(codebase, project, fix);
    return { edit: editOfRename(session, plan), report: reportOf(session, plan) };
  } catch (error) {
    if (error instanceof Cancelled) throw error;
    return { report: { places: [], bare: 0, warnings: [explained(session, error).message] } };
  }
}

export function serveRename(session: Session): void {
  const { connection, uris } = session;
  const atName =
    <Params extends TextDocumentPositionParams, T>(
      run: (
        codebase: Codebase,
        located: LocatedName | LocatedDefine,
        params: Params,
      ) => T | Promise<T>,
    ) =>
    (params: Params, token: CancellationToken) =>
      cancellable(session, "Rename", token, async (codebase) => {
        try {
          const file = uris.pathOf(params.textDocument.uri);
          const located = file ? await targetAt(codebase, file, params.position) : undefined;
          // Renaming a module is left to the Elixir language server.
          return located && !("module" in located)
            ? await run(codebase, located, params)
            : undefined;
        } catch (error) {
          throw explained(session, error);
        }
      });

  connection.onPrepareRename(
    atName((_, located) => ({
      range: located.range,
      placeholder: nameToRename(located),
    })),
  );
  connection.onRenameRequest(
    atName(async (codebase, located, { newName }) => {
      const title = `Renaming ${nameToRename(located)}`;
      const plan = await withProgress(session, codebase, title, (watched) =>
        rename(watched, located, newName),
      );
      const edit = editOfRename(session, plan, "rename");
      showReport(session, reportOf(session, plan, "rename"));
      return edit;
    }),
  );
}
