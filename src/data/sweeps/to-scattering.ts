import { complexArray, type ComplexArray } from '../../dsp/complex.js';
import type { NetworkKind } from './touchstone-header.js';

/**
 * One S-parameter from the Y, Z, H or G matrix at each frequency, given row by row. With P the matrix normalised to the
 * reference resistances, S = D (I - 2 (I + P)^-1), where D is +1 for a port driven by current and -1 for one driven by
 * voltage. A singular matrix gives NaN.
 */
export function toScattering(
  matrix: ComplexArray[],
  kind: Exclude<NetworkKind, 'S'>,
  referenceOhms: number[],
  element: { row: number; column: number },
): ComplexArray {
  const ports = referenceOhms.length;
  const signs = referenceOhms.map((_, port) => ({ Z: 1, Y: -1, H: port ? -1 : 1, G: port ? 1 : -1 })[kind]);
  const scales = referenceOhms.map((ohms, port) => ohms ** (-signs[port] / 2));
  const out = complexArray(matrix[0].re.length);
  const system = Array.from({ length: ports }, () => complexArray(ports + 1));
  for (let point = 0; point < out.re.length; point++) {
    system.forEach(({ re, im }, row) => {
      for (let column = 0; column < ports; column++) {
        const scale = scales[row] * scales[column];
        re[column] = matrix[row * ports + column].re[point] * scale + Number(row === column);
        im[column] = matrix[row * ports + column].im[point] * scale;
      }
      re[ports] = Number(row === element.column);
      im[ports] = 0;
    });
    solve(system);
    const { re, im } = system[element.row];
    out.re[point] = signs[element.row] * (Number(element.row === element.column) - 2 * re[ports]);
    out.im[point] = signs[element.row] * -2 * im[ports];
  }
  return out;
}

/** Gauss-Jordan elimination with partial pivoting: the last column becomes the solution. */
function solve(rows: ComplexArray[]): void {
  for (let k = 0; k < rows.length; k++) {
    const size = (row: number): number => rows[row].re[k] ** 2 + rows[row].im[k] ** 2;
    for (let row = k + 1; row < rows.length; row++)
      if (size(row) > size(k)) [rows[k], rows[row]] = [rows[row], rows[k]];
    const { re, im } = rows[k];
    const [inverseRe, inverseIm] = [re[k] / size(k), -im[k] / size(k)];
    for (let n = k; n < re.length; n++) {
      [re[n], im[n]] = [re[n] * inverseRe - im[n] * inverseIm, re[n] * inverseIm + im[n] * inverseRe];
    }
    for (const other of rows) {
      if (other === rows[k]) continue;
      const [factorRe, factorIm] = [other.re[k], other.im[k]];
      for (let n = k; n < re.length; n++) {
        other.re[n] -= factorRe * re[n] - factorIm * im[n];
        other.im[n] -= factorRe * im[n] + factorIm * re[n];
      }
    }
  }
}
