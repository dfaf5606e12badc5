import { DataError } from '../../input/errors.js';
import type { DataFile } from '../data-file.js';
import { detectArrayFormat } from './detect.js';
import { readMat5 } from './mat5.js';
import { readNpy } from './npy.js';
import { readNpz } from './npz.js';
import { latin1 } from './numbers.js';
import type { ArrayFile } from './stored-array.js';

type NamedBytes = Pick<DataFile, 'name' | 'bytes'>;

/** Opens a MAT, HDF5, npy or npz file. Its arrays can be read until `use` returns. */
export async function withArrays<Result>(file: NamedBytes, use: (arrays: ArrayFile) => Result): Promise<Result> {
  switch (detectArrayFormat(file.bytes)) {
    case 'mat5':
      return use(readMat5(file.bytes));
    case 'npy':
      return use(readNpy(file.bytes, file.name.replace(/\.npy$/i, '')));
    case 'npz':
      return use(readNpz(file.bytes));
    case 'hdf5':
      return (await import('./hdf5.js')).withHdf5(file.bytes, use);
    case undefined:
      throw new DataError(whyUnreadable(file));
  }
}

function whyUnreadable({ name, bytes }: NamedBytes): string {
  if (bytes.length === 0) return 'the file is empty. Save or copy it again.';
  const start = latin1(bytes.subarray(0, 64));
  if (start.startsWith('# Created by Octave')) return "this is Octave's text format. Save it with save -v7.";
  if (start.startsWith('version https://git-lfs')) return 'this is a Git LFS pointer, not the data. Run git lfs pull.';
  if (/\.mat$/i.test(name) && !start.startsWith('MATLAB')) {
    return 'this is not a MAT 5 or MAT 7.3 file; it may be MAT 4 or text. Save it with save -v7.';
  }
  return 'the file does not start as a MAT, npy or npz file does: it is cut short or damaged. Save or copy it again.';
}

/** Every variable, with dots for the fields of a struct. `kind` is "real", "complex" or a word such as "text". */
export function listArrays(file: NamedBytes): Promise<{ name: string; shape: number[]; kind: string }[]> {
  return withArrays(file, ({ arrays }) => arrays.map(({ name, shape, kind }) => ({ name, shape, kind })));
}
