import { readAntennaTable } from '../../antenna.js';
import { detectArrayFormat } from '../../arrays/detect.js';
import { withAllParts } from '../../arrays/pairs.js';
import { sizeOf } from '../../arrays/stored-array.js';
import type { DataFile } from '../../data-file.js';
import { pairOfFiles } from '../../parts.js';
import { tracerFormatOf } from '../../rays/detect.js';
import { detectRayFormat, readRayFile } from '../../rays/read.js';
import { detectTextSweep } from '../../sweeps/detect.js';
import { withJoinedParts } from '../../sweeps/matrix-columns.js';
import { readMatrixSweeps } from '../../sweeps/matrix.js';
import { readSweepFile } from '../../sweeps/read.js';
import { textBytes } from '../../text/lines.js';
import { tableKindOf } from '../../text/table-kind.js';
import { findTable } from '../../text/table.js';
import { DataError, dataFault } from '../../../input/errors.js';
import type { Files } from '../files.js';

export type Kind = 'sweeps' | 'rays' | 'antenna';

/** What a file holds, by its content; undefined if that is nothing known. */
export async function kindOf(path: string, files: Files): Promise<Kind | undefined> {
  if (/\.[syzhg](\d+|n)p$/i.test(path)) return 'sweeps';
  try {
    return await files.use(path, (file) =>
      detectArrayFormat(file.bytes) ? kindOfArrays(file) : kindOfText(file, path),
    );
  } catch (error) {
    if (error instanceof DataError) return undefined;
    throw error;
  }
}

async function kindOfArrays(file: DataFile): Promise<Kind | undefined> {
  if (await detectRayFormat(file)) return 'rays';
  const arrays = await withAllParts(file, {}, (opened) => withJoinedParts(opened.arrays));
  if (arrays.some(({ kind, shape }) => kind === 'complex' && sizeOf(shape) > 1)) return 'sweeps';
  // Real arrays are sweeps only if they can be read as a table; otherwise this throws.
  await readMatrixSweeps(file, {});
  return 'sweeps';
}

async function kindOfText(file: DataFile, path: string): Promise<Kind | undefined> {
  if (tracerFormatOf(file)) {
    // Tracers write other files under the same extensions. With this setting only those fail.
    const { links } = await readRayFile(file, { phase: 'with-carrier', carrier: 1e9 });
    return links.length > 0 ? 'rays' : undefined;
  }
  const bytes = textBytes(file.bytes);
  if (detectTextSweep(bytes, '') !== 'table') return 'sweeps';
  const { columns, width, heading } = findTable(bytes);
  const has = (...quantities: string[]): boolean => columns.some(({ quantity }) => quantities.includes(quantity ?? ''));
  const isNamedAsAntenna = /anten|gain|ganancia/i.test(path);
  const kind = tableKindOf(bytes);
  if (kind !== 'rays' && !has('phase', 'imaginary') && (await pairOfFiles(file))) return 'sweeps';
  // Tables of other things lie about too, such as the coordinates of the positions or a profile without phase.
  if (columns.length === 0) {
    if (kind === 'antenna') return isNamedAsAntenna ? antennaUnlessSpectrum(file) : undefined;
    if (width !== 3 || /\bx\b.*\by\b/i.test(heading?.text ?? '') || /positions|coord/i.test(file.name))
      return undefined;
  } else if (kind === 'antenna' || !has('phase', 'angle', 'imaginary')) {
    if (kind === 'antenna' || (isNamedAsAntenna && has('frequency'))) return antennaUnlessSpectrum(file);
    // Columns whose names say nothing may be told by their values; otherwise this throws.
    return kind === 'sweep' && (await readSweepFile(file, { frequencyUnit: 'Hz' })) ? 'sweeps' : undefined;
  } else if (!has('frequency', 'delay') && kind === 'rays') return undefined;
  return kind === 'sweep' ? 'sweeps' : kind;
}

/** A table with any other fault stays an antenna's, so that the run reports the fault. */
function antennaUnlessSpectrum(file: DataFile): Kind | undefined {
  try {
    readAntennaTable(file);
  } catch (error) {
    if (dataFault(error).kind === 'bad-value') return undefined;
  }
  return 'antenna';
}
