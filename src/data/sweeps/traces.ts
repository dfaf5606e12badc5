import type { ComplexArray } from '../../dsp/complex.js';
import { FILLER_POWER, type SweepFile } from '../sweep-file.js';
import { fromDecibels, fromPolar } from '../text/polar.js';
import type { Rows } from '../text/rows.js';

/** Real and imaginary parts, magnitude and degrees, or dB and degrees. */
export type PairFormat = 'RI' | 'MA' | 'DB';

/** The complex values of two columns, made in place. `cure` says how the file should declare another format. */
export function pairsOf(rows: Rows, [first, second]: Float64Array[], format: PairFormat, cure: string): ComplexArray {
  if (format === 'RI') return { re: first, im: second };
  if (format === 'DB') fromDecibels(first);
  for (let row = 0; row < first.length; row++) {
    if (first[row] < 0)
      throw rows.errorIn(row, `a magnitude is negative, so these are no magnitudes and angles. ${cure}`);
    if (first[row] === Infinity) throw rows.errorIn(row, `a level is too large to be in dB. ${cure}`);
  }
  return fromPolar(first, second);
}

/** A file of one trace, or of several in a row on the same frequencies. Warns if they are filler. */
export function traceFile(
  { format, selected, available, warnings }: Pick<SweepFile, 'format' | 'selected' | 'available' | 'warnings'>,
  frequenciesHz: Float64Array,
  { re, im }: ComplexArray,
): SweepFile {
  const points = frequenciesHz.length;
  const isFaint = re.every((_, n) => re[n] ** 2 + im[n] ** 2 <= FILLER_POWER);
  if (isFaint || (points > 2 && re.every((_, n) => re[n] === re[0] && im[n] === im[0]))) {
    warnings.push(
      `${selected} is ${isFaint ? 'zero or at most -200 dB' : 'the same'} at every frequency: this is filler, ` +
        'which analysers write for a parameter that was not measured. Choose the measured one with "parameter".',
    );
  }
  return {
    axis: { frequenciesHz },
    format,
    selected,
    available,
    warnings,
    positions: re.length / points,
    values: (position) => ({
      re: re.subarray(position * points, (position + 1) * points),
      im: im.subarray(position * points, (position + 1) * points),
    }),
  };
}
