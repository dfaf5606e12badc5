import { describeHz } from './units.js';

/** Evenly spaced frequencies: tone k is at startHz + k stepHz. */
export interface Tones {
  startHz: number;
  stepHz: number;
  count: number;
}

export function stopHzOf({ startHz, stepHz, count }: Tones): number {
  return startHz + stepHz * (count - 1);
}

export function centreHzOf(tones: Tones): number {
  return (tones.startHz + stopHzOf(tones)) / 2;
}

/** Within the band, or at most a step outside it. */
export function isInBand(tones: Tones, hz: number): boolean {
  return hz >= tones.startHz - tones.stepHz && hz <= stopHzOf(tones) + tones.stepHz;
}

/** The width of a delay bin, 1 / (N df). */
export function binNsOf({ stepHz, count }: Tones): number {
  return 1e9 / (count * stepHz);
}

/** Equal but for the rounding of printed frequencies: both ends agree to a hundredth of a step. */
export function sameTones(a: Tones, b: Tones): boolean {
  const toleranceHz = a.stepHz / 100;
  return (
    a.count === b.count &&
    Math.abs(a.startHz - b.startHz) <= toleranceHz &&
    Math.abs(stopHzOf(a) - stopHzOf(b)) <= toleranceHz
  );
}

export function describeTones(tones: Tones): string {
  return `${tones.count} points from ${describeHz(tones.startHz)} to ${describeHz(stopHzOf(tones))}`;
}
