import { Worker } from "node:worker_threads";
import type { CheckerReply, CheckerJobs } from "./messages";

/** The worker holds a few hundred megabytes, so it is stopped after this much idle time. */
const IDLE_MS = 5 * 60_000;
const MAX_HEAP_MB = 3072;

export class Cancelled extends Error {}

/** The worker that reads the user's TypeScript. It starts on first need, and again after a crash. */
export class ScriptChecker {
  readonly #waiting = new Map<number, (answer: CheckerReply) => void>();
  #worker: Worker | undefined;
  #idle: NodeJS.Timeout | undefined;
  #lastId = 0;

  /** The build puts the worker's bundle beside the server's. */
  constructor(private readonly bundle = `${__dirname}/script-checker.js`) {}

  #start(): Worker {
    const worker = new Worker(this.bundle, {
      resourceLimits: {
        maxOldGenerationSizeMb: MAX_HEAP_MB,
        maxYoungGenerationSizeMb: 12,
        stackSizeMb: 8,
      },
    });
    worker.on("message", (answer: CheckerReply) => this.#waiting.get(answer.id)?.(answer));
    worker.on("error", (error) => {
      this.#worker = undefined;
      for (const [id, settle] of this.#waiting) settle({ id, failure: String(error) });
    });
    return worker;
  }

  run<Name extends keyof CheckerJobs>(
    name: Name,
    request: CheckerJobs[Name][0],
    signal?: AbortSignal,
  ): Promise<CheckerJobs[Name][1]> {
    if (signal?.aborted) return Promise.reject(new Cancelled());
    clearTimeout(this.#idle);
    const worker = (this.#worker ??= this.#start());
    const [id, cancelled] = [++this.#lastId, new Int32Array(new SharedArrayBuffer(4))];
    worker.ref();
    worker.postMessage({ id, name, request, cancelled });
    return new Promise((resolve, reject) => {
      signal?.addEventListener("abort", () => {
        Atomics.store(cancelled, 0, 1);
        reject(new Cancelled());
      });
      this.#waiting.set(id, (answer) => {
        this.#waiting.delete(id);
        if (this.#waiting.size === 0) this.#rest(worker);
        if ("result" in answer) resolve(answer.result as CheckerJobs[Name][1]);
        else reject(new Error(`Reading the front end failed: ${answer.failure}`));
      });
    });
  }

  #rest(worker: Worker): void {
    worker.unref();
    clearTimeout(this.#idle);
    this.#idle = setTimeout(() => {
      this.#worker = undefined;
      void worker.terminate();
    }, IDLE_MS).unref();
  }
}
