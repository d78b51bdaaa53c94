import type { TextDocument } from "vscode-languageserver-textdocument";
import {
  CodeLensRefreshRequest,
  LSPErrorCodes,
  MessageType,
  ResponseError,
  ShowMessageNotification,
  type CancellationToken,
  type ClientCapabilities,
  type Diagnostic,
  type Connection,
  type TextDocuments,
} from "vscode-languageserver/node";
import { withoutLinks, type Notifications, type Requests } from "../../../shared/src/protocol";
import type { Codebase } from "../features/front-end/uses";
import { Cancelled, type ScriptChecker } from "../script-checker/script-checker";
import type { Workspace } from "../workspace/workspace";
import type { Uris } from "./uris";
import { stackOf } from "../thrown";

/** What the parts of the server share. */
export interface Session {
  connection: Connection;
  documents: TextDocuments<TextDocument>;
  capabilities: ClientCapabilities;
  workspace: Workspace;
  frontEnd: ScriptChecker;
  uris: Uris;
  /** The client may have unsaved changes in scripts that it does not sync to the server. */
  hidesScripts: boolean;
  /** Shows a message the first time that it comes up. */
  note(message: string): void;
}

export function logFailure({ connection }: Session, what: string, error: unknown): void {
  if (error instanceof Cancelled) return;
  connection.console.error(`${what} failed: ${stackOf(error)}`);
}

/** Shows a warning, and keeps it in the log. */
export function warnUser(session: Session, message: string): void {
  session.connection.console.warn(message);
  showMessage(session, MessageType.Warning, message);
}

export function showMessage({ connection }: Session, type: MessageType, message: string): void {
  void connection.sendNotification(ShowMessageNotification.type, {
    type,
    message: withoutLinks(message),
  });
}

/** Publishes diagnostics with the version of the document, if the document is open. */
export function sendDiagnostics(
  { connection, documents }: Session,
  uri: string,
  diagnostics: Diagnostic[],
): Promise<void> {
  return connection.sendDiagnostics({ uri, version: documents.get(uri)?.version, diagnostics });
}

export function refreshLenses(session: Session): void {
  if (session.capabilities.workspace?.codeLens?.refreshSupport)
    session.connection
      .sendRequest(CodeLensRefreshRequest.type)
      .catch((error: unknown) => logFailure(session, "Refreshing the lenses", error));
}

/** Logs an exception and returns null, so that a fault affects only one request. */
export function guarded<T>(session: Session, what: string, run: () => T): T | null {
  try {
    return run();
  } catch (error) {
    logFailure(session, what, error);
    return null;
  }
}

/** Like `guarded`, for a request that may wait for the worker, and that the client may cancel meanwhile. */
export async function cancellable<T>(
  session: Session,
  what: string,
  token: CancellationToken,
  run: (codebase: Codebase) => Promise<T | undefined>,
): Promise<T | null> {
  const controller = new AbortController();
  const subscription = token.onCancellationRequested(() => controller.abort());
  try {
    if (token.isCancellationRequested) throw new Cancelled();
    return (await run({ ...session, signal: controller.signal })) ?? null;
  } catch (error) {
    if (error instanceof Cancelled)
      throw new ResponseError(LSPErrorCodes.RequestCancelled, `${what} was cancelled.`);
    if (error instanceof ResponseError) throw error;
    logFailure(session, what, error);
    return null;
  } finally {
    subscription.dispose();
  }
}

/** Serves one of the requests that Ash Lens adds to LSP. */
export function onCustom<Method extends keyof Requests>(
  session: Session,
  method: Method,
  handle: (
    params: Requests[Method][0],
    codebase: Codebase,
  ) => Requests[Method][1] | undefined | Promise<Requests[Method][1] | undefined>,
): void {
  session.connection.onRequest(
    method,
    (params: Requests[Method][0], token: CancellationToken): Promise<unknown> =>
      cancellable(session, method, token, async (codebase) => handle(params, codebase)),
  );
}

/** Sends one of the notifications that Ash Lens adds to LSP. */
export function notify<Method extends keyof Notifications>(
  { connection }: Session,
  method: Method,
  params: Notifications[Method],
): void {
  void connection.sendNotification(method, params);
}
