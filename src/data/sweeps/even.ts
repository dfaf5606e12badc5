import { complexArray, meanPower, powerRangeOf, type ComplexArray } from '../../dsp/complex.js';
import { dft } from '../../dsp/dft.js';
import { describeHz } from '../../dsp/units.js';
import { DataError, dataFault } from '../../input/errors.js';
import { faultOfBand } from '../plausible.js';
import type { EvenSweeps, SweepFile } from '../sweep-file.js';
import { areCentred, lowestFirst } from './centred.js';
import { gridOf } from './grid.js';
import type { SweepSettings } from './settings.js';

/** Instruments write 9.9e37 for an overload, and 9.91e37 for no value. */
const OVERLOAD_POWER = 1e75;
const SAMPLED_POSITIONS = 8;

/** The rows that make each tone: tone k is the mean of `rows[starts[k]]` up to `rows[starts[k + 1]]`. */
interface Selection {
  rows: Uint32Array;
  starts: number[];
}

/**
 * A file's sweeps on rising, evenly spaced tones within the band. The warnings include the file's own.
 * Frequencies that are no radio band are refused, unless the caller only wants the numbers.
 */
export function evenSweeps(
  file: SweepFile,
  { band, conjugate, centred }: SweepSettings,
  { isAnyBand = false } = {},
): EvenSweeps {
  const { axis, positions } = file;
  const warnings = [...file.warnings];
  const isImpulse = 'delayStepNs' in axis;
  const isBaseband = isImpulse && axis.startHz === undefined;
  if (isBaseband && band) {
    throw new DataError(
      'a band cannot be cut from impulse responses of unknown frequencies. ' +
        'Write the first under sweeps: in campaign.yaml, as in "frequencies: { start: 3 GHz }".',
    );
  }
  const writtenHz = isImpulse ? impulseFrequenciesHz(file, axis) : axis.frequenciesHz;
  const selection = select(writtenHz, band, warnings);
  const frequenciesHz = selection
    ? Float64Array.from(selection.starts.slice(0, -1), (start) => writtenHz[selection.rows[start]])
    : writtenHz;
  if (frequenciesHz.length < 2) throw tooFew(writtenHz, frequenciesHz.length, band);
  const tones = gridOf(frequenciesHz, warnings);
  const bandFault = isImpulse ? undefined : faultOfBand(frequenciesHz[frequenciesHz.length - 1]);
  if (bandFault && !isAnyBand) throw new DataError(bandFault, undefined, { kind: 'bad-value' });
  if (bandFault) warnings.push(bandFault);
  const isCentred = isImpulse && (centred ?? areCentred(firstSpectra(file)));
  if (isCentred && centred === undefined) {
    warnings.push(
      'going by their spectra, the impulse responses are centred on 0 Hz, and were read so. Their first frequency ' +
        'is the carrier less half the sampling rate. Write "centred: true" under sweeps: in campaign.yaml to confirm it.',
    );
  }
  const spectrumOf = (impulse: ComplexArray): ComplexArray => (isCentred ? lowestFirst(dft(impulse)) : dft(impulse));
  return {
    tones,
    positions,
    warnings,
    sweep(position) {
      const written = file.values(position);
      if (isImpulse) refuseUnusable(written, file.selected, (n) => `sample ${n + 1}`);
      const spectrum = isImpulse ? spectrumOf(written) : written;
      const chosen = selection ? gather(spectrum, selection) : spectrum;
      const [re, im] = [chosen.re, conjugate ? chosen.im.map((part) => -part) : chosen.im];
      refuseUnusable({ re, im }, file.selected, (n) => describeHz(frequenciesHz[n]));
      return isBaseband ? { re, im, tones, isBaseband } : { re, im, tones };
    },
  };
}

function firstSpectra(file: SweepFile): ComplexArray[] {
  const spectra = [];
  for (let position = 0; position < Math.min(file.positions, SAMPLED_POSITIONS); position++) {
    try {
      spectra.push(dft(file.values(position)));
    } catch (error) {
      // A bad position is rejected when its turn comes.
      if (!(error instanceof DataError)) throw error;
    }
  }
  return spectra;
}

function impulseFrequenciesHz(file: SweepFile, axis: { delayStepNs: number; startHz?: number }): Float64Array {
  let failure: unknown = new DataError('the file holds no impulse response.');
  // Any sound position tells the length.
  for (let position = 0; position < file.positions; position++) {
    try {
      const { length } = file.values(position).re;
      return new Float64Array(length).map((_, k) => (axis.startHz ?? 0) + (k * 1e9) / (length * axis.delayStepNs));
    } catch (error) {
      failure = dataFault(error);
    }
  }
  throw failure;
}

/** Whether they are finite, not negative, and each above the last. */
function areRising(hz: Float64Array): boolean {
  for (let n = 1; n < hz.length; n++) if (!(hz[n] > hz[n - 1])) return false;
  return hz.length === 0 || (hz[0] >= 0 && hz[hz.length - 1] < Infinity);
}

/** Nothing if the rows can be used as they are. */
function select(frequenciesHz: Float64Array, band: SweepSettings['band'], warnings: string[]): Selection | undefined {
  const isRising = areRising(frequenciesHz);
  const bad = isRising ? -1 : frequenciesHz.findIndex((hz) => !(hz >= 0 && hz < Infinity));
  if (bad >= 0)
    throw new DataError(
      `frequency number ${bad + 1} is ${frequenciesHz[bad]}. Give the radio frequency of each point.`,
    );
  if (isRising && !band) return undefined;
  // The edges of the band give way to the rounding of a change of unit.
  const [lowHz, highHz] = band ? [band.start * (1 - 1e-12), band.stop * (1 + 1e-12)] : [0, Infinity];
  const rows = new Uint32Array(frequenciesHz.length)
    .map((_, row) => row)
    .filter((row) => frequenciesHz[row] >= lowHz && frequenciesHz[row] <= highHz);
  if (!isRising) rows.sort((a, b) => frequenciesHz[a] - frequenciesHz[b] || a - b);
  const starts: number[] = [];
  let repeatedHz: number | undefined;
  rows.forEach((row, n) => {
    if (n === 0 || frequenciesHz[row] !== frequenciesHz[rows[n - 1]]) starts.push(n);
    else repeatedHz ??= frequenciesHz[row];
  });
  if (repeatedHz !== undefined) {
    const repeats = `${rows.length - starts.length} of the rows repeat a frequency, the first at ${describeHz(repeatedHz)}`;
    warnings.push(`${repeats}. The values of each frequency were averaged.`);
  }
  starts.push(rows.length);
  return { rows, starts };
}

function gather({ re, im }: ComplexArray, { rows, starts }: Selection): ComplexArray {
  const out = complexArray(starts.length - 1);
  let power = 0;
  for (let k = 0; k < out.re.length; k++) {
    const repeats = starts[k + 1] - starts[k];
    for (let n = starts[k]; n < starts[k + 1]; n++) {
      out.re[k] += re[rows[n]] / repeats;
      out.im[k] += im[rows[n]] / repeats;
      power += (re[rows[n]] ** 2 + im[rows[n]] ** 2) / repeats;
    }
  }
  // Repeats of one measurement agree. Those of different channels cancel in the mean.
  if (meanPower(out) * out.re.length < 0.9 * power) {
    throw new DataError(
      'the frequencies repeat with other values: these are several sweeps. Save each in its own file, or number them in a column "position". ' +
        'If a spreadsheet has rounded the frequencies, save them with all their digits.',
    );
  }
  return out;
}

function tooFew(writtenHz: Float64Array, count: number, band: SweepSettings['band']): DataError {
  if (!band || writtenHz.length === 0) {
    const cause =
      writtenHz.length > 1
        ? 'every row has the same frequency, as in a time sweep'
        : `the sweep has only ${count} point`;
    return new DataError(`${cause}. A delay profile needs a sweep over many frequencies.`);
  }
  const sorted = writtenHz.toSorted();
  return new DataError(
    `the band from ${describeHz(band.start)} to ${describeHz(band.stop)} holds ${count} of the points, which run from ` +
      `${describeHz(sorted[0])} to ${describeHz(sorted[sorted.length - 1])}. Correct "band" in campaign.yaml.`,
  );
}

function refuseUnusable({ re, im }: ComplexArray, name: string, placeOf: (index: number) => string): void {
  const power = powerRangeOf({ re, im }).total;
  if (power > 0 && power < OVERLOAD_POWER) return;
  if (power === 0) {
    throw new DataError(
      `${name} is zero throughout: this is filler for something that was not measured. ` +
        'Choose what was with "parameter" or "variable", or leave this sweep out.',
    );
  }
  const bad = re.findIndex((part, n) => !(part * part + im[n] * im[n] < OVERLOAD_POWER / re.length));
  const fault = Number.isNaN(power) ? 'NaN, not a number,' : 'too large';
  throw new DataError(`${name} is ${fault} at ${placeOf(Math.max(0, bad))}. Measure or export this sweep again.`);
}
