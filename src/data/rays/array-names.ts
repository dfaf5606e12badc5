// Finds the arrays of some paths by their names, in one file or in several.
import { DataError } from '../../input/errors.js';
import { pairsAmong, withAllParts } from '../arrays/pairs.js';
import {
  describeArrays,
  findArray,
  requireArray,
  sizeOf,
  valuesOf,
  type StoredArray,
  type Values,
} from '../arrays/stored-array.js';
import type { DataFile } from '../data-file.js';
import { partIn } from '../parts.js';
import { anglesAmong } from './angles.js';
import type { RaySettings } from './settings.js';
import { checkRayCounts } from './traced-file.js';

export interface LoadedArray extends Values {
  name: string;
  shape: number[];
  isColumnMajor: boolean;
}

export interface PathArrays {
  delays: LoadedArray;
  /** One complex array, or two real ones of one shape. */
  gains: LoadedArray[];
  /** Where the paths are one list, the other lists of its length, which may number the links. */
  beside: LoadedArray[];
  /** Four of the delays' shape, or none. */
  angles: LoadedArray[];
}

const MOST_BESIDE = 32;

/** The one that is meant: the only one, or the only one with nothing else in its name. */
function plainest<Item>(items: Item[], stemOf: (item: Item) => string): Item | undefined {
  return [items, items.filter((item) => stemOf(item) === '')].find(({ length }) => length === 1)?.[0];
}

function isList(shape: number[]): boolean {
  return shape.includes(sizeOf(shape));
}

function delaysAmong(arrays: readonly StoredArray[], name: string | undefined): StoredArray | undefined {
  if (name !== undefined) return requireArray(arrays, name, 'delays');
  const named = arrays.filter((array) => partIn(array.name).part === 'delay');
  return findArray(arrays, 'tau') ?? plainest(named, (array) => partIn(array.name).stem);
}

function gainsAmong(
  arrays: readonly StoredArray[],
  name: string | undefined,
  delays: StoredArray | undefined,
): StoredArray[] | undefined {
  const pairs = pairsAmong(arrays);
  if (name !== undefined) {
    const own = findArray(arrays, name);
    const pair = pairs.find(({ stem, parts }) =>
      own ? parts.includes(own) : stem.toLowerCase() === name.toLowerCase(),
    );
    return pair?.parts ?? [requireArray(arrays, name, 'gains')];
  }
  const isUsual = (text: string): boolean => partIn(text).part === 'gains' || /^gains?/i.test(partIn(text).words);
  const named = arrays.filter((array) => isUsual(array.name));
  const only = (some: StoredArray[]): StoredArray | undefined => plainest(some, (array) => partIn(array.name).stem);
  // The delays of impulse responses are one list, never a matrix.
  const alike = arrays.filter(
    ({ kind, shape }) => kind === 'complex' && !isList(shape) && shape.join() === delays?.shape.join(),
  );
  const whole = findArray(arrays, 'a') ?? only(named.filter(({ kind }) => kind === 'complex')) ?? only(alike);
  if (whole) return [whole];
  // H_re and H_im beside their delays are more likely impulse responses.
  const likely = pairs.filter(({ stem, isPolar }) => isPolar || stem === '' || isUsual(stem));
  const real = only(named);
  return (
    likely.find(({ isPolar }) => !isPolar)?.parts ??
    likely.find(({ stem }) => stem === likely[0].stem && likely.every((other) => other.stem === stem))?.parts ??
    (real && [real])
  );
}

/** Whether an array file holds paths under their usual names, as opposed to sweeps. */
export function holdsPaths(file: DataFile): Promise<boolean> {
  return withAllParts(file, {}, ({ arrays }) => {
    const delays = delaysAmong(arrays, undefined);
    return Boolean(delays && gainsAmong(arrays, undefined, delays));
  });
}

export function loadPaths(file: DataFile, settings: RaySettings): Promise<PathArrays> {
  return withAllParts(file, { gains: settings.gains, delay: settings.delays }, ({ arrays, isColumnMajor, format }) => {
    if (arrays.length === 1 && format === 'NumPy npy') {
      throw new DataError(
        'an npy file holds one array, and rays take more. Keep them side by side under names that differ in one word, ' +
          'as in run_a.npy and run_tau.npy; other words go in "gains" and "delays" under rays:.',
      );
    }
    const delays = delaysAmong(arrays, settings.delays);
    const gains = gainsAmong(arrays, settings.gains, delays);
    if (!gains || !delays) {
      throw new DataError(
        `it holds ${describeArrays(arrays)}, and the names do not say which are the ${gains ? 'delays' : 'gains'} of the paths. ` +
          'Name the arrays under rays: in campaign.yaml, as in "gains: a" and "delays: tau".',
        undefined,
        { kind: 'missing-key', key: gains ? 'rays.delays' : 'rays.gains' },
      );
    }
    const load = (array: StoredArray): LoadedArray => {
      // A real array of gains may be a pair: two values a ray.
      checkRayCounts(sizeOf(array.shape) / (array.kind === 'real' && array.shape.includes(2) ? 2 : 1), 0);
      return { name: array.name, shape: array.shape, isColumnMajor, ...valuesOf(array) };
    };
    const isBeside = (array: StoredArray): boolean =>
      array.kind === 'real' &&
      isList(array.shape) &&
      sizeOf(array.shape) === sizeOf(gains[0].shape) &&
      ![delays, ...gains].includes(array);
    const beside = isList(gains[0].shape) ? arrays.filter(isBeside).slice(0, MOST_BESIDE) : [];
    const angles = settings.needsAngles
      ? anglesAmong(arrays.filter(({ shape }) => shape.join() === delays.shape.join()))
      : [];
    return { gains: gains.map(load), delays: load(delays), beside: beside.map(load), angles: angles?.map(load) ?? [] };
  });
}
