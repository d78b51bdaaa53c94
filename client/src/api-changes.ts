import * as vscode from "vscode";
import type { ReportLine } from "../../shared/src/protocol";
import { toLinkTarget } from "./convert";
import { pickRevision } from "./revision-picker";
import type { Server } from "./server";
import { isTrustedFor } from "./tasks";

const { window, workspace } = vscode;
const REPORT = vscode.Uri.from({ scheme: "ash-lens-changes", path: "/API changes (Ash Lens)" });

function linksOf(lines: ReportLine[]): vscode.DocumentLink[] {
  return lines.flatMap(({ text, location }, line) => {
    const linked = /(?<=used at ).+|(?<=^\w+ +)\S.*?(?=: | \()/.exec(text);
    if (!location || !linked) return [];
    return new vscode.DocumentLink(
      new vscode.Range(line, linked.index, line, linked.index + linked[0].length),
      toLinkTarget(location),
    );
  });
}

/** Compares the API with a git revision, in a read-only document whose lines lead to the code. */
export function registerApiChanges(server: Server): vscode.Disposable {
  const changed = new vscode.EventEmitter<vscode.Uri>();
  let lines: ReportLine[] = [];
  let lastRevision = "HEAD";

  async function compare(): Promise<void> {
    if (!isTrustedFor("Comparing with a git revision")) return;
    const revisions = await server.request("ashLens/revisions", null);
    const against = await pickRevision(revisions ?? [], lastRevision);
    if (!against) return;
    lastRevision = against;
    const progress = {
      location: vscode.ProgressLocation.Notification,
      title: "Comparing the API",
      cancellable: true,
    };
    const report = await window.withProgress(progress, (_, token) =>
      server.request("ashLens/apiChanges", { against }, token).catch((error: unknown) => {
        if (!token.isCancellationRequested) throw error;
      }),
    );
    if (report === undefined) return;
    lines = report ?? [{ text: "The comparison failed. The Ash Lens log says why." }];
    changed.fire(REPORT);
    await window.showTextDocument(REPORT, { preview: false });
  }

  return vscode.Disposable.from(
    changed,
    vscode.commands.registerCommand("ashLens.compareApi", compare),
    workspace.registerTextDocumentContentProvider(REPORT.scheme, {
      onDidChange: changed.event,
      provideTextDocumentContent: () =>
        lines.map(({ text }) => `${text.replace(/[\r\n]/g, " ")}\n`).join(""),
    }),
    vscode.languages.registerDocumentLinkProvider(
      { scheme: REPORT.scheme },
      { provideDocumentLinks: () => linksOf(lines) },
    ),
  );
}
