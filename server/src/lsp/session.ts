import type { ClientCapabilities, Connection, TextDocuments } from "vscode-languageserver/node";
import type { TextDocument } from "vscode-languageserver-textdocument";
import type { Workspace } from "../workspace/workspace";
import type { Uris } from "./uris";

/** What the parts of the server share. */
export interface Session {
  connection: Connection;
  documents: TextDocuments<TextDocument>;
  capabilities: ClientCapabilities;
  workspace: Workspace;
  uris: Uris;
}

/** A fault in one request costs that request and a log line. */
export function guarded<T>(
  { connection }: Pick<Session, "connection">,
  what: string,
  run: () => T,
): T | null {
  try {
    return run();
  } catch (error) {
    connection.console.error(
      `${what} failed: ${error instanceof Error ? error.stack : String(error)}`,
    );
    return null;
  }
}
