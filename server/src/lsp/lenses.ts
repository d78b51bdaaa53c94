import type { CodeLens } from "vscode-languageserver/node";
import {
  CHOOSE_TO_TRY_COMMAND,
  PREVIEW_ALL_COMMAND,
  PREVIEWS,
  TRY_COMMAND,
  type InitializationOptions,
  type TryParams,
} from "../../../shared/src/protocol";
import { LIBRARIES } from "../../../shared/src/sides/index";
import { previewLenses, tryLenses, type PreviewLens, type TryLens } from "../features/lenses";
import { guarded, type Session } from "./session";

function previewRow(uri: string, { range, module, languages }: PreviewLens): CodeLens[] {
  const commands = languages.map((side, index) => ({
    title: `${index === 0 ? "Preview " : ""}${LIBRARIES[side].language}`,
    command: PREVIEWS[side].command,
  }));
  const both = languages.length > 1 ? [{ title: "Both", command: PREVIEW_ALL_COMMAND }] : [];
  return [...commands, ...both].map((command) => ({
    range,
    command: { ...command, arguments: [{ uri, position: range.start, module }] },
  }));
}

function tryLens(uri: string, { range, side, actions }: TryLens): CodeLens {
  const command =
    actions.length === 1
      ? { title: "Try", command: TRY_COMMAND }
      : { title: "Try an action…", command: CHOOSE_TO_TRY_COMMAND };
  const choices = actions.map((action): TryParams => ({ uri, action, side }));
  return { range, command: { ...command, arguments: choices } };
}

/** A lens runs a command of the client's, so each kind is offered only to a client that has it. */
export function serveLenses(session: Session, options: InitializationOptions): void {
  const { connection, workspace, uris } = session;
  connection.onCodeLens(({ textDocument: { uri } }) => {
    const file = uris.pathOf(uri);
    if (!file) return null;
    return guarded(session, "Code lens", () => [
      ...(options.previews ? previewLenses(workspace, file) : []).flatMap((lens) =>
        previewRow(uri, lens),
      ),
      ...(options.requests ? tryLenses(workspace, file) : []).map((lens) => tryLens(uri, lens)),
    ]);
  });
}
