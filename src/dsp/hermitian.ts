// Small Hermitian matrices, by rows. Only the lower triangle is read.
import type { ComplexArray } from './complex.js';

export interface Hermitian extends ComplexArray {
  size: number;
}

export function hermitian(size: number): Hermitian {
  return { size, re: new Float64Array(size * size), im: new Float64Array(size * size) };
}

/** Fills `lower` with the Cholesky factor of the matrix plus `shift` times the identity, which must be positive definite. */
export function factorShifted({ size, re, im }: Hermitian, shift: number, lower: Hermitian): Hermitian {
  const { re: lowRe, im: lowIm } = lower;
  for (let i = 0, rowI = 0; i < size; i++, rowI += size) {
    for (let j = 0, rowJ = 0; j <= i; j++, rowJ += size) {
      let real = re[rowI + j];
      let imaginary = im[rowI + j];
      for (let k = 0; k < j; k++) {
        real -= lowRe[rowI + k] * lowRe[rowJ + k] + lowIm[rowI + k] * lowIm[rowJ + k];
        imaginary -= lowIm[rowI + k] * lowRe[rowJ + k] - lowRe[rowI + k] * lowIm[rowJ + k];
      }
      // No pivot is under the shift, but for rounding.
      lowRe[rowI + j] = i === j ? Math.sqrt(Math.max(real + shift, shift)) : real / lowRe[rowJ + j];
      lowIm[rowI + j] = i === j ? 0 : imaginary / lowRe[rowJ + j];
    }
  }
  return lower;
}

export function log2Determinant({ size, re }: Hermitian): number {
  let total = 0;
  for (let i = 0; i < size; i++) total += 2 * Math.log2(re[i * size + i]);
  return total;
}

/** The diagonal of a matrix's inverse, from its factor: the powers of the columns of the factor's inverse. */
export function inverseDiagonal({ size, re, im }: Hermitian): number[] {
  const [columnRe, columnIm] = [new Float64Array(size), new Float64Array(size)];
  return Array.from({ length: size }, (_, column) => {
    let power = 0;
    for (let i = column; i < size; i++) {
      let real = Number(i === column);
      let imaginary = 0;
      for (let k = column; k < i; k++) {
        real -= re[i * size + k] * columnRe[k] - im[i * size + k] * columnIm[k];
        imaginary -= re[i * size + k] * columnIm[k] + im[i * size + k] * columnRe[k];
      }
      columnRe[i] = real / re[i * size + i];
      columnIm[i] = imaginary / re[i * size + i];
      power += columnRe[i] ** 2 + columnIm[i] ** 2;
    }
    return power;
  });
}

/**
 * Householder's reflections bring a matrix to tridiagonal form, in place (Golub and Van Loan, Matrix Computations, 8.3.1).
 * Returns the squared magnitudes beside the diagonal, each in the row under it.
 */
function tridiagonalise({ size, re, im }: Hermitian): Float64Array {
  const [beside, vRe, vIm, wRe, wIm] = [0, 1, 2, 3, 4].map(() => new Float64Array(size));
  for (let first = 1; first < size; first++) {
    for (let i = first; i < size; i++) {
      vRe[i] = re[i * size + first - 1];
      vIm[i] = im[i * size + first - 1];
      wRe[i] = wIm[i] = 0;
      beside[first] += vRe[i] ** 2 + vIm[i] ** 2;
    }
    const [length, lead] = [Math.sqrt(beside[first]), Math.sqrt(vRe[first] ** 2 + vIm[first] ** 2)];
    if (length === 0) continue;
    vRe[first] += lead > 0 ? (length * vRe[first]) / lead : length;
    vIm[first] += lead > 0 ? (length * vIm[first]) / lead : 0;
    const beta = 1 / (length * (length + lead));
    // w = A v
    for (let i = first; i < size; i++) {
      for (let j = first; j <= i; j++) {
        const real = re[i * size + j];
        const imaginary = im[i * size + j];
        wRe[i] += real * vRe[j] - imaginary * vIm[j];
        wIm[i] += real * vIm[j] + imaginary * vRe[j];
        if (j === i) continue;
        wRe[j] += real * vRe[i] + imaginary * vIm[i];
        wIm[j] += real * vIm[i] - imaginary * vRe[i];
      }
    }
    let along = 0;
    for (let i = first; i < size; i++) along += (beta / 2) * (vRe[i] * wRe[i] + vIm[i] * wIm[i]);
    // w = beta (w - along v), and A -= v w* + w v*
    for (let i = first; i < size; i++) {
      wRe[i] = beta * (wRe[i] - along * vRe[i]);
      wIm[i] = beta * (wIm[i] - along * vIm[i]);
      for (let j = first; j <= i; j++) {
        re[i * size + j] -= vRe[i] * wRe[j] + vIm[i] * wIm[j] + wRe[i] * vRe[j] + wIm[i] * vIm[j];
        im[i * size + j] -= vIm[i] * wRe[j] - vRe[i] * wIm[j] + wIm[i] * vRe[j] - wRe[i] * vIm[j];
      }
    }
  }
  return beside;
}

/** Each halves the logarithm of the range that is left, which ends at a part in ten million. */
const BISECTIONS = 28;

/** The least and the greatest eigenvalue of a matrix that has none under `floor`, by Sturm's sequence. The matrix is spent. */
export function extremeEigenvalues(matrix: Hermitian, floor: number): [least: number, greatest: number] {
  const { size, re } = matrix;
  const beside = tridiagonalise(matrix);
  let trace = floor;
  for (let i = 0; i < size; i++) trace += re[i * size + i];
  const countUnder = (value: number): number => {
    let count = 0;
    for (let i = 0, pivot = 1; i < size; i++) {
      pivot = re[i * size + i] - value - beside[i] / pivot || Number.MIN_VALUE;
      if (pivot < 0) count++;
    }
    return count;
  };
  const eigenvalue = (rank: number): number => {
    let [low, high] = [floor, trace];
    for (let step = 0; step < BISECTIONS; step++) {
      const middle = Math.sqrt(low * high);
      if (countUnder(middle) > rank) high = middle;
      else low = middle;
    }
    return Math.sqrt(low * high);
  };
  return [eigenvalue(0), eigenvalue(size - 1)];
}
