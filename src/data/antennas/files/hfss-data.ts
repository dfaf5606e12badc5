import { Complex } from '../../../dsp/complex-number.js';
import { errorAt, linesFrom, type Line } from '../../text/lines.js';
import { Block, CUT_SHORT, rowReader, type FarFieldFile } from './far-field.js';

/** HFSS's far-field data, .ffd: the ranges of theta and phi, and then rows without angles, in which phi runs fastest. */
export function readHfssData(bytes: Buffer): FarFieldFile {
  const ranges: number[][] = [];
  const blocks: Block[] = [];
  let frequencies = 1;
  const readRow = rowReader(bytes);
  const angleOf = ([start, stop, count]: number[], i: number): number =>
    start + ((stop - start) * i) / Math.max(1, count - 1);
  const size = (): number => ranges[0][2] * ranges[1][2];
  function checkLast(offset: number): void {
    const rows = blocks.at(-1)?.offsets.length;
    if (rows !== undefined && rows !== size())
      throw errorAt(bytes, offset, `${rows} rows end here, and the ranges need ${size()}. ${CUT_SHORT}`);
  }
  for (const typed of linesFrom(bytes, 0)) {
    const [, word = '', rest] = /^\s*(frequenc[a-z]*)?(.*)$/is.exec(typed.text) ?? [];
    const line: Line = { ...typed, text: rest.replace(/[,;]/g, ' ') };
    const numbers = (width: number): number[] => readRow(line, width);
    if (ranges.length < 2) ranges.push(numbers(3));
    else if (/ies$/i.test(word)) [frequencies] = numbers(1);
    else if (word) {
      checkLast(line.start);
      blocks.push(new Block(numbers(1)[0]));
    } else {
      if (blocks.length === 0) blocks.push(new Block());
      const [block, parts] = [blocks[blocks.length - 1], numbers(4)];
      const [row, column] = [Math.floor(block.offsets.length / ranges[1][2]), block.offsets.length % ranges[1][2]];
      block.add(
        angleOf(ranges[0], row),
        angleOf(ranges[1], column),
        new Complex(parts[0], parts[1]),
        new Complex(parts[2], parts[3]),
        line,
      );
    }
  }
  checkLast(bytes.length - 1);
  if (blocks.length < frequencies) {
    throw errorAt(
      bytes,
      bytes.length - 1,
      `the file ends after ${blocks.length} of its ${frequencies} frequencies. ${CUT_SHORT}`,
    );
  }
  return { format: 'HFSS far-field data', blocks, level: 'field' };
}
