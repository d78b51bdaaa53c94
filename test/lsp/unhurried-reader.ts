import { setTimeout as sleep } from "node:timers/promises";
import { StreamMessageReader } from "vscode-jsonrpc/node";

/** Longer than `expect.poll` waits between two looks. */
const PAUSE_MS = 70;

/**
 * Pauses between messages of different kinds, as a busy machine may. A test that waits for one
 * message and takes the next for granted then fails every time, not once in a while.
 */
export class UnhurriedReader extends StreamMessageReader {
  listen(deliver) {
    let delivered = Promise.resolve();
    let previous;
    return super.listen((message) => {
      const isOfAnotherKind = message.method !== previous;
      previous = message.method;
      delivered = delivered.then(async () => {
        if (isOfAnotherKind) await sleep(PAUSE_MS);
        if (!this.isDisposed) deliver(message);
      });
    });
  }

  dispose() {
    this.isDisposed = true;
    super.dispose();
  }
}
