import * as vscode from "vscode";
import { State } from "vscode-languageclient/node";
import {
  MAY_RUN_REQUEST,
  REQUEST_LANGUAGE,
  type InitializationOptions,
  type MayRunParams,
  type Notifications,
  type Requests,
} from "../../shared/src/protocol";
import { withFallbackLanguages } from "./elixir-fallback";
import { ExplainingClient } from "./language-client";

/** By file name, not language, so that it works with any Elixir extension and with none. */
const ELIXIR_FILES = { scheme: "file", pattern: "**/*.{ex,exs}" };

/** The other files that a rename may edit. A language that VS Code lacks is matched by file name. */
const SCRIPTS = [
  ...["typescript", "typescriptreact", "javascript", "javascriptreact"].map((language) => ({
    scheme: "file",
    language,
  })),
  { scheme: "file", pattern: "**/*.{svelte,vue,astro,mdx,heex,eex,leex,sface,kt,kts,swift}" },
];

export function isElixirFile(document: vscode.TextDocument): boolean {
  return vscode.languages.match(ELIXIR_FILES, document) > 0;
}

/** The language server, with the custom protocol typed. */
export class Server {
  readonly #client: ExplainingClient;
  /** The language client keeps one handler for each notification, and several parts listen. */
  readonly #notifications = new Map<string, vscode.EventEmitter<unknown>>();

  #lastError = "";

  constructor(module: string, outputChannel: vscode.LogOutputChannel) {
    const initializationOptions: InitializationOptions = {
      previews: true,
      requests: true,
      drift: true,
      watchesFiles: true,
      syncsScripts: true,
      asksConsent: true,
    };
    this.#client = new ExplainingClient(
      "ashLens",
      "Ash Lens",
      { module, args: ["lsp"] },
      {
        documentSelector: [ELIXIR_FILES, ...SCRIPTS, { language: REQUEST_LANGUAGE }],
        outputChannel,
        initializationOptions,
        // Without a handler, the library shows the failure as a message of its own.
        initializationFailedHandler: () => false,
        middleware: {
          provideHover: async (document, position, token, next) =>
            withFallbackLanguages(await next(document, position, token)),
        },
      },
    );
  }

  /** Starts or restarts the server. A failure is reported through `onStopped`. */
  start(): Promise<void> {
    return (this.#client.isRunning() ? this.#client.restart() : this.#client.start()).catch(
      (error: unknown) => {
        this.#lastError = String(error);
      },
    );
  }

  async stop(): Promise<void> {
    if (this.#client.isRunning()) await this.#client.stop();
  }

  request<Method extends keyof Requests>(
    method: Method,
    params: Requests[Method][0],
    token?: vscode.CancellationToken,
  ): Promise<Requests[Method][1]> {
    return token
      ? this.#client.sendRequest(method, params, token)
      : this.#client.sendRequest(method, params);
  }

  on<Method extends keyof Notifications>(
    method: Method,
    handle: (params: Notifications[Method]) => void,
  ): vscode.Disposable {
    const emitter = this.#notifications.get(method) ?? new vscode.EventEmitter<unknown>();
    if (!this.#notifications.has(method))
      this.#client.onNotification(method, (params: unknown) => emitter.fire(params));
    this.#notifications.set(method, emitter);
    return emitter.event((params) => handle(params as Notifications[Method]));
  }

  onMayRun(answer: (params: MayRunParams) => Promise<boolean>): vscode.Disposable {
    return this.#client.onRequest(MAY_RUN_REQUEST, answer);
  }

  /** Calls `handle` when the server stops. If it failed to start, `handle` gets the reason. */
  onStopped(handle: (failure?: string) => void): vscode.Disposable {
    return this.#client.onDidChangeState(({ oldState, newState }) => {
      if (newState === State.StartFailed)
        void this.#client.whyItEnded().then((why) => handle(why ?? this.#lastError));
      else if (newState === State.Stopped && oldState === State.Running) handle();
    });
  }
}
