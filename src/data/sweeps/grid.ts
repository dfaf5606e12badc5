import type { Tones } from '../../dsp/tones.js';
import { describeHz } from '../../dsp/units.js';
import { DataError } from '../../input/errors.js';

/** In steps: a tone this near its place is on it, and one further off than the second is never a matter of rounding. */
const ON_GRID = 0.01;
const MOST_ROUNDING = 0.25;

/**
 * The even grid that rising frequencies stand on. An uneven one is refused: a channel is sampled near its limit, so
 * interpolating it would put false echoes in the delay profile.
 */
export function gridOf(frequenciesHz: Float64Array, warnings: string[]): Tones {
  const count = frequenciesHz.length;
  const startHz = frequenciesHz[0];
  const stepHz = (frequenciesHz[count - 1] - startHz) / (count - 1);
  let worstHz = 0;
  for (let n = 0; n < count; n++) worstHz = Math.max(worstHz, Math.abs(frequenciesHz[n] - startHz - n * stepHz));
  if (worstHz > ON_GRID * stepHz) {
    const printedHz = printedResolutionHz(frequenciesHz);
    if (worstHz >= Math.min(printedHz, MOST_ROUNDING * stepHz)) throw uneven(frequenciesHz);
    warnings.push(
      `the frequencies are rounded to ${describeHz(printedHz)}, and were taken to be ${describeHz(stepHz)} apart.`,
    );
  }
  return { startHz, stepHz, count };
}

/** The last place that the frequencies were written to, in decimal or as single-precision numbers. */
function printedResolutionHz(frequenciesHz: Float64Array): number {
  const highestHz = frequenciesHz[frequenciesHz.length - 1];
  const decade = (hz: number): number => 10 ** Math.floor(Math.log10(hz));
  const fits = (digits: number): boolean =>
    frequenciesHz.every((hz) => {
      const scaled = hz === 0 ? 0 : (hz / decade(hz)) * 10 ** (digits - 1);
      return Math.abs(scaled - Math.round(scaled)) < 1e-4;
    });
  // Fewer than four digits are the round numbers of a segmented sweep.
  const digits = [4, 5, 6, 7, 8, 9, 10].find(fits);
  return Math.max(digits ? decade(highestHz) / 10 ** (digits - 1) : 0, highestHz * 2 ** -23);
}

function uneven(frequenciesHz: Float64Array): DataError {
  const stepAt = (n: number): number => frequenciesHz[n + 1] - frequenciesHz[n];
  let [smallest, largest, start] = [0, 0, 0];
  let longest = { start: 0, end: 1 };
  for (let n = 1; n < frequenciesHz.length - 1; n++) {
    if (stepAt(n) < stepAt(smallest)) smallest = n;
    if (stepAt(n) > stepAt(largest)) largest = n;
    if (Math.abs(stepAt(n) - stepAt(start)) > (ON_GRID / (n + 1 - start)) * stepAt(start)) start = n;
    if (n + 1 - start > longest.end - longest.start) longest = { start, end: n + 1 };
  }
  const step = (n: number): string => `${describeHz(stepAt(n))} after ${describeHz(frequenciesHz[n])}`;
  const band = `band: { start: ${describeHz(frequenciesHz[longest.start])}, stop: ${describeHz(frequenciesHz[longest.end])} }`;
  const part = longest.end - longest.start >= 8 ? `, or use the even part: write "${band}" under sweeps:` : '';
  return new DataError(
    `the frequencies are unevenly spaced: the step is ${step(smallest)}, but ${step(largest)}. ` +
      `A delay profile needs even steps. Measure a linear sweep${part}${part ? ' in campaign.yaml' : ''}.`,
  );
}
