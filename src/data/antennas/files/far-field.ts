// What the reader of each format of pattern gives, before it is put on a grid.
import type { Complex } from '../../../dsp/complex-number.js';
import {
  cellNumber,
  dialectOf,
  splitCells,
  whyNotNumber,
  withoutTrailingBlanks,
  type Separator,
} from '../../text/cells.js';
import { errorAt, type Line } from '../../text/lines.js';
import { POINT } from '../../text/number.js';

/** Past these a pattern file is refused. */
export const PATTERN_LIMITS = {
  bytes: 200 * 2 ** 20,
  /** Directions times frequencies: 30 frequencies at steps of 1°, or 700 at 5°. */
  samples: 2_000_000,
} as const;

export const CUT_SHORT = 'Copy or export the file again.';
export const TOO_MANY_SAMPLES = `the pattern has over ${PATTERN_LIMITS.samples} samples, which is the limit. Export fewer frequencies, or wider steps.`;

/** The directions at one frequency, in any order and any range of angles. */
export class Block {
  readonly thetasDeg: number[] = [];
  readonly phisDeg: number[] = [];
  /** Four for each direction: the real and imaginary parts along theta, and along phi. */
  readonly parts: number[] = [];
  /** Where each direction's line starts. */
  readonly offsets: number[] = [];
  /** The share of the power that is radiated, for fields in an unknown unit. */
  efficiency?: number;
  /** Their mean square over the sphere, if they radiated all that is fed. */
  meanIfLossless?: number;

  constructor(readonly frequencyHz?: number) {}

  add(thetaDeg: number, phiDeg: number, theta: Complex, phi: Complex, { start }: Pick<Line, 'start'>): void {
    this.thetasDeg.push(thetaDeg);
    this.phisDeg.push(phiDeg);
    this.parts.push(theta.re, theta.im, phi.re, phi.im);
    this.offsets.push(start);
  }
}

export interface FarFieldFile {
  format: string;
  blocks: Block[];
  /** What the square of the field is. That of a `field` is in an unknown unit. */
  level: 'realised gain' | 'gain' | 'directivity' | 'field';
  /** Without polarisation, the whole field is given along theta. */
  lacks?: 'phase' | 'polarisation';
  /** It was put together from a horizontal and a vertical cut. */
  isFromCuts?: boolean;
}

/**
 * Reads lines as rows of numbers, of one of some widths. The lines from `first` on tell the decimal mark.
 * Of a table's columns only those that are `used` need hold numbers.
 */
export function rowReader(
  bytes: Buffer,
  first?: Line,
  separator: Separator = ' ',
  used?: ReadonlySet<number>,
): (line: Line, ...widths: number[]) => number[] {
  const mark = first ? dialectOf(bytes, first.start, separator).mark : POINT;
  return ({ text, start }, ...widths) => {
    const cells = withoutTrailingBlanks(splitCells(text, separator));
    // A last column of remarks may be empty.
    while (used && cells.length < widths[0] && !used.has(cells.length)) cells.push('');
    if (widths.length > 0 && !widths.includes(cells.length)) {
      throw errorAt(bytes, start, `the row has ${cells.length} values, and needs ${widths.join(' or ')}. ${CUT_SHORT}`);
    }
    return cells.map((cell, column) => {
      if (used && !used.has(column)) return NaN;
      // A null in decibels.
      const value = /^-inf(inity)?$/i.test(cell) ? -Infinity : cellNumber(cell, mark);
      if (Number.isNaN(value)) throw errorAt(bytes, start, whyNotNumber(cell));
      return value;
    });
  };
}

export const startsWithNumber = ({ text }: Line): boolean => /^[\s"]*[-+−]?[.,]?\d/.test(text);
export const radians = (degrees: number): number => (degrees * Math.PI) / 180;
