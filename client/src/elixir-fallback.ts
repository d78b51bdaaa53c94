import * as vscode from "vscode";

/*
 * VS Code has no Elixir or Kotlin of its own. Our stand-ins have ids of their own, so that they never
 * displace the grammar of an extension that does it properly.
 */
const FALLBACKS = { elixir: "ash-lens-elixir", kotlin: "ash-lens-kotlin" };

export function colourElixirIfNobodyDoes(): vscode.Disposable {
  const adopt = (document: vscode.TextDocument) => {
    if (document.languageId === "plaintext" && /\.exs?$/.test(document.uri.path))
      void vscode.languages.setTextDocumentLanguage(document, FALLBACKS.elixir);
  };
  vscode.workspace.textDocuments.forEach(adopt);
  return vscode.workspace.onDidOpenTextDocument(adopt);
}

/** Points the code blocks of a hover at the stand-ins, where the real language is not installed. */
export async function withFallbackLanguages(
  hover: vscode.Hover | null | undefined,
): Promise<typeof hover> {
  const installed = await vscode.languages.getLanguages();
  for (const content of hover?.contents ?? [])
    if (content instanceof vscode.MarkdownString)
      content.value = content.value.replace(/(?<=^`{3,})(elixir|kotlin)$/gm, (language) =>
        installed.includes(language) ? language : FALLBACKS[language as keyof typeof FALLBACKS],
      );
  return hover;
}
