// A position makes 200 kB of arrays. Left to the collector, they cost a full collection every hundred positions, and
// never come from the processor's cache. So the buffers of spent records are used again.

const MOST_SPARES = 32;
const MOST_SPARE_BYTES = 2 ** 21;
/** Ray files differ a little in length. */
const STEP_BYTES = 2 ** 10;

class ReusableBuffer extends ArrayBuffer {}

const spares: ArrayBufferLike[] = [];

/** A buffer of at least so many bytes, which may hold anything. */
export function anyBuffer(bytes: number): ArrayBufferLike {
  if (bytes < STEP_BYTES || bytes > MOST_SPARE_BYTES) return new ArrayBuffer(bytes);
  for (let at = spares.length - 1; at >= 0; at--) {
    const { byteLength } = spares[at];
    if (byteLength >= bytes && byteLength <= 2 * bytes) return spares.splice(at, 1)[0];
  }
  return new ReusableBuffer(Math.ceil(bytes / STEP_BYTES) * STEP_BYTES);
}

/** Takes back the buffer of a record that nothing will read again, if it came from `anyBuffer`. */
export function recycle(record: unknown): void {
  const buffer = (record as { re?: Float64Array } | undefined)?.re?.buffer;
  if (!(buffer instanceof ReusableBuffer) || spares.includes(buffer)) return;
  if (spares.push(buffer) > MOST_SPARES) spares.shift();
}
