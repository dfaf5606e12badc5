// The energy that packets bring to a place, by the delay after the straight line's. Few arrive late, so the cells widen.
import { sum } from '../../dsp/statistics.js';

export const [CELLS, FIRST_CELL_NS] = [48, 1];
const GROWTH = 1.15;

export function cellAt(excessNs: number): number {
  return excessNs <= 0
    ? 0
    : Math.min(CELLS - 1, Math.floor(Math.log1p((excessNs * (GROWTH - 1)) / FIRST_CELL_NS) / Math.log(GROWTH)));
}

export function startOfCellNs(cell: number): number {
  return (FIRST_CELL_NS * (GROWTH ** cell - 1)) / (GROWTH - 1);
}

export function middleOfCellNs(cell: number): number {
  return (startOfCellNs(cell) + startOfCellNs(cell + 1)) / 2;
}

/**
 * Adds an echogram's energy to the bins of a circular profile. Within a cell it decays as from the cell before to the one
 * after. `startBin` is where the straight line's delay lies.
 */
export function addEchogram(profile: Float64Array, cells: Float64Array, startBin: number, binNs: number): Float64Array {
  const { length } = profile;
  const density = (cell: number): number => cells[cell] / (startOfCellNs(cell + 1) - startOfCellNs(cell));
  const negligible = 1e-9 * sum(cells);
  for (let cell = 0; cell < CELLS; cell++) {
    if (!(cells[cell] > negligible)) continue;
    const [from, to] = [startBin + startOfCellNs(cell) / binNs, startBin + startOfCellNs(cell + 1) / binNs];
    const ratio = density(cell + 1) / density(cell - 1);
    const perBin =
      ratio > 0 && ratio < 1
        ? (Math.log(ratio) * binNs) / (middleOfCellNs(cell + 1) - middleOfCellNs(cell - 1))
        : -1e-9;
    const upTo = (bin: number): number =>
      Math.expm1(perBin * (Math.max(from, Math.min(to, bin)) - from)) / Math.expm1(perBin * (to - from));
    for (let bin = Math.round(from); bin - 0.5 < to; bin++)
      profile[((bin % length) + length) % length] += cells[cell] * (upTo(bin + 0.5) - upTo(bin - 0.5));
  }
  return profile;
}
