import {
  CompletionItemKind,
  InsertTextFormat,
  type CompletionItem,
} from "vscode-languageserver/node";
import { completionsAt, mayBecomeKeyword } from "../features/completion/index";
import { rangeIn } from "../workspace/positions";
import { isRequestFile, type RequestFiles } from "./request-files";
import { guarded, type Session } from "./session";

const KINDS = {
  field: CompletionItemKind.Field,
  keyword: CompletionItemKind.Keyword,
  option: CompletionItemKind.Property,
  function: CompletionItemKind.Function,
  module: CompletionItemKind.Module,
  value: CompletionItemKind.EnumMember,
};

/** For a client without snippets: a placeholder becomes its text, and a choice its first option. */
function asPlainText(snippet: string): string {
  return snippet.replace(/\\(.)|\$\d|\$\{\d[:|]([^,|}]*)[^}]*\}/g, "$1$2").replaceAll("\t", "  ");
}

export function serveCompletion(session: Session, requestFiles: RequestFiles): void {
  const { connection, documents, workspace, uris, capabilities } = session;
  const takesSnippets = capabilities.textDocument?.completion?.completionItem?.snippetSupport;

  connection.onCompletion(({ textDocument: { uri }, position }) => {
    const document = documents.get(uri);
    if (!document) return null;
    const completions = guarded(session, "Completion", () =>
      isRequestFile(document)
        ? requestFiles.completions(document, position)
        : completionsAt(workspace, uris.pathOf(uri) ?? "", position),
    );
    if (!completions) return null;
    const items = completions.map(
      (
        { label, detail, documentation, filterText, snippet, kind = "field", ...span },
        index,
      ): CompletionItem => ({
        label,
        detail,
        documentation,
        filterText,
        kind: KINDS[kind],
        sortText: String(index).padStart(5, "0"),
        ...(takesSnippets && { insertTextFormat: InsertTextFormat.Snippet }),
        textEdit: {
          range: rangeIn(document, span),
          newText: takesSnippets ? snippet : asPlainText(snippet),
        },
      }),
    );
    const start = document.positionAt(completions[0]?.start ?? 0);
    const isIncomplete =
      items.length > 0 && mayBecomeKeyword(document.getText({ start, end: position }));
    return isIncomplete ? { isIncomplete, items } : items;
  });
}
