import * as vscode from "vscode";

/*
 * VS Code has no built-in Elixir or Kotlin grammar. Our fallback languages have their own ids, so that they
 * never displace the grammar of a dedicated extension.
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

/** Switches the code blocks of a hover to a fallback language, if the real language is not installed. */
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
