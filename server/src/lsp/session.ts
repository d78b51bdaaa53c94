import type { TextDocument } from "vscode-languageserver-textdocument";
import {
  CodeLensRefreshRequest,
  LSPErrorCodes,
  MessageType,
  ResponseError,
  ShowMessageNotification,
  type CancellationToken,
  type ClientCapabilities,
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
  /** The client may have scripts open, and changed, that it does not tell of. */
  hidesScripts: boolean;
  /** Shows a message the first time that it comes up. */
  note(message: string): void;
}

export function logFailure(
  { connection }: Pick<Session, "connection">,
  what: string,
  error: unknown,
): void {
  if (error instanceof Cancelled) return;
  connection.console.error(`${what} failed: ${stackOf(error)}`);
}

/** Shows a warning, and keeps it in the log. What is shown may be a shorter form. */
export function warnUser({ connection }: Session, message: string, shown = message): void {
  connection.console.warn(message);
  void connection.sendNotification(ShowMessageNotification.type, {
    type: MessageType.Warning,
    message: withoutLinks(shown),
  });
}

export function refreshLenses(session: Session): void {
  if (session.capabilities.workspace?.codeLens?.refreshSupport)
    session.connection
      .sendRequest(CodeLensRefreshRequest.type)
      .catch((error: unknown) => logFailure(session, "Refreshing the lenses", error));
}

/** A fault in one request costs that request and a log line. */
export function guarded<T>(
  session: Pick<Session, "connection">,
  what: string,
  run: () => T,
): T | null {
  try {
    return run();
  } catch (error) {
    logFailure(session, what, error);
    return null;
  }
}

/** The same for a request that may wait for the worker, and that the client may cancel meanwhile. */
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
