import { setImmediate as nextTurn } from 'node:timers/promises';

/** The longest that work keeps its thread from signals, the monitor and the queue. */
const BUSY_MS = 50;

/** Does work that yields now and then, with pauses for other things. It ends at once when the signal says so. */
export async function paced<Step, Result>(
  work: Generator<Step, Result>,
  signal: AbortSignal,
  onStep?: (step: Step) => void,
): Promise<Result> {
  for (let restedAt = performance.now(); ;) {
    const next = work.next();
    if (next.done) return next.value;
    onStep?.(next.value);
    if (performance.now() - restedAt < BUSY_MS) continue;
    await nextTurn();
    signal.throwIfAborted();
    restedAt = performance.now();
  }
}
