import { posix } from "node:path";
import { type CodeLens } from "vscode-languageserver/node";
import {
  PREVIEW_COMMANDS,
  TRY_COMMAND,
  type InitializationOptions,
} from "../../../shared/src/protocol";
import { changesSince, reportOf } from "../features/api-changes";
import { explorerTree } from "../features/explorer";
import { previewable } from "../features/preview";
import type { ProbableEdit } from "../features/rename/probable";
import { triable } from "../features/requests/playground";
import type { FileRange } from "../workspace/positions";
import { RevisionError } from "../workspace/revision";
import { codeActions, LIST_PROBABLE_USES, resolveCodeAction } from "./code-actions";
import { cancellable, guarded, onCustom, type Session } from "./session";
import { listLeftOut } from "./workspace-edit";

const LENSES = [
  { title: "Preview TypeScript", command: PREVIEW_COMMANDS.typescript },
  { title: "Kotlin", command: PREVIEW_COMMANDS.kotlin },
  { title: "Both", command: PREVIEW_COMMANDS.both },
];

export function serveRequests(session: Session, options: InitializationOptions): void {
  const { connection, workspace, uris } = session;

  function forFile<T>(what: string, uri: string, run: (file: string) => T | undefined): T | null {
    const file = uris.pathOf(uri);
    return file ? (guarded(session, what, () => run(file)) ?? null) : null;
  }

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
    if (command === LIST_PROBABLE_USES) listLeftOut(session, args as ProbableEdit[]);
  });
  connection.onCodeLens(({ textDocument: { uri } }) =>
    forFile("Code lens", uri, (file): CodeLens[] => [
      ...(options.previews ? previewable(workspace, file) : []).flatMap(({ range }) =>
        LENSES.map((lens) => ({
          range,
          command: { ...lens, arguments: [{ uri, position: range.start }] },
        })),
      ),
      ...(options.requests ? triable(workspace, file) : []).map(({ range, action, side }) => ({
        range,
        command: { title: "Try", command: TRY_COMMAND, arguments: [{ uri, action, side }] },
      })),
    ]),
  );

  onCustom(session, "ashLens/explorer", () =>
    explorerTree(workspace, (place) => uris.locationOf(place)),
  );
  onCustom(session, "ashLens/apiChanges", async ({ against }, codebase) => {
    const label = ({ file, range }: FileRange) =>
      `${posix.relative(workspace.folders.get()[0] ?? "/", file)}:${range.start.line + 1}`;
    try {
      return reportOf(await changesSince(codebase, against), against, label).map(
        ({ text, place }) => ({ text, location: place && uris.locationOf(place) }),
      );
    } catch (error) {
      if (error instanceof RevisionError) return [{ text: error.message }];
      throw error;
    }
  });
}
