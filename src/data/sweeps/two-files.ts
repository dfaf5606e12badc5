// A sweep whose magnitude and phase, or real and imaginary parts, were saved one after the other.
import type { DataFile } from '../data-file.js';
import { DataError } from '../../input/errors.js';
import { inCompanion, pairOfFiles, type Companion } from '../parts.js';
import type { SweepFile } from '../sweep-file.js';
import { describeColumn, type Column } from '../text/column-names.js';
import { unnamedColumns } from '../text/column-values.js';
import { describeColumns } from '../text/header.js';
import { textBytes } from '../text/lines.js';
import { parameterIn } from './choose.js';
import { detectTextSweep } from './detect.js';
import { keysightBlocks } from './keysight.js';
import { COLUMNS_KEY, type SweepSettings } from './settings.js';
import type { Block } from './table-traces.js';
import { plainBlocks, readTrace, type Blocks } from './table.js';

/** Reads a table of any maker. If it holds only one part of a sweep, the other is looked for in a file beside it. */
export async function readTableOrPair(file: DataFile, bytes: Buffer, settings: SweepSettings): Promise<SweepFile> {
  try {
    return readTrace(blocksOf(bytes, settings.columns), settings);
  } catch (error) {
    const pair = error instanceof DataError && error.key === COLUMNS_KEY ? await pairOfFiles(file) : undefined;
    if (!pair) throw error;
    const [first, second] = pair.map((half, n) => halfOf(half, n, half.bytes === file.bytes, settings.columns));
    const warnings = [...new Set([...first.warnings, ...second.warnings])];
    return readTrace(
      { blocks: [...first.blocks, ...second.blocks], format: `${first.format} in two files`, warnings },
      settings,
    );
  }
}

function blocksOf(bytes: Buffer, names: readonly string[] | undefined): Blocks {
  return (detectTextSweep(bytes, '') === 'keysight' ? keysightBlocks : plainBlocks)(bytes, names);
}

/** `names` are those of the whole sweep: the frequency, and then a part for each file. */
function halfOf(half: Companion, place: number, isOwn: boolean, names: readonly string[] | undefined): Blocks {
  const blamed = <Result>(work: () => Result): Result => {
    try {
      return work();
    } catch (error) {
      throw isOwn ? error : inCompanion(half.name, error);
    }
  };
  const found = blamed(() => blocksOf(textBytes(half.bytes), undefined));
  const blocks = found.blocks.map((block): Block => ({
    ...block,
    columns: names?.length === 3 ? describeColumns([names[0], names[1 + place]]) : columnsOf(block, half),
    read: (columns, warnings) => blamed(() => block.read(columns, warnings)),
  }));
  return { ...found, blocks };
}

/** Where the header does not say what the column after the frequency holds, the file's name does. */
function columnsOf({ columns: headed }: Block, { words }: Companion): Column[] {
  const columns = headed.length > 0 ? headed : unnamedColumns('frequency', 2);
  const at = columns.findIndex(({ quantity }) => quantity === 'frequency') + 1;
  const { quantity = 'magnitude', unit, name } = describeColumn(words || 'magnitude', 0);
  if (columns.some((column) => column.quantity && column.quantity !== 'frequency')) return columns;
  const rest = (column: Column): string => parameterIn(column.rest) ?? '';
  return columns
    .slice(0, at + 1)
    .map((column, n) => (n === at ? { ...column, name, quantity, unit, rest: rest(column) } : column));
}
