import type { ChildProcess } from "node:child_process";
import { setTimeout as pause } from "node:timers/promises";
import {
  CloseAction,
  LanguageClient,
  State,
  type ErrorHandler,
  type MessageTransports,
} from "vscode-languageclient/node";

const KEPT_OUTPUT = 4000;
const EXIT_PATIENCE_MS = 1000;

/** The line of stderr that names the error. Node prints the source that threw before it, and the stack after it. */
function tellingLine(output: string): string | undefined {
  const lines = output.split(/\r?\n/).filter((line) => line.trim() !== "");
  return (lines.find((line) => /^(ash-lens: |\w*error\b|fatal)/i.test(line)) ?? lines[0])?.slice(
    0,
    300,
  );
}

/** Returns a function that tells why the process ended, or gives `undefined` if it is still running. */
function watchEnd(server: ChildProcess): () => Promise<string | undefined> {
  let output = "";
  server.stderr?.on("data", (chunk) => (output = (output + String(chunk)).slice(-KEPT_OUTPUT)));
  const ended = new Promise<string>((resolve) => {
    server.once("error", (error) => resolve(error.message));
    server.once("close", (status, signal) => {
      const how = signal ? `It was ended by ${signal}.` : `It exited with status ${status ?? 0}.`;
      resolve(tellingLine(output) ?? how);
    });
  });
  return () => Promise.race([ended, pause(EXIT_PATIENCE_MS, undefined)]);
}

/**
 * A client that knows why its server did not start. The library would try five more times, and show a
 * message about its connection for each, none of which has the cause.
 */
export class ExplainingClient extends LanguageClient {
  whyItEnded: () => Promise<string | undefined> = () => Promise.resolve(undefined);

  get #hasNotStarted(): boolean {
    return this.state === State.Starting || this.state === State.StartFailed;
  }

  protected override async createMessageTransports(encoding: string): Promise<MessageTransports> {
    const transports = await super.createMessageTransports(encoding);
    if (this.serverProcess) this.whyItEnded = watchEnd(this.serverProcess);
    return transports;
  }

  override createDefaultErrorHandler(maxRestartCount?: number): ErrorHandler {
    const usual = super.createDefaultErrorHandler(maxRestartCount);
    return {
      error: usual.error.bind(usual),
      closed: () => (this.#hasNotStarted ? { action: CloseAction.DoNotRestart } : usual.closed()),
    };
  }

  override error(message: string, data?: unknown, shows?: boolean | "force"): void {
    // A request that fails because the server is down, such as one for lenses, says nothing new.
    const isNews = shows === "force" ? !this.#hasNotStarted : this.state === State.Running;
    super.error(message, data, isNews ? shows : false);
  }
}
