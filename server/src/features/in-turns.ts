import { setImmediate as nextTurn } from "node:timers/promises";
import { Cancelled } from "../script-checker/script-checker";

const TURN_MS = 10;

/** Does slow work in short turns, so that typing is answered meanwhile and the work can be cancelled. */
export async function inTurns<T>(
  items: Iterable<T>,
  signal: AbortSignal | undefined,
  work: (item: T) => unknown,
): Promise<void> {
  let turnEnd = performance.now() + TURN_MS;
  for (const item of items) {
    work(item);
    if (performance.now() < turnEnd) continue;
    await nextTurn();
    if (signal?.aborted) throw new Cancelled();
    turnEnd = performance.now() + TURN_MS;
  }
}
