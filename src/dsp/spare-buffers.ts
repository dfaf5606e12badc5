// A position makes 200 kB of arrays. Left to the collector, they cost a full collection every hundred positions, and
// never come from the processor's cache. So the buffers of spent records are used again.

const [FEWEST_BYTES, MOST_BYTES] = [2 ** 10, 2 ** 21];
const MOST_BYTES_IN_ALL = 2 ** 24;

/** The tests set this, so that a stage which reads a spent record gets NaN, and not numbers that look right. */
const IS_POISONED = process.env.SCATTERFLOW_POISON_BUFFERS !== undefined;

class ReusableBuffer extends ArrayBuffer {
  isSpare = false;
}

const sparesBySize = new Map<number, ReusableBuffer[]>();
let spareBytes = 0;

/** Ray files differ a little in length, so sizes are rounded up to four binary digits. */
function sizeFor(bytes: number): number {
  const step = 1 << (28 - Math.clz32(bytes));
  return Math.ceil(bytes / step) * step;
}

/** A buffer of at least so many bytes, which may hold anything. */
export function anyBuffer(bytes: number): ArrayBufferLike {
  if (bytes < FEWEST_BYTES || bytes > MOST_BYTES) return new ArrayBuffer(bytes);
  const size = sizeFor(bytes);
  const spare = sparesBySize.get(size)?.pop();
  if (!spare) return new ReusableBuffer(size);
  spare.isSpare = false;
  spareBytes -= size;
  return spare;
}

/** Takes back the buffer of a record that nothing will read again, if it came from `anyBuffer`. */
export function recycle(record: unknown): void {
  const buffer = (record as { re?: Float64Array } | undefined)?.re?.buffer;
  if (!(buffer instanceof ReusableBuffer) || buffer.isSpare) return;
  const size = buffer.byteLength;
  // So many pile up only if their sizes are no longer asked for.
  if (spareBytes + size > MOST_BYTES_IN_ALL) {
    sparesBySize.clear();
    spareBytes = 0;
  }
  if (IS_POISONED) new Uint8Array(buffer).fill(0xff);
  buffer.isSpare = true;
  spareBytes += size;
  const spares = sparesBySize.get(size);
  if (spares) spares.push(buffer);
  else sparesBySize.set(size, [buffer]);
}
