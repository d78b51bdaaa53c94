import { MarkupKind, type CodeLens } from "vscode-languageserver/node";
import {
  PREVIEW_COMMANDS,
  TRY_COMMAND,
  type InitializationOptions,
  type Requests,
} from "../../../shared/src/protocol";
import { hover } from "../features/hover";
import { preview, previewable, previewDefinition } from "../features/preview";
import { triable } from "../features/requests/playground";
import { codeActions, resolveCodeAction } from "./code-actions";
import { guarded, type Session } from "./session";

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

  function onCustom<Method extends "ashLens/preview" | "ashLens/previewDefinition">(
    method: Method,
    handle: (params: Requests[Method][0], file: string) => Requests[Method][1] | undefined,
  ): void {
    connection.onRequest(method, (params: Requests[Method][0]): unknown =>
      forFile(method, params.uri, (file) => handle(params, file)),
    );
  }

  connection.onHover(({ textDocument, position }) =>
    forFile("Hover", textDocument.uri, (file) => {
      const found = hover(workspace, file, position);
      return (
        found && {
          contents: { kind: MarkupKind.Markdown, value: found.markdown },
          range: found.range,
        }
      );
    }),
  );

  connection.onCodeAction((params) =>
    guarded(session, "Quick fix", () => codeActions(session, params)),
  );
  connection.onCodeActionResolve(
    (action) => guarded(session, "Fix all", () => resolveCodeAction(session, action)) ?? action,
  );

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

  onCustom("ashLens/preview", (params, file) => preview(workspace, { ...params, file }));
  onCustom("ashLens/previewDefinition", (params, file) => {
    const target = previewDefinition(workspace, { ...params, file }, params.inPreview);
    return target && uris.locationOf(target);
  });
}
