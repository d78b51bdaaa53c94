import { applyEdits, format } from "jsonc-parser";
import * as vscode from "vscode";

const TIMEOUT_MS = 30_000;

const settingsFor = (document: vscode.TextDocument) =>
  vscode.workspace.getConfiguration(
    "ashLens.server",
    document.isUntitled ? vscode.workspace.workspaceFolders?.[0] : document,
  );

/** The address of the user's own server, where they have set one and trust the workspace. */
export function serverAddress(document: vscode.TextDocument): string | undefined {
  return (
    (vscode.workspace.isTrusted &&
      settingsFor(document).get<string>("url")?.trim().replace(/\/+$/, "")) ||
    undefined
  );
}

/** Lays JSON out by editing its text, which keeps every digit of a long number. */
function laidOut(text: string): string {
  return /^\s*[{[]/.test(text)
    ? applyEdits(text, format(text, undefined, { tabSize: 2, insertSpaces: true }))
    : text;
}

/** Posts a request, and returns the response or the failure as text for the pane. */
export async function post(
  document: vscode.TextDocument,
  url: string,
  body: string,
): Promise<string> {
  if (!/^https?:\/\//.test(url))
    return "// Nothing was sent. `ashLens.server.url` must start with http:// or https://.\n";
  try {
    const response = await fetch(url, {
      method: "POST",
      headers: {
        "Content-Type": "application/json",
        ...settingsFor(document).get<Record<string, string>>("headers"),
      },
      body,
      // The headers may hold a credential, which is for this address only.
      redirect: "manual",
      signal: AbortSignal.timeout(TIMEOUT_MS),
    });
    return `// From ${url}: ${response.status} ${response.statusText}\n${laidOut(await response.text())}\n`;
  } catch (error) {
    const cause = error instanceof Error && error.cause instanceof Error ? error.cause : error;
    return `// ${url} did not answer. ${String(cause)}\n`;
  }
}
