import { parentPort } from "node:worker_threads";
import { stackOf } from "../../thrown";
import type { CheckerReply, CheckerJob } from "../messages";
import { compareClients } from "./compare";
import { FrontEndProgram } from "./program";
import { SectionReader } from "./sections";
import { trace } from "./trace";

const programs = new Map<string, FrontEndProgram>();
const readers = new Map<string, SectionReader>();

function run(job: CheckerJob): unknown {
  const stopIfCancelled = () => {
    if (Atomics.load(job.cancelled, 0)) throw new Error("It was cancelled.");
  };
  stopIfCancelled();
  const { root } = job.request;
  if (job.name === "compare") {
    const reader = readers.get(root) ?? new SectionReader();
    readers.set(root, reader);
    return compareClients(job.request, reader, stopIfCancelled);
  }
  const program = programs.get(root) ?? new FrontEndProgram();
  programs.set(root, program);
  return trace(program.update(job.request), job.request, stopIfCancelled);
}

parentPort?.on("message", (job: CheckerJob) => {
  let answer: CheckerReply;
  try {
    answer = { id: job.id, result: run(job) };
  } catch (error) {
    answer = { id: job.id, failure: stackOf(error) };
  }
  parentPort?.postMessage(answer);
});
