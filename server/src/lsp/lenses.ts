import type { CodeLens } from "vscode-languageserver/node";
import {
  BOTH,
  CHOOSE_TO_TRY_COMMAND,
  PREVIEW_BOTH_COMMAND,
  PREVIEW_COMMAND,
  previewCommandOf,
  TRY_COMMAND,
  type ClientLanguage,
  type InitializationOptions,
  type TryParams,
} from "../../../shared/src/protocol";
import { previewLenses, tryLenses, type PreviewLens, type TryLens } from "../features/lenses";
import { guarded, type Session } from "./session";
import type { OwnGenerators } from "../own-generators/registry";

function previewRow(
  uri: string,
  { range, module, languages }: PreviewLens,
  own: ClientLanguage[],
): CodeLens[] {
  const lens = (title: string, command: string, more = {}): CodeLens => ({
    range,
    command: { title, command, arguments: [{ uri, position: range.start, module, ...more }] },
  });
  const isOfBoth = ({ id }: ClientLanguage) => BOTH.some((one) => one.id === id);
  const lenses = [...languages, ...own].map((language, index) => {
    const title = `${index === 0 ? "Preview " : ""}${language.name}`;
    return isOfBoth(language)
      ? lens(title, previewCommandOf(language.name))
      : lens(title, PREVIEW_COMMAND, { language: language.id });
  });
  if (languages.filter(isOfBoth).length === BOTH.length)
    lenses.splice(BOTH.length, 0, lens("Both", PREVIEW_BOTH_COMMAND));
  return lenses;
}

function tryLens(uri: string, { range, side, actions }: TryLens): CodeLens {
  const command =
    actions.length === 1
      ? { title: "Try", command: TRY_COMMAND }
      : { title: "Try an action…", command: CHOOSE_TO_TRY_COMMAND };
  const choices = actions.map((action): TryParams => ({ uri, action, side }));
  return { range, command: { ...command, arguments: choices } };
}

/** A lens runs a command in the client, so a client gets only the lenses whose commands it has. */
export function serveLenses(
  session: Session,
  options: InitializationOptions,
  own: OwnGenerators,
): void {
  const { connection, workspace, uris } = session;
  connection.onCodeLens(({ textDocument: { uri } }) => {
    const file = uris.pathOf(uri);
    if (!file) return null;
    return guarded(session, "Code lens", () => [
      ...(options.previews ? previewLenses(workspace, file) : []).flatMap((lens) =>
        previewRow(uri, lens, own.languages),
      ),
      ...(options.requests ? tryLenses(workspace, file) : []).map((lens) => tryLens(uri, lens)),
    ]);
  });
}
