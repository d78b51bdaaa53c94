import type { Writable } from "node:stream";
import {
  AbstractMessageWriter,
  type Message,
  type MessageWriter,
} from "vscode-languageserver/node";

/** The library's writer sends a header and its body apart, and only once the work in hand is done. */
export class DirectWriter extends AbstractMessageWriter implements MessageWriter {
  constructor(
    private readonly stream: Writable,
    private readonly afterEach: () => void,
  ) {
    super();
    stream.on("error", (error) => this.fireError(error));
    stream.on("close", () => this.fireClose());
  }

  write(message: Message): Promise<void> {
    const body = JSON.stringify(message);
    return new Promise((resolve) => {
      this.stream.write(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`, () => {
        this.afterEach();
        resolve();
      });
    });
  }

  end(): void {
    this.stream.end();
  }
}
