// Sweeps held in an array of a MAT, HDF5, npy or npz file: frequency responses, or impulse responses if `delayStep`
// is given. One dimension is the sweep, and the others count the positions, in the order of the program that wrote
// the file: the first index runs fastest in MATLAB, the last in NumPy. Equal cells or struct elements count as one
// array. With `parameter`, two further dimensions of equal length are the ports of an S-matrix. Also read:
// two real parts in two arrays or files (H_re, H_im), a complex matrix whose first column is the frequency, and a
// real matrix or real vectors that form a plain table, such as frequency, dB and degrees.
import { complexArray, type ComplexArray } from '../../dsp/complex.js';
import { DataError } from '../../input/errors.js';
import { withAllParts } from '../arrays/pairs.js';
import {
  describeArray,
  findArray,
  sizeOf,
  stridesOf,
  valuesOf,
  type ArrayFile,
  type Values,
} from '../arrays/stored-array.js';
import type { DataFile } from '../data-file.js';
import type { SweepFile } from '../sweep-file.js';
import { frequencyCandidates, sweepAxisOf } from './matrix-axis.js';
import { holdsComplex, partFrequencies, readRealColumns, withJoinedParts } from './matrix-columns.js';
import { chooseSweepArray, portsOf } from './matrix-variable.js';
import type { SweepSettings } from './settings.js';

export function readMatrixSweeps(file: DataFile, settings: SweepSettings): Promise<SweepFile> {
  return withAllParts(file, {}, (opened) => {
    const warnings: string[] = [];
    const arrays = withJoinedParts(opened.arrays, settings.columns, warnings);
    const named = settings.variable === undefined ? undefined : findArray(arrays, settings.variable);
    const areReal = named ? named.kind === 'real' : !settings.variable && !holdsComplex(opened.arrays);
    const table = areReal && settings.delayStep === undefined ? readRealColumns(opened, named, settings) : undefined;
    return table ?? sweepsIn({ ...opened, arrays }, settings, warnings);
  });
}

function sweepsIn(
  { format, arrays, isColumnMajor }: ArrayFile,
  settings: SweepSettings,
  warnings: string[],
): SweepFile {
  const found = chooseSweepArray(arrays, settings);
  let loaded: Values | undefined;
  const chosen = { ...found, read: () => (loaded ??= valuesOf(found)) };
  const mayHoldFrequencies = settings.delayStep === undefined && frequencyCandidates(chosen, arrays).length === 0;
  const { sweeps: array, frequencies } = mayHoldFrequencies
    ? partFrequencies(chosen, isColumnMajor)
    : { sweeps: chosen };
  const { shape } = array;
  const { dimension, axis } = frequencies
    ? sweepAxisOf(
        array,
        { arrays: [frequencies], isColumnMajor },
        { ...settings, frequencies: frequencies.name, axis: isColumnMajor ? 1 : 2 },
        warnings,
      )
    : sweepAxisOf(array, { arrays, isColumnMajor }, settings, warnings);
  const others = [...shape.keys()].filter((other) => other !== dimension && shape[other] > 1);
  if (!isColumnMajor) others.reverse();
  const ports = portsOf(array, dimension, settings.parameter, warnings);

  const values = valuesOf(array);
  if (!values.im) {
    if (!isWaveform(values.re)) {
      throw new DataError(
        `${describeArray(array)} holds magnitudes or powers, without phase. Save the complex impulse responses.`,
      );
    }
    warnings.push(
      `${describeArray(array)} has no imaginary part, and was read as a real waveform, whose spectrum runs from ` +
        '0 Hz to half the sampling rate. If it holds decibels or one part of complex values, the results are wrong.',
    );
  }

  const strides = stridesOf(shape, isColumnMajor);
  const startOf = (position: number): number => {
    if (ports) return ports.reduce((start, { dimension, index }) => start + index * strides[dimension], 0);
    let [start, rest] = [0, position];
    for (const other of others) {
      start += (rest % shape[other]) * strides[other];
      rest = Math.floor(rest / shape[other]);
    }
    return start;
  };
  return {
    format,
    selected: array.name,
    available: arrays.filter((other) => other.kind === 'complex' || other === found).map(({ name }) => name),
    axis,
    positions: ports ? 1 : sizeOf(shape) / shape[dimension],
    values: (position) => gather(values, startOf(position), strides[dimension], shape[dimension], array.name),
    warnings,
  };
}

/** A waveform swings about zero; magnitudes and decibels do not. */
function isWaveform(samples: Float64Array): boolean {
  let [above, below] = [0, 0];
  for (const sample of samples) {
    if (sample > 0) above += sample;
    else if (sample < 0) below -= sample;
  }
  return Math.min(above, below) > Math.max(above, below) / 4;
}

function gather({ re, im }: Values, start: number, stride: number, count: number, name: string): ComplexArray {
  const sweep = complexArray(count);
  for (let n = 0, at = start; n < count; n++, at += stride) {
    sweep.re[n] = re[at];
    sweep.im[n] = im ? im[at] : 0;
    if (!Number.isFinite(sweep.re[n] + sweep.im[n])) {
      throw new DataError(`${name} is NaN or infinite at point ${n + 1} of this sweep. Measure this position again.`);
    }
  }
  return sweep;
}
