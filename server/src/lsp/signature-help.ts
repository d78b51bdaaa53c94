import { MarkupKind } from "vscode-languageserver/node";
import { signatureHelp } from "../features/signature-help";
import { guarded, type Session } from "./session";

export function serveSignatureHelp(session: Session): void {
  const { connection, workspace, uris, capabilities } = session;
  const declared = capabilities.textDocument?.signatureHelp?.signatureInformation;
  const takesOffsets = declared?.parameterInformation?.labelOffsetSupport;
  const markdown = (value: string) => ({ kind: MarkupKind.Markdown, value });

  connection.onSignatureHelp(({ textDocument, position }) => {
    const file = uris.pathOf(textDocument.uri);
    const help =
      file && guarded(session, "Signature help", () => signatureHelp(workspace, file, position));
    if (!help) return null;
    const parameters = help.parameters.map(({ label, start, documentation }) => ({
      label: takesOffsets ? ([start, start + label.length] satisfies [number, number]) : label,
      documentation: markdown(documentation),
    }));
    return {
      signatures: [{ label: help.label, documentation: markdown(help.documentation), parameters }],
      activeSignature: 0,
      activeParameter: help.activeParameter,
    };
  });
}
