export const LIGHT_M_PER_NS = 0.299792458;
export const DB_PER_NEPER = 10 / Math.LN10;

export function powerToDb(power: number): number {
  return 10 * Math.log10(power);
}

/** `powerToDb` of a whole array. */
export function levelsDbOf(power: Float64Array): Float64Array {
  const levelsDb = new Float64Array(power.length);
  for (let i = 0; i < power.length; i++) levelsDb[i] = DB_PER_NEPER * Math.log(power[i]);
  return levelsDb;
}

export function dbToPower(db: number): number {
  return 10 ** (db / 10);
}

/** A frequency for a message, such as "3.5 GHz". */
export function describeHz(frequencyHz: number): string {
  const step = Math.min(3, Math.max(0, Math.floor(Math.log10(Math.abs(frequencyHz)) / 3)));
  return `${Number((frequencyHz / 1000 ** step).toPrecision(9))} ${['Hz', 'kHz', 'MHz', 'GHz'][step]}`;
}
