import { comments } from "../../../shared/src/protocol";

/** What the code that sends a request gets from the pane. */
export interface SendContext {
  /** Aborted when the user cancels. */
  signal: AbortSignal;
  /** Names the request once it has been read, as in `sign_up`, and says who is to answer it. */
  announce(subject: string, recipient: string): void;
}

interface Exchange {
  subject: string;
  recipient?: string;
  sentAt: Date;
  controller: AbortController;
  /** A warning about an earlier request that was still waiting when this request took over the pane. */
  notes: string[];
  reply?: { text: string; afterMs: number };
}

const timeOf = ({ sentAt }: Exchange) => sentAt.toTimeString().slice(0, 8);

const duration = (ms: number) => (ms < 1000 ? `${ms} ms` : `${(ms / 1000).toFixed(1)} s`);

function describe(exchange: Exchange): string {
  const { subject, recipient = "the reply", notes, reply, controller } = exchange;
  const heading = `${subject} at ${timeOf(exchange)}`;
  if (reply) return comments([`${heading}, ${duration(reply.afterMs)}`, ...notes]) + reply.text;
  const state = controller.signal.aborted
    ? "Cancelled. A request that has already arrived may still run."
    : `Waiting for ${recipient}…`;
  return comments([heading, ...notes, state]);
}

/** The requests that the user has sent. The latest one decides the text of the response pane. */
export class Exchanges {
  #latest: Exchange | undefined;

  constructor(private readonly onChange: () => void) {}

  get text(): string {
    return this.#latest
      ? describe(this.#latest)
      : comments(["Run a request, and its response appears here."]);
  }

  get isWaiting(): boolean {
    return !!this.#latest && !this.#latest.reply && !this.#latest.controller.signal.aborted;
  }

  cancel(): void {
    if (!this.isWaiting) return;
    this.#latest?.controller.abort();
    this.onChange();
  }

  /** An earlier request that still waits runs to its end, since it may be a write that the user wants. */
  async start(send: (sending: SendContext) => Promise<string>): Promise<void> {
    const overtaken = this.isWaiting ? this.#latest : undefined;
    const notes = overtaken
      ? [
          `⚠ ${overtaken.subject} at ${timeOf(overtaken)} was still waiting. Its reply is not shown.`,
        ]
      : [];
    const controller = new AbortController();
    const exchange: Exchange = { subject: "Request", sentAt: new Date(), controller, notes };
    const update = (changes: Partial<Exchange>) => {
      if (controller.signal.aborted) return;
      Object.assign(exchange, changes);
      if (exchange === this.#latest) this.onChange();
    };
    this.#latest = exchange;
    this.onChange();
    const text = await send({
      signal: controller.signal,
      announce: (subject, recipient) => update({ subject, recipient }),
    }).catch((error: unknown) => comments([`The request failed. ${String(error)}`]));
    update({ reply: { text, afterMs: Date.now() - exchange.sentAt.getTime() } });
  }
}
