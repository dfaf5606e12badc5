import { constants, inflateRawSync, inflateSync } from 'node:zlib';
import { DataError } from '../../input/errors.js';

/** Deflate cannot pack better than this, so a greater claim is false and gets no memory. */
const BEST_RATIO = 1032;

const INFLATE = { zlib: inflateSync, raw: inflateRawSync };

export function damaged(detail: string): DataError {
  return new DataError(`the file is cut short or damaged: ${detail}. Save or copy it again.`);
}

/** At least the first `wanted` bytes of a stream, or all of it: enough to see what the rest would cost. */
export function inflateStart(packed: Uint8Array, wrapper: keyof typeof INFLATE, wanted: number): Uint8Array {
  try {
    for (let length = 256; ; length *= 2) {
      const start = INFLATE[wrapper](packed.subarray(0, length), { finishFlush: constants.Z_SYNC_FLUSH });
      if (start.length >= wanted || length >= packed.length) return start;
      // Real streams yield their first bytes at once; one that does not might then yield gigabytes.
      if (length > 16 * wanted) break;
    }
  } catch {
    // Reported below.
  }
  throw damaged('its compressed data cannot be unpacked');
}

/** A stream that must unpack to `size` bytes. It is stopped as soon as it yields more. */
export function inflateWhole(packed: Uint8Array, wrapper: keyof typeof INFLATE, size: number): Uint8Array {
  let whole: Uint8Array | undefined;
  try {
    // One chunk of the right size saves joining many, which would double the memory.
    const options = { maxOutputLength: size + 8, chunkSize: Math.max(size + 9, constants.Z_MIN_CHUNK) };
    if (size <= BEST_RATIO * packed.length) whole = INFLATE[wrapper](packed, options);
  } catch {
    throw damaged('its compressed data cannot be unpacked');
  }
  if (!whole || whole.length < size) throw damaged('its compressed data is shorter than it claims');
  return whole;
}
