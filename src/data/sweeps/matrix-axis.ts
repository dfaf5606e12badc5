import { describeHz } from '../../dsp/units.js';
import { DataError } from '../../input/errors.js';
import {
  describeArray,
  describeArrays,
  requireArray,
  sizeOf,
  valuesOf,
  type ArrayFile,
  type StoredArray,
} from '../arrays/stored-array.js';
import type { SweepFile } from '../sweep-file.js';
import { HZ_PER } from '../text/units.js';
import { checkPoints, chooseDimension } from './matrix-dimension.js';
import { lastNameOf } from './matrix-variable.js';
import type { SweepSettings } from './settings.js';

const FREQUENCY_NAME = /freq|frec|^f(s|v|vec|axis|req)?_?([kmg]?hz)?$/i;

/** The dimension along which a sweep runs, and the frequencies or delays along it. */
export function sweepAxisOf(
  array: StoredArray,
  { arrays, isColumnMajor }: Omit<ArrayFile, 'format'>,
  settings: SweepSettings,
  warnings: string[],
): { dimension: number; axis: SweepFile['axis'] } {
  const { frequencies, delayStep } = settings;
  const about = { isColumnMajor, stated: settings.axis, areImpulses: delayStep !== undefined };
  if (typeof frequencies === 'string' || (frequencies === undefined && delayStep === undefined)) {
    const source = frequencies ? requireArray(arrays, frequencies, 'frequencies') : inferFrequencies(array, arrays);
    const frequenciesHz = frequenciesIn(source, settings.frequencyUnit, warnings);
    if (delayStep !== undefined) {
      const dimension = chooseDimension(array, about, warnings);
      return { dimension, axis: { delayStepNs: delayStep, startHz: frequenciesHz[0] } };
    }
    const count = frequenciesHz.length;
    if (!array.shape.includes(count)) {
      throw new DataError(
        `no dimension of ${describeArray(array)} is as long as ${describeArray(source)}. Check "variable" and "frequencies".`,
      );
    }
    return { dimension: chooseDimension(array, { ...about, count }, warnings), axis: { frequenciesHz } };
  }
  const dimension = chooseDimension(array, about, warnings);
  if (delayStep !== undefined) return { dimension, axis: { delayStepNs: delayStep, startHz: frequencies?.start } };
  const { start = 0, stop } = frequencies ?? {};
  if (stop === undefined || stop <= start) {
    throw new DataError(
      'frequencies needs a stop above its start, as in "frequencies: { start: 3 GHz, stop: 4 GHz }", ' +
        'or a delayStep if these are impulse responses.',
    );
  }
  const count = array.shape[dimension];
  const frequenciesHz = Float64Array.from({ length: count }, (_, k) => start + (k * (stop - start)) / (count - 1));
  return { dimension, axis: { frequenciesHz } };
}

/** The length of a real vector, or of the vector that each element of a struct array repeats. */
function vectorLengthOf(array: StoredArray): number | undefined {
  const { shape, kind } = array.members?.[0] ?? array;
  return kind === 'real' && shape.filter((length) => length !== 1).length === 1 ? sizeOf(shape) : undefined;
}

/** The vectors that are named as frequencies and fit the array: those in its own struct, if there are any. */
export function frequencyCandidates(array: StoredArray, arrays: readonly StoredArray[]): StoredArray[] {
  const fitting = arrays.filter(
    (other) => FREQUENCY_NAME.test(lastNameOf(other)) && array.shape.includes(vectorLengthOf(other) ?? NaN),
  );
  const structOf = ({ name }: StoredArray): string => name.slice(0, name.lastIndexOf('.') + 1);
  const beside = fitting.filter((other) => structOf(other) === structOf(array));
  return beside.length > 0 ? beside : fitting;
}

function inferFrequencies(array: StoredArray, arrays: readonly StoredArray[]): StoredArray {
  const candidates = frequencyCandidates(array, arrays);
  if (candidates.length === 1) return candidates[0];
  const example = candidates.at(0) ?? arrays.find((other) => array.shape.includes(vectorLengthOf(other) ?? NaN));
  throw new DataError(
    `the file does not say at which frequencies ${array.name} was measured; it holds ${describeArrays(arrays)}. ` +
      `Under sweeps: in campaign.yaml write ${example ? `"frequencies: ${example.name}" to name a variable, ` : ''}` +
      '"frequencies: { start: 3 GHz, stop: 4 GHz }" with your band, or "delayStep: 1 ns" for impulse responses.',
    undefined,
    { kind: 'missing-key', key: 'sweeps.frequencies' },
  );
}

function frequenciesIn(source: StoredArray, statedUnit: string | undefined, warnings: string[]): Float64Array {
  const count = vectorLengthOf(source);
  if (!count) {
    throw new DataError(`${describeArray(source)} is not a vector of frequencies. Name another in "frequencies".`);
  }
  checkPoints(source, count);
  const all = valuesOf(source).re;
  const values = all.slice(0, count);
  if (!values.every(Number.isFinite)) throw new DataError(`${source.name} holds NaN. Save the frequencies again.`);
  if (all.some((value, n) => value !== values[n % count])) {
    throw new DataError(`${source.name} differs from one element to the next. Save each band in a file of its own.`);
  }
  const highest = values.reduce((a, b) => Math.max(a, b));
  const unit = statedUnit ?? /[kmg]?hz$/i.exec(source.name)?.[0];
  if (unit === undefined && highest < 1e6) {
    throw new DataError(
      `${source.name} runs up to ${highest}, in a unit that the file does not say. Write it under sweeps: in ` +
        `campaign.yaml, as in "frequencyUnit: ${highest < 1000 ? 'GHz' : 'MHz'}".`,
      undefined,
      { kind: 'missing-key', key: 'sweeps.frequencyUnit' },
    );
  }
  if (unit === undefined && highest < 1e8) {
    warnings.push(
      `${source.name} was read in Hz, up to ${describeHz(highest)}. If it is in kHz, write "frequencyUnit: kHz".`,
    );
  }
  const hzPerUnit = HZ_PER.get(unit?.toLowerCase() ?? 'hz') ?? NaN;
  return values.map((value) => value * hzPerUnit);
}
