import type { TextDocument } from "vscode-languageserver-textdocument";
import {
  REQUEST_LANGUAGE,
  type Position,
  type Range,
  type RunParams,
} from "../../../shared/src/protocol";
import { JsonError, type Json } from "../../../shared/src/rpc/json";
import { stagingOf } from "../features/requests/actor";
import { requestCompletions, type Completion } from "../features/requests/completion";
import { requestDiagnostics } from "../features/requests/diagnostics";
import { readRequest, requestsIn } from "../features/requests/document";
import { requestHover } from "../features/requests/hover";
import { Playground, type RequestCursor } from "../features/requests/playground";
import { rangeIn } from "../workspace/positions";
import { plainDiagnostic } from "./diagnostics";
import { onCustom, sendDiagnostics, type Session } from "./session";

export function isRequestFile({ languageId, uri }: TextDocument): boolean {
  return languageId === REQUEST_LANGUAGE || uri.endsWith(".ashrpc");
}

/** Serves the open `.ashrpc` documents, saved or not. */
export class RequestFiles {
  readonly #playground: Playground;
  #published = new Set<string>();

  constructor(private readonly session: Session) {
    const { workspace, uris } = session;
    const playground = (this.#playground = new Playground(workspace));
    onCustom(session, "ashLens/try", ({ uri, side, action, server }) =>
      playground.example(uris.pathOf(uri) ?? "", side, action, server),
    );
    onCustom(session, "ashLens/run", (params) =>
      this.#atCursor(params, (cursor) => playground.run(cursor, params.purpose)),
    );
    onCustom(session, "ashLens/outgoing", (params) =>
      this.#atCursor(params, (cursor) => playground.outgoing(cursor, params.purpose)),
    );
    onCustom(session, "ashLens/replyPlaces", () =>
      [...playground.citedPlaces].map(([text, place]) => ({
        text,
        location: uris.locationOf(place),
      })),
    );
    onCustom(session, "ashLens/resetStore", () => (playground.reset(), null));
    onCustom(session, "ashLens/requestRanges", ({ uri }) => {
      const document = this.#document(uri);
      const requests = requestsIn(document?.getText() ?? "").filter(({ text }) =>
        text.startsWith("{"),
      );
      return (
        document &&
        requests.map((request) => {
          const { start, text } = request;
          const json = readRequest(request);
          const isLocal = !(json instanceof JsonError) && stagingOf(json).isLocal;
          return {
            ...rangeIn(document, { start, end: start + text.length }),
            ...(isLocal && { isLocal }),
          };
        })
      );
    });
  }

  #document(uri: string): TextDocument | undefined {
    const document = this.session.documents.get(uri);
    return document && isRequestFile(document) ? document : undefined;
  }

  #atCursor<T>({ uri, position }: RunParams, run: (cursor: RequestCursor) => T): T | undefined {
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

  completions(document: TextDocument, position: Position): Completion[] {
    return requestCompletions(
      document.getText(),
      document.offsetAt(position),
      this.#recipientIn(document),
    );
  }

  hover(
    document: TextDocument,
    position: Position,
  ): { markdown: string; range: Range } | undefined {
    const found = requestHover(
      document.getText(),
      document.offsetAt(position),
      this.#recipientIn(document),
    );
    return found && { markdown: found.markdown, range: rangeIn(document, found) };
  }

  /** Checks every open request file again, since an edit to the Elixir source can break any request. */
  publish(): void {
    const { connection, documents } = this.session;
    const open = documents.all().filter(isRequestFile);
    for (const uri of this.#published)
      if (!this.#document(uri)) void connection.sendDiagnostics({ uri, diagnostics: [] });
    this.#published = new Set(open.map(({ uri }) => uri));
    for (const document of open) {
      const problems = requestDiagnostics(document.getText(), this.#recipientIn(document));
      const diagnostics = problems.map((one) => plainDiagnostic(rangeIn(document, one), one));
      void sendDiagnostics(this.session, document.uri, diagnostics);
    }
  }
}
