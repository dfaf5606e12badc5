import { detectArrayFormat } from '../arrays/detect.js';
import type { DataFile } from '../data-file.js';
import type { SweepFile } from '../sweep-file.js';
import { textBytes } from '../text/lines.js';
import { detectTextSweep } from './detect.js';
import type { SweepSettings } from './settings.js';

/** Node resolves a module again at each `import()`, which costs more than reading a small file. */
function once<Module>(load: () => Promise<Module>): () => Promise<Module> {
  let loading: Promise<Module> | undefined;
  return () => (loading ??= load());
}

const touchstone = once(() => import('./touchstone.js'));
const citi = once(() => import('./citi.js'));
const table = once(() => import('./two-files.js'));
const matrix = once(() => import('./matrix.js'));

/** Whether this is a MAT, npy or npz file, by its extension or its first bytes. */
export function holdsArrays({ name, bytes }: DataFile): boolean {
  // Spreadsheets are zip archives too.
  return /\.(mat|np[yz])$/i.test(name) || (detectArrayFormat(bytes) !== undefined && !/\.(xls.|ods|zip)$/i.test(name));
}

/** Whether a file of this name often brings more than one position. A table may too, which only reading it shows. */
export function mayHoldManySweeps(fileName: string): boolean {
  return /\.(mat|np[yz]|h5|hdf5|citi?|cti)$/i.test(fileName);
}

/** Reads a file of sweeps in any format, as written. `evenSweeps` makes them fit to transform. */
export async function readSweepFile(file: DataFile, settings: SweepSettings): Promise<SweepFile> {
  if (holdsArrays(file)) return (await matrix()).readMatrixSweeps(file, settings);
  const bytes = textBytes(file.bytes);
  switch (detectTextSweep(bytes, file.name)) {
    case 'touchstone':
      return (await touchstone()).readTouchstone(bytes, file.name, settings);
    case 'citi':
      return (await citi()).readCiti(bytes, settings);
    case 'keysight':
    case 'table':
      return (await table()).readTableOrPair(file, bytes, settings);
  }
}
