import { Complex } from '../../../dsp/complex-number.js';
import { dbToPower } from '../../../dsp/units.js';
import { DataError } from '../../../input/errors.js';
import { cellNumber } from '../../text/cells.js';
import { POINT } from '../../text/number.js';
import { errorAt, linesFrom, type Line } from '../../text/lines.js';
import { Block, radians, rowReader, startsWithNumber, type FarFieldFile } from './far-field.js';

/** The rows of each RP card, by frequency. */
function tablesOf(bytes: Buffer): Map<number | undefined, Line[][]> {
  const tables = new Map<number | undefined, Line[][]>();
  let frequencyHz: number | undefined;
  let rows: Line[] | undefined;
  for (const line of linesFrom(bytes, 0)) {
    const megahertz = /^\s*FREQUENCY\s*[:=]\s*([\d.DE+-]+)\s*MHZ/i.exec(line.text)?.[1];
    if (megahertz) frequencyHz = cellNumber(megahertz, POINT) * 1e6;
    if (/- RADIATION PATTERNS -/.test(line.text)) {
      tables.set(frequencyHz, [...(tables.get(frequencyHz) ?? []).slice(-7), (rows = [])]);
    } else if (startsWithNumber(line)) rows?.push(line);
    else if (rows?.length) rows = undefined;
  }
  return tables;
}

/** The listing of NEC-2 or NEC-4. A row has theta, phi, three gains, two numbers and a word for the ellipse, and the two fields. */
export function readNec(bytes: Buffer): FarFieldFile {
  const numbersIn = rowReader(bytes);
  const blockOf = (frequencyHz: number | undefined, rows: Line[]): Block => {
    const block = new Block(frequencyHz);
    for (const row of rows) {
      // Fortran's columns run together where a number fills its own.
      const text = row.text.replace(/LINEAR|RIGHT|LEFT/, '').replace(/(?<=\d)-/g, ' -');
      const [thetaDeg, phiDeg, , , gainDbi, , , theta, thetaPhase, phi, phiPhase] = numbersIn({ ...row, text }, 11);
      const scale = Math.sqrt(dbToPower(gainDbi)) / (Math.hypot(theta, phi) || 1);
      block.add(
        thetaDeg,
        phiDeg,
        Complex.polar(theta * scale, radians(thetaPhase)),
        Complex.polar(phi * scale, radians(phiPhase)),
        row,
      );
    }
    return block;
  };
  const blocks = [...tablesOf(bytes)].map(([frequencyHz, tables]) => {
    const [largest] = tables.sort((a, b) => b.length - a.length);
    if (largest.length === 0)
      throw errorAt(bytes, bytes.length - 1, 'the listing ends before the rows of its pattern. Run NEC again.');
    // Several cuts belong together, but a whole sphere needs none beside it.
    const whole = blockOf(frequencyHz, largest);
    const isCut = new Set(whole.thetasDeg).size === 1 || new Set(whole.phisDeg).size <= 2;
    return isCut ? blockOf(frequencyHz, tables.flat()) : whole;
  });
  if (blocks.length === 0) {
    throw new DataError(
      'it has no RADIATION PATTERNS. Run NEC with the card "RP 0 37 73 1000 0 0 5 5", and name its output.',
      1,
    );
  }
  return { format: 'NEC listing', blocks, level: bytes.includes('DIRECTIVE GAINS') ? 'directivity' : 'gain' };
}
