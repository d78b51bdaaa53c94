import {
  InlayHintKind,
  MarkupKind,
  SymbolKind,
  type CancellationToken,
  type Position,
  type TextDocumentPositionParams,
} from "vscode-languageserver/node";
import { mappedNameHints } from "../features/client-names";
import type { Codebase } from "../features/front-end/uses";
import { frontEndHover, hover } from "../features/hover";
import {
  countCalls,
  definitionsAt,
  referencesTo,
  targetAt,
  type CursorTarget,
} from "../features/navigation";
import { findWorkspaceSymbols, type WorkspaceSymbol } from "../features/workspace-symbols";
import { SCRIPT_FILE } from "../script-checker/files";
import { covers } from "../workspace/positions";
import { isRequestFile, type RequestFiles } from "./request-files";
import { cancellable, guarded, logFailure, type Session } from "./session";
import { serveRename } from "./rename";
import { plural } from "../../../shared/src/collections";
import { DEFAULT_SIDE } from "../../../shared/src/sides";
import { subjectAt } from "../features/subject-at";
import type { OwnGenerators } from "../own-generators/registry";
import { ownHovers } from "./own-generators";

const SYMBOL_KINDS: Partial<Record<WorkspaceSymbol["kind"], SymbolKind>> = {
  resource: SymbolKind.Class,
  rpc: SymbolKind.Function,
  define: SymbolKind.Function,
  action: SymbolKind.Method,
};

/** Serves hover, definition, references, rename, inlay hints and workspace symbols. */
export function serveNavigation(
  session: Session,
  requestFiles: RequestFiles,
  own: OwnGenerators,
): void {
  const { connection, documents, workspace, uris } = session;

  const atName =
    <Params extends TextDocumentPositionParams, T>(
      what: string,
      run: (codebase: Codebase, located: CursorTarget, params: Params) => T | Promise<T>,
    ) =>
    (params: Params, token: CancellationToken) =>
      cancellable(session, what, token, async (codebase) => {
        const file = uris.pathOf(params.textDocument.uri);
        const located = file ? await targetAt(codebase, file, params.position) : undefined;
        return located && (await run(codebase, located, params));
      });

  const markdown = (value: string) => ({ kind: MarkupKind.Markdown, value });
  const scriptHover = atName("Hover", (_, target) =>
    "symbols" in target
      ? {
          contents: markdown(frontEndHover(target.project, target.symbols[0])),
          range: target.range,
        }
      : undefined,
  );
  /** The number of front-end calls, for an RPC action. No other hover waits for the script checker. */
  async function callsLine(
    file: string,
    position: Position,
    token: CancellationToken,
  ): Promise<string> {
    const project = workspace.projectOf(file);
    const subject =
      project && subjectAt(project, file, workspace.positions.offsetOf(file, position))?.subject;
    if (!project || subject?.kind !== "rpc") return "";
    if (subject.declared.kind !== "rpc_action" || subject.declared.side !== DEFAULT_SIDE) return "";
    const count = await cancellable(session, "Counting calls", token, (codebase) =>
      countCalls({ ...codebase, note: () => undefined }, project, subject),
    );
    return count === null
      ? ""
      : `\n\n---\n\n${count === 0 ? "No calls" : plural(count, "call")} in the front end.`;
  }

  connection.onHover(async (params, token) => {
    const file = uris.pathOf(params.textDocument.uri) ?? "";
    if (SCRIPT_FILE.test(file)) return scriptHover(params, token);
    const log = (error: unknown) => logFailure(session, "A part of the hover", error);
    const document = documents.get(params.textDocument.uri);
    const found = guarded(session, "Hover", () =>
      document && isRequestFile(document)
        ? requestFiles.hover(document, params.position)
        : hover(workspace, file, params.position, log),
    );
    if (!found) return null;
    const parts = [found.markdown, ...(await ownHovers(session, own, file, params.position))];
    const calls = await callsLine(file, params.position, token);
    return { contents: markdown(parts.join("\n\n---\n\n") + calls), range: found.range };
  });

  connection.onDefinition(({ textDocument, position }, token) =>
    cancellable(session, "Go to definition", token, async (codebase) => {
      const file = uris.pathOf(textDocument.uri);
      const places = file ? await definitionsAt(codebase, file, position) : [];
      return places.length > 0 ? places.map((place) => uris.locationOf(place)) : undefined;
    }),
  );
  connection.onReferences(
    atName("Finding references", async (codebase, located, { context }) =>
      (await referencesTo(codebase, located, context.includeDeclaration)).map((place) =>
        uris.locationOf(place),
      ),
    ),
  );
  serveRename(session);

  connection.languages.inlayHint.on(({ textDocument, range }) => {
    const file = uris.pathOf(textDocument.uri);
    const hints =
      file?.endsWith(".ex") &&
      guarded(session, "Inlay hints", () => mappedNameHints(workspace, file));
    return (hints || [])
      .filter(({ position }) => covers(range, position))
      .map((hint) => ({ ...hint, kind: InlayHintKind.Type, paddingLeft: true }));
  });
  connection.onWorkspaceSymbol(({ query }) =>
    guarded(session, "Finding symbols", () => findWorkspaceSymbols(workspace, query))?.map(
      (symbol) => ({
        name: symbol.name,
        kind: SYMBOL_KINDS[symbol.kind] ?? SymbolKind.Field,
        containerName: symbol.container,
        location: uris.locationOf(symbol),
      }),
    ),
  );
}
