export const LIGHT_M_PER_NS = 0.299792458;

export function powerToDb(power: number): number {
  return 10 * Math.log10(power);
}

export function dbToPower(db: number): number {
  return 10 ** (db / 10);
}

/** A frequency for a message, such as "3.5 GHz". */
export function describeHz(frequencyHz: number): string {
  const step = Math.min(3, Math.max(0, Math.floor(Math.log10(Math.abs(frequencyHz)) / 3)));
  return `${Number((frequencyHz / 1000 ** step).toPrecision(9))} ${['Hz', 'kHz', 'MHz', 'GHz'][step]}`;
}
