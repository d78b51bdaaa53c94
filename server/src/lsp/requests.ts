import { posix } from "node:path";
import { uniqueBy } from "../../../shared/src/collections";
import { changesSince, reportOf } from "../features/api-changes";
import { explorerTree } from "../features/explorer";
import type { ProbableEdit } from "../features/rename/edits";
import type { FileRange } from "../workspace/positions";
import { RevisionError, revisionsAround } from "../workspace/git";
import { codeActions, LIST_PROBABLE_USES, resolveCodeAction } from "./code-actions";
import { cancellable, onCustom, type Session } from "./session";
import { showReport, type RenameReport } from "./rename-edit";

export function serveRequests(session: Session): void {
  const { connection, workspace, uris } = session;

  connection.onCodeAction((params, token) =>
    cancellable(session, "Quick fix", token, (codebase) => codeActions(session, codebase, params)),
  );
  connection.onCodeActionResolve(
    async (action, token) =>
      (await cancellable(session, action.title, token, (codebase) =>
        resolveCodeAction(session, codebase, action),
      )) ?? action,
  );
  connection.onExecuteCommand(({ command, arguments: args = [] }) => {
    if (command !== LIST_PROBABLE_USES) return;
    // Its arguments are a whole report, or the places alone.
    const [first] = args as Partial<RenameReport>[];
    showReport(session, {
      places: args as ProbableEdit[],
      bare: 0,
      warnings: [],
      ...(first?.places && first),
    });
  });

  onCustom(session, "ashLens/explorer", () =>
    explorerTree(workspace, (place) => uris.locationOf(place)),
  );
  onCustom(session, "ashLens/revisions", async () => {
    const lists = await Promise.all(workspace.folders.get().map(revisionsAround));
    return uniqueBy(lists.flat(), ({ name }) => name);
  });
  onCustom(session, "ashLens/apiChanges", async ({ against }, codebase) => {
    const label = ({ file, range }: FileRange) =>
      `${posix.relative(workspace.folders.get()[0] ?? "/", file)}:${range.start.line + 1}`;
    try {
      return reportOf(await changesSince(codebase, against), against, label).map(
        ({ text, place }) => ({ text, location: place && uris.locationOf(place) }),
      );
    } catch (error) {
      if (error instanceof RevisionError)
        return error.message.split("\n").map((text) => ({ text }));
      throw error;
    }
  });
}
