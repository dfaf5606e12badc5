/** A curve for display: little-endian 16-bit hundredths of a dB. */
export type Levels = Uint8Array;

const STEPS_PER_DB = 100;
const LARGEST = 32767;
const UNDEFINED = -32768;

export function toLevels(levelsDb: Float64Array): Levels {
  const levels = new DataView(new ArrayBuffer(2 * levelsDb.length));
  for (let i = 0; i < levelsDb.length; i++) {
    const steps = Math.max(-LARGEST, Math.min(LARGEST, Math.round(levelsDb[i] * STEPS_PER_DB)));
    levels.setInt16(2 * i, Number.isNaN(steps) ? UNDEFINED : steps, true);
  }
  return new Uint8Array(levels.buffer);
}

/** NaN where the curve is undefined. */
export function levelsToDb(levels: Levels): Float64Array {
  const view = new DataView(levels.buffer, levels.byteOffset, levels.byteLength);
  return new Float64Array(levels.length / 2).map((_, i) => {
    const steps = view.getInt16(2 * i, true);
    return steps === UNDEFINED ? NaN : steps / STEPS_PER_DB;
  });
}
