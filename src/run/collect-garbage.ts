import { getHeapStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

const MOST_BYTES = 6e6;

let collect: NodeJS.GCFunction | undefined;
let jobs = 0;
let heldBytes: number | undefined;

function usedBytes(): number {
  const { total_heap_size: heap, external_memory: arrays } = getHeapStatistics();
  return heap + arrays;
}

/** The flag is the whole process's, so it is put back. Should another thread do that first, the next job tries again. */
function collector(): NodeJS.GCFunction | undefined {
  if (globalThis.gc) return globalThis.gc;
  setFlagsFromString('--expose-gc');
  const exposed = runInNewContext('globalThis.gc') as NodeJS.GCFunction | undefined;
  setFlagsFromString('--no-expose-gc');
  return exposed;
}

/**
 * For a worker thread between two jobs. What a job kept for a while has left the nursery, and V8 would let tens of
 * megabytes of it pile up in every thread before its first full collection.
 */
export function collectPiledGarbage(): void {
  // What the first job leaves is mostly code and tables, and a full collection would only discard optimised code.
  if (++jobs === 1) return;
  heldBytes ??= usedBytes();
  const limit = heldBytes + MOST_BYTES;
  if (usedBytes() < limit) return;
  collect ??= collector();
  // Arrays that died young go for a tenth of the cost.
  void collect?.({ type: 'minor' });
  if (usedBytes() < limit) return;
  collect?.();
  heldBytes = undefined;
}
