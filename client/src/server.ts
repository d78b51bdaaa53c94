import * as vscode from "vscode";
import { LanguageClient, State } from "vscode-languageclient/node";
import {
  REQUEST_LANGUAGE,
  type InitializationOptions,
  type Notifications,
  type Requests,
} from "../../shared/src/protocol";
import { withFallbackLanguages } from "./elixir-fallback";

/** By file name, not language, so that it works with any Elixir extension and with none. */
const ELIXIR_FILES = { scheme: "file", pattern: "**/*.{ex,exs}" };

export function isElixirFile(document: vscode.TextDocument): boolean {
  return vscode.languages.match(ELIXIR_FILES, document) > 0;
}

/** The language server, with the custom protocol typed. */
export class Server {
  readonly #client: LanguageClient;

  constructor(module: string, outputChannel: vscode.LogOutputChannel) {
    const initializationOptions: InitializationOptions = { previews: true, requests: true };
    this.#client = new LanguageClient(
      "ashLens",
      "Ash Lens",
      { module, args: ["lsp"] },
      {
        documentSelector: [ELIXIR_FILES, { language: REQUEST_LANGUAGE }],
        outputChannel,
        initializationOptions,
        middleware: {
          provideHover: async (document, position, token, next) =>
            withFallbackLanguages(await next(document, position, token)),
        },
      },
    );
  }

  start(): Promise<void> {
    return this.#client.start();
  }

  restart(): Promise<void> {
    return this.#client.needsStart() ? this.#client.start() : this.#client.restart();
  }

  async stop(): Promise<void> {
    if (this.#client.isRunning()) await this.#client.stop();
  }

  request<Method extends keyof Requests>(
    method: Method,
    params: Requests[Method][0],
  ): Promise<Requests[Method][1]> {
    return this.#client.sendRequest(method, params);
  }

  on<Method extends keyof Notifications>(
    method: Method,
    handle: (params: Notifications[Method]) => void,
  ): vscode.Disposable {
    return this.#client.onNotification(method, handle);
  }

  onStopped(handle: () => void): vscode.Disposable {
    return this.#client.onDidChangeState(({ newState }) => {
      if (newState === State.Stopped || newState === State.StartFailed) handle();
    });
  }
}
