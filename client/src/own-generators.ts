import * as vscode from "vscode";
import { AGREE_TO_RUN, consentQuestion } from "../../shared/src/protocol";
import type { Server } from "./server";

const AGREED = "agreedGenerators";

function trusted(): Promise<void> {
  return new Promise((resolve) => {
    if (vscode.workspace.isTrusted) resolve();
    else vscode.workspace.onDidGrantWorkspaceTrust(resolve);
  });
}

/** A generator runs only in a trusted workspace, and after the user's consent, which is stored per workspace. */
export function answerConsent(server: Server, memory: vscode.Memento): vscode.Disposable {
  const agreed = () => memory.get<string[]>(AGREED, []);
  return server.onMayRun(async ({ file }) => {
    await trusted();
    if (agreed().includes(file)) return true;
    const choice = await vscode.window.showWarningMessage(
      consentQuestion(file),
      AGREE_TO_RUN,
      "Not Now",
    );
    if (choice === AGREE_TO_RUN) await memory.update(AGREED, [...agreed(), file]);
    return choice === AGREE_TO_RUN;
  });
}
