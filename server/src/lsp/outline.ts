import {
  SymbolKind,
  type DocumentSymbol,
  type SymbolInformation,
} from "vscode-languageserver/node";
import { documentOutline, type OutlineItem } from "../features/outline";
import { guarded, type Session } from "./session";

const KINDS: Partial<Record<string, SymbolKind>> = {
  module: SymbolKind.Class,
  section: SymbolKind.Namespace,
  attributes: SymbolKind.Field,
  relationships: SymbolKind.Interface,
  calculations: SymbolKind.Property,
  aggregates: SymbolKind.Property,
  identities: SymbolKind.Key,
  actions: SymbolKind.Method,
  code_interface: SymbolKind.Function,
  resources: SymbolKind.Function,
};

function asSymbol({ kind, children, ...item }: OutlineItem): DocumentSymbol {
  return { ...item, kind: KINDS[kind] ?? SymbolKind.Object, children: children.map(asSymbol) };
}

function flatten(
  uri: string,
  symbols: DocumentSymbol[],
  containerName?: string,
): SymbolInformation[] {
  return symbols.flatMap(({ name, kind, range, children = [] }) => [
    { name, kind, containerName, location: { uri, range } },
    ...flatten(uri, children, name),
  ]);
}

export function serveOutline(session: Session): void {
  const { connection, workspace, uris, capabilities } = session;
  connection.onDocumentSymbol(({ textDocument: { uri } }) => {
    const file = uris.pathOf(uri);
    const items = file?.endsWith(".ex")
      ? guarded(session, "The outline", () => documentOutline(workspace, file))
      : undefined;
    const symbols = items?.map(asSymbol) ?? [];
    return capabilities.textDocument?.documentSymbol?.hierarchicalDocumentSymbolSupport
      ? symbols
      : flatten(uri, symbols);
  });
}
