import {
  CompletionItemKind,
  DiagnosticSeverity,
  InsertTextFormat,
  type CompletionItem,
} from "vscode-languageserver/node";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { REQUEST_LANGUAGE, type Requests, type RunParams } from "../../../shared/src/protocol";
import type { Json } from "../../../shared/src/rpc/json";
import { requestCompletions } from "../features/requests/completion";
import { requestDiagnostics } from "../features/requests/diagnostics";
import { requestsIn } from "../features/requests/document";
import { Playground, type Cursor } from "../features/requests/playground";
import { SOURCE } from "./publisher";
import { guarded, type Session } from "./session";

export function isRequestFile({ languageId, uri }: TextDocument): boolean {
  return languageId === REQUEST_LANGUAGE || uri.endsWith(".ashrpc");
}

const rangeIn = (document: TextDocument, start: number, end: number) => ({
  start: document.positionAt(start),
  end: document.positionAt(end),
});

/** Serves the open `.ashrpc` documents, saved or not. */
export class RequestFiles {
  readonly #playground: Playground;
  #published = new Set<string>();

  constructor(private readonly session: Session) {
    const { connection, workspace, uris } = session;
    const playground = (this.#playground = new Playground(workspace));
    const on = <Method extends keyof Requests>(
      method: Method,
      handle: (
        params: Requests[Method][0],
      ) => Requests[Method][1] | undefined | Promise<Requests[Method][1] | undefined>,
    ) =>
      connection.onRequest(
        method,
        async (params: Requests[Method][0]): Promise<unknown> => (await handle(params)) ?? null,
      );

    on("ashLens/try", ({ uri, side, action }) =>
      playground.example(uris.pathOf(uri) ?? "", side, action),
    );
    on("ashLens/run", (params) =>
      this.#atCursor(params, (cursor) => playground.run(cursor, params.purpose)),
    );
    on("ashLens/outgoing", (params) =>
      this.#atCursor(params, (cursor) => playground.outgoing(cursor, params.purpose)),
    );
    on("ashLens/resetStore", () => (playground.reset(), null));
    on("ashLens/requestRanges", ({ uri }) => {
      const document = this.#document(uri);
      const requests = requestsIn(document?.getText() ?? "").filter(({ text }) =>
        text.startsWith("{"),
      );
      return (
        document && requests.map(({ start, text }) => rangeIn(document, start, start + text.length))
      );
    });
    connection.onCompletion(({ textDocument: { uri }, position }) => {
      const document = this.#document(uri);
      return (
        document &&
        guarded(session, "Completion", () =>
          this.#completions(document, document.offsetAt(position)),
        )
      );
    });
  }

  #document(uri: string): TextDocument | undefined {
    const document = this.session.documents.get(uri);
    return document && isRequestFile(document) ? document : undefined;
  }

  #atCursor<T>({ uri, position }: RunParams, run: (cursor: Cursor) => T): T | undefined {
    const document = this.#document(uri);
    return (
      document &&
      run({
        file: this.session.uris.pathOf(uri),
        text: document.getText(),
        offset: document.offsetAt(position),
      })
    );
  }

  #recipientIn({ uri }: TextDocument) {
    return (json: Json) => this.#playground.recipientOf(this.session.uris.pathOf(uri), json);
  }

  #completions(document: TextDocument, offset: number): CompletionItem[] {
    const text = document.getText();
    return requestCompletions(text, offset, this.#recipientIn(document)).map(
      ({ label, detail, documentation, snippet, start, end }, index) => ({
        label,
        detail,
        documentation,
        kind: CompletionItemKind.Field,
        sortText: String(index).padStart(5, "0"),
        filterText: text[start] === '"' ? `"${label}"` : label,
        ...(this.session.capabilities.textDocument?.completion?.completionItem?.snippetSupport
          ? {
              insertTextFormat: InsertTextFormat.Snippet,
              textEdit: { range: rangeIn(document, start, end), newText: snippet },
            }
          : {
              textEdit: {
                range: rangeIn(document, start, end),
                newText: snippet.replace(/\\(.)|\$\d/g, "$1"),
              },
            }),
      }),
    );
  }

  /** Checks them all again, since an edit to the Elixir source can break any of them. */
  publish(): void {
    const { connection, documents } = this.session;
    const open = documents.all().filter(isRequestFile);
    for (const uri of this.#published)
      if (!this.#document(uri)) void connection.sendDiagnostics({ uri, diagnostics: [] });
    this.#published = new Set(open.map(({ uri }) => uri));
    for (const document of open) {
      const diagnostics = requestDiagnostics(document.getText(), this.#recipientIn(document)).map(
        ({ start, end, code, message }) => ({
          range: rangeIn(document, start, end),
          severity: DiagnosticSeverity.Error,
          source: SOURCE,
          code,
          message,
        }),
      );
      void connection.sendDiagnostics({
        uri: document.uri,
        version: document.version,
        diagnostics,
      });
    }
  }
}
