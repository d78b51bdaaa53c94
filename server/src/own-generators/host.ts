import { statSync } from "node:fs";
import { Worker } from "node:worker_threads";
import { Cancelled } from "../script-checker/script-checker";
import { GeneratorFault } from "./checked";
import type {
  WorkerReply,
  GeneratorJob,
  GeneratorJobs,
  WorkerRequest,
  WorkspaceState,
} from "./messages";
import { stackOf } from "../thrown";

const PATIENCE_SECONDS = 10;
const READING_SECONDS = 60;
const MAX_HEAP_MB = 2048;

/** Runs one generator in a thread of its own, which is started again after a crash, a hang or an edit. */
export class GeneratorHost {
  #worker: Worker | undefined;
  #loadedVersion: number | undefined;
  #isClosed = false;
  #last: Promise<unknown> = Promise.resolve();

  constructor(
    readonly file: string,
    private readonly state: () => WorkspaceState,
    private readonly log: (text: string) => void,
  ) {}

  /** The module's modification time, so that a save restarts the thread. */
  get version(): number | undefined {
    return statSync(this.file, { throwIfNoEntry: false })?.mtimeMs;
  }

  #start(): Worker {
    // The build puts the worker's bundle beside the server's. Its output must stay out of the protocol's stream.
    const worker = new Worker(`${__dirname}/generator-worker.js`, {
      workerData: this.file,
      stdout: true,
      stderr: true,
      resourceLimits: { maxOldGenerationSizeMb: MAX_HEAP_MB, stackSizeMb: 8 },
    });
    for (const stream of [worker.stdout, worker.stderr])
      stream.on("data", (chunk) => this.log(String(chunk).trimEnd()));
    worker.on("error", (error) => this.log(stackOf(error)));
    worker.on("exit", () => {
      if (this.#worker === worker) this.#worker = undefined;
    });
    this.#loadedVersion = this.version;
    return worker;
  }

  /** Jobs that are still waiting are dropped, so that none starts the thread again. */
  close(): void {
    this.#isClosed = true;
    this.#stop();
  }

  #stop(): void {
    void this.#worker?.terminate();
    this.#worker = undefined;
  }

  /** Jobs run one at a time, so that each has its own time limit. A job that is cancelled while queued is dropped. */
  run<Kind extends keyof GeneratorJobs>(
    kind: Kind,
    params: GeneratorJobs[Kind][0],
    signal?: AbortSignal,
  ): Promise<GeneratorJobs[Kind][1]> {
    const result = this.#last.then(() => {
      if (this.#isClosed || signal?.aborted) throw new Cancelled();
      return this.#ask({ kind, params } as GeneratorJob);
    });
    this.#last = result.catch(() => undefined);
    return result as Promise<GeneratorJobs[Kind][1]>;
  }

  #ask(job: GeneratorJob): Promise<unknown> {
    if (this.version !== this.#loadedVersion) this.#stop();
    const worker = (this.#worker ??= this.#start());
    let timer: NodeJS.Timeout | undefined;
    let onAnswer: (answer: WorkerReply) => void, onExit: () => void;
    return new Promise((resolve, reject) => {
      const fail = (message: string) => reject(new GeneratorFault(message));
      const giveUp = (seconds: number) => {
        this.#stop();
        fail(`${this.file} was stopped after ${seconds} seconds.`);
      };
      onExit = () => fail(`${this.file} ended before it answered.`);
      onAnswer = (answer) => {
        clearTimeout(timer);
        if ("started" in answer)
          timer = setTimeout(giveUp, PATIENCE_SECONDS * 1000, PATIENCE_SECONDS);
        else if ("result" in answer) resolve(answer.result);
        else fail(answer.failure);
      };
      worker.on("message", onAnswer).on("exit", onExit);
      // Code that an earlier job left running may block the thread before this job starts.
      timer = setTimeout(giveUp, READING_SECONDS * 1000, READING_SECONDS);
      worker.postMessage({ job, state: this.state() } satisfies WorkerRequest);
    }).finally(() => {
      clearTimeout(timer);
      worker.off("message", onAnswer).off("exit", onExit);
    });
  }
}
