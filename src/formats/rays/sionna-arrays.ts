import { DataError } from '../../input/errors.js';
import { listArrays, withArrays } from '../arrays/read.js';
import {
  describeArrays,
  findArray,
  requireArray,
  sizeOf,
  valuesOf,
  type ArrayFile,
  type StoredArray,
  type Values,
} from '../arrays/stored-array.js';
import { detectArrayFormat } from '../arrays/detect.js';
import type { DataFile } from '../data-file.js';
import type { RaySettings } from './settings.js';
import { checkRayCounts } from './traced-file.js';

export interface LoadedArray extends Values {
  name: string;
  shape: number[];
  isColumnMajor: boolean;
}

const USUAL_NAMES = { gains: ['a', 'gains', 'gain', 'coefficients'], delays: ['tau', 'taus', 'delays', 'delay'] };
type Role = keyof typeof USUAL_NAMES;

function usualArray(arrays: readonly StoredArray[], role: Role): StoredArray | undefined {
  const isUsual = ({ name }: StoredArray): boolean => USUAL_NAMES[role].some((usual) => wordIn(name, usual) >= 0);
  const alike = arrays.filter(isUsual);
  return findArray(arrays, USUAL_NAMES[role][0]) ?? (alike.length === 1 ? alike[0] : undefined);
}

/** Where a name last stands as a word of its own, as "a" does in run1_a; or -1. */
function wordIn(text: string, word: string): number {
  const [lower, wanted] = [text.toLowerCase(), word.toLowerCase()];
  for (let at = lower.length - wanted.length; at >= 0; at--) {
    const around = (lower[at - 1] ?? '') + (lower[at + wanted.length] ?? '');
    if (lower.startsWith(wanted, at) && !/\p{L}/u.test(around)) return at;
  }
  return -1;
}

/** The .npy file that holds the other array of a pair: run_tau.npy for run_a.npy, and the other way round. */
async function partnerOf(file: DataFile, own: Role, settings: RaySettings): Promise<string | undefined> {
  const wordsFor = (role: Role): string[] => (settings[role] === undefined ? USUAL_NAMES[role] : [settings[role]]);
  const name = file.name.toLowerCase();
  const wanted = wordsFor(own).flatMap((word) => {
    const at = wordIn(name, word);
    if (at < 0) return [];
    const others = wordsFor(own === 'gains' ? 'delays' : 'gains');
    return others.map((other) => name.slice(0, at) + other.toLowerCase() + name.slice(at + word.length));
  });
  return wanted.length === 0 ? undefined : (await file.list('.')).find((other) => wanted.includes(other.toLowerCase()));
}

/** Whether an array file holds path gains and delays under their usual names, as opposed to sweeps. */
export async function holdsPaths(file: DataFile): Promise<boolean> {
  if (detectArrayFormat(file.bytes) === 'npy') {
    return Boolean((await partnerOf(file, 'gains', {})) ?? (await partnerOf(file, 'delays', {})));
  }
  const arrays = await listArrays(file);
  return Boolean(usualArray(arrays, 'gains') && usualArray(arrays, 'delays'));
}

function load(array: StoredArray, { isColumnMajor }: ArrayFile): LoadedArray {
  // A real array of gains is a pair: two values a ray.
  checkRayCounts(sizeOf(array.shape) / (array.kind === 'real' && array.shape[0] === 2 ? 2 : 1), 0);
  return { name: array.name, shape: array.shape, isColumnMajor, ...valuesOf(array) };
}

export async function loadPaths(file: DataFile, settings: RaySettings): Promise<Record<Role, LoadedArray>> {
  if (detectArrayFormat(file.bytes) === 'npy') return loadNpyPair(file, settings);
  return withArrays(file, (opened) => {
    const loadRole = (role: Role): LoadedArray => {
      const name = settings[role];
      const array = name === undefined ? usualArray(opened.arrays, role) : requireArray(opened.arrays, name, role);
      if (array) return load(array, opened);
      throw new DataError(
        `it holds ${describeArrays(opened.arrays)}, and no "${USUAL_NAMES[role][0]}". Name the arrays of complex path ` +
          'gains and of delays under rays: in campaign.yaml, as in "gains: a" and "delays: tau".',
      );
    };
    return { gains: loadRole('gains'), delays: loadRole('delays') };
  });
}

async function loadNpyPair(file: DataFile, settings: RaySettings): Promise<Record<Role, LoadedArray>> {
  const loadNpy = (name: string, bytes: Uint8Array): Promise<LoadedArray> =>
    withArrays({ name, bytes }, (opened) => load(opened.arrays[0], opened));
  const own = await loadNpy(file.name, file.bytes);
  for (const role of ['gains', 'delays'] as const) {
    const name = await partnerOf(file, role, settings);
    const bytes = name === undefined ? undefined : await file.sibling(name);
    if (name === undefined || !bytes) continue;
    const other = await loadNpy(name, bytes).catch((error: unknown) => {
      throw error instanceof DataError ? new DataError(`in ${name}: ${error.message}`) : error;
    });
    return role === 'gains' ? { gains: own, delays: other } : { gains: other, delays: own };
  }
  throw new DataError(
    'an npy file holds one array, and rays take two. Keep the gains and the delays side by side under names that ' +
      'differ in one word, as in run_a.npy and run_tau.npy; other words go in "gains" and "delays" under rays:.',
  );
}
