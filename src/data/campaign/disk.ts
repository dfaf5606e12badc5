import { closeSync, constants, fstatSync, openSync, readSync, type Stats } from 'node:fs';
import { open } from 'node:fs/promises';
import { performance } from 'node:perf_hooks';
import { LIMITS } from '../limits.js';
import { DataError } from '../../input/errors.js';

// Without O_NONBLOCK, opening a named pipe would wait for ever.
const READ_ONLY = constants.O_RDONLY | constants.O_NONBLOCK;

// A read counts as slow if it takes this long, plus the time for its bytes at this rate.
const SLOW_MS = 2;
const SLOW_BYTES_PER_MS = 200_000;
const SLOW_READS_IN_A_ROW = 3;
/** A busy moment passes for a slow disk too, so after so many reads in the background, one tries again. */
const READS_BETWEEN_TRIALS = 100;

function roomFor(stats: Stats, spare: Uint8Array): Uint8Array {
  if (!stats.isFile()) throw new DataError('it is a folder or a device, not a file. Move it out of the way.');
  if (stats.size > LIMITS.fileBytes) {
    throw new DataError(
      `it is larger than the limit of ${LIMITS.fileBytes / 2 ** 20} MB. Split it into several files.`,
    );
  }
  return stats.size <= spare.length ? spare.subarray(0, stats.size) : Buffer.allocUnsafeSlow(stats.size);
}

function readAtOnce(path: string, spare: Uint8Array): Uint8Array {
  const descriptor = openSync(path, READ_ONLY);
  try {
    const room = roomFor(fstatSync(descriptor), spare);
    let filled = 0;
    for (let more = 1; more > 0 && filled < room.length; filled += more)
      more = readSync(descriptor, room.subarray(filled));
    return room.subarray(0, filled);
  } finally {
    closeSync(descriptor);
  }
}

async function readInBackground(path: string, spare: Uint8Array): Promise<Uint8Array> {
  const handle = await open(path, READ_ONLY);
  try {
    const room = roomFor(await handle.stat(), spare);
    let filled = 0;
    for (let more = 1; more > 0 && filled < room.length; filled += more)
      more = (await handle.read(room.subarray(filled))).bytesRead;
    return room.subarray(0, filled);
  } finally {
    await handle.close();
  }
}

/**
 * Reads whole files. On a local disk, handing a read to Node's thread pool costs several times the read itself, so it
 * blocks instead. Once the disk proves slow, as a network drive does, reads go to the background and overlap.
 */
export class Disk {
  private slowReads = 0;
  private backgroundReads = 0;

  get isSlow(): boolean {
    return this.slowReads >= SLOW_READS_IN_A_ROW;
  }

  /** The bytes are in `spare` if they fit. */
  async read(path: string, spare: Uint8Array): Promise<Uint8Array> {
    if (this.isSlow && ++this.backgroundReads % READS_BETWEEN_TRIALS > 0) return readInBackground(path, spare);
    const start = performance.now();
    const bytes = readAtOnce(path, spare);
    this.slowReads = performance.now() - start > SLOW_MS + bytes.length / SLOW_BYTES_PER_MS ? this.slowReads + 1 : 0;
    return bytes;
  }
}
