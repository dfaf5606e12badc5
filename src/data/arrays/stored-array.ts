import { DataError } from '../../input/errors.js';
import { foldName } from '../../input/fold-name.js';
import { someOf } from '../../input/some-of.js';
import { suggest } from '../../input/suggest.js';
import { LIMITS } from '../limits.js';

/** Copies, which outlive the file's buffer. A real array has no imaginary part. */
export interface Values {
  re: Float64Array;
  im?: Float64Array;
}

export interface StoredArray {
  /** As MATLAB would index it, such as run.S21, H{3} or run(:).S21. */
  name: string;
  shape: number[];
  /** "real" or "complex" for numbers; otherwise what it is, such as "text" or "sparse matrix". */
  kind: string;
  /** Absent unless it holds numbers. Nothing is decoded, or even inflated, until this is called. */
  read?: () => Values;
  /** Why it cannot be opened. */
  fault?: DataError;
  /** The cells or struct elements that were stacked along the last dimension to make this array. */
  members?: StoredArray[];
}

export interface ArrayFile {
  format: string;
  /** Whether the first index runs fastest, as in MATLAB, or the last, as in NumPy. */
  isColumnMajor: boolean;
  arrays: StoredArray[];
}

export function sizeOf(shape: readonly number[]): number {
  return shape.includes(0) ? 0 : shape.reduce((size, length) => size * length, 1);
}

/** How far apart in the values two neighbours along each dimension are. */
export function stridesOf(shape: readonly number[], isColumnMajor: boolean): number[] {
  return shape.map((_, axis) => sizeOf(isColumnMajor ? shape.slice(0, axis) : shape.slice(axis + 1)));
}

export function describeArray({ name, shape, kind }: StoredArray): string {
  return `${name} (${shape.join(' x ') || '1'} ${kind})`;
}

export function describeArrays(arrays: readonly StoredArray[]): string {
  return someOf(arrays.map(describeArray), 20) || 'nothing';
}

export function tooLarge(what: string): DataError {
  return new DataError(
    `${what} would take more than the limit of ${LIMITS.decompressedBytes / 2 ** 30} GiB once unpacked. ` +
      'Save the data in several smaller files.',
  );
}

/** The values of an array, refused before any memory is taken if they are too many. */
export function valuesOf(array: StoredArray): Values {
  if (array.fault) throw array.fault;
  if (!array.read) throw new DataError(`${describeArray(array)} is not an array of numbers. Save it as a plain array.`);
  const bytesEach = array.kind === 'complex' ? 16 : 8;
  if (sizeOf(array.shape) * bytesEach > LIMITS.decompressedBytes) throw tooLarge(describeArray(array));
  return array.read();
}

/** The array of that name, in any letter case if that leaves no doubt. H finds the stacked cells H{:}. */
export function findArray(arrays: readonly StoredArray[], name: string): StoredArray | undefined {
  const all = arrays.flatMap((array) => [array, ...(array.members ?? [])]);
  const plain = (text: string): string => foldName(text.replace(/\{:\}|\(:\)|\(1\)|\s/g, ''));
  const alike = (among: readonly StoredArray[]): StoredArray | undefined => {
    const found = among.filter((array) => plain(array.name) === plain(name));
    return found.length === 1 ? found[0] : undefined;
  };
  return all.find((array) => array.name === name) ?? alike(arrays) ?? alike(all);
}

/** The array that a key of campaign.yaml names. */
export function requireArray(arrays: readonly StoredArray[], name: string, key: string): StoredArray {
  const found = findArray(arrays, name);
  if (found) return found;
  const fields = arrays.filter((array) => array.name.startsWith(`${name}.`));
  if (fields.length > 0) {
    throw new DataError(`${key} names the struct "${name}". Name one of its fields: ${describeArrays(fields)}.`);
  }
  const names = arrays.slice(0, 60).map((array) => array.name);
  throw new DataError(`there is no variable "${name}", which ${key} names. ${suggest(name, names)}`);
}
