import type { WorkDoneProgressServerReporter } from "vscode-languageserver/node";
import type { Codebase } from "../features/front-end/uses";
import type { Session } from "./session";

/**
 * Shows that a request is under way, with a button that cancels it. The work starts at once, and the
 * progress appears only if the client agrees in time: Helix answers nothing while it waits for a rename.
 */
export async function withProgress<T>(
  { connection }: Session,
  codebase: Codebase,
  title: string,
  run: (codebase: Codebase) => Promise<T>,
): Promise<T> {
  const button = new AbortController();
  let shown: WorkDoneProgressServerReporter | undefined;
  let isDone = false;
  connection.window.createWorkDoneProgress().then(
    (progress) => {
      shown = progress;
      progress.token.onCancellationRequested(() => button.abort());
      progress.begin(title, undefined, "Finding its uses", true);
      if (isDone) progress.done();
    },
    // A client that refuses to show progress still wants the result.
    () => undefined,
  );
  try {
    const signals = [button.signal, ...(codebase.signal ? [codebase.signal] : [])];
    return await run({ ...codebase, signal: AbortSignal.any(signals) });
  } finally {
    isDone = true;
    shown?.done();
  }
}
