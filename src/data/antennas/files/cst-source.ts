import { Complex } from '../../../dsp/complex-number.js';
import { errorAt, linesFrom, type Line } from '../../text/lines.js';
import { Block, CUT_SHORT, rowReader, startsWithNumber, type FarFieldFile } from './far-field.js';

/** 2 eta / (4 pi): the square of a peak field in volts, all round an antenna that radiates one watt. */
const SQUARE_VOLTS_PER_WATT = 59.9585;

/** The rows of numbers under each heading. */
function sectionsOf(bytes: Buffer): { heading: Line; rows: Line[] }[] {
  const sections: { heading: Line; rows: Line[] }[] = [];
  for (const line of linesFrom(bytes, 0)) {
    if (/^\s*\/\//.test(line.text)) sections.push({ heading: line, rows: [] });
    else if (startsWithNumber(line) || !/far ?field/i.test(line.text)) sections.at(-1)?.rows.push(line);
  }
  return sections;
}

/** CST's far-field source, .ffs. Its gain is its directivity times the stated ratio of radiated to stimulated power. */
export function readCstSource(bytes: Buffer): FarFieldFile {
  const blocks: Block[] = [];
  let powers: number[] = [];
  let counts: number[] = [];
  for (const { heading, rows } of sectionsOf(bytes)) {
    const numbersIn = rowReader(bytes, rows.at(0) ?? heading);
    if (/radiated|^\W*frequency\W*$/i.test(heading.text)) {
      const numbers = rows.flatMap((row) => numbersIn(row));
      powers = /radiated/i.test(heading.text) ? numbers : numbers.flatMap((frequencyHz) => [0, 0, 0, frequencyHz]);
    } else if (/samples/i.test(heading.text)) counts = rows.flatMap((row) => numbersIn(row, 2));
    else if (/phi\W+theta\W+re/i.test(heading.text)) {
      const [radiated, accepted, stimulated, frequencyHz] = powers.slice(4 * blocks.length);
      const block = new Block(frequencyHz);
      // A power that is not known is written as -1.
      const fed = [stimulated, accepted].find((power) => power > 0);
      if (fed && radiated > 0) block.efficiency = radiated / fed;
      if (fed) block.meanIfLossless = fed * SQUARE_VOLTS_PER_WATT;
      for (const row of rows) {
        const [phiDeg, thetaDeg, ...parts] = numbersIn(row, 6);
        block.add(thetaDeg, phiDeg, new Complex(parts[0], parts[1]), new Complex(parts[2], parts[3]), row);
      }
      if (counts.length > 0 && rows.length !== counts[0] * counts[1]) {
        throw errorAt(
          bytes,
          (rows.at(-1) ?? heading).start,
          `${rows.length} rows end here, of ${counts.join(' x ')}. ${CUT_SHORT}`,
        );
      }
      blocks.push(block);
    }
  }
  if (4 * blocks.length < powers.length) {
    throw errorAt(
      bytes,
      bytes.length - 1,
      `the file ends after ${blocks.length} of its ${Math.ceil(powers.length / 4)} frequencies. ${CUT_SHORT}`,
    );
  }
  return { format: 'CST far-field source', blocks, level: 'field' };
}
