// The columns in which `scatterflow trace` writes how each gain changes over the band.
import { nodesOf, type BandFactors } from '../../dsp/band-factors.js';
import { dbToPower, describeHz } from '../../dsp/units.js';
import type { Column } from '../text/column-names.js';
import type { ReadColumn } from '../text/column-values.js';
import type { Table } from '../text/table.js';
import { BAND_COLUMN } from './write-traced.js';

const hzOf = ({ name }: Column): number => Number(BAND_COLUMN.exec(name)?.[1]);
const bandOf = (columns: readonly Column[]): { startHz: number; stopHz: number } => ({
  startHz: hzOf(columns[0]),
  stopHz: hzOf(columns[columns.length - 1]),
});

/** A level and a phase for each frequency, or none. */
export function bandColumnsOf(table: Table): Column[] {
  const columns = table.columns.filter(({ name }) => BAND_COLUMN.test(name));
  if (columns.length === 0) return [];
  const nodesHz = nodesOf(bandOf(columns), columns.length >> 1);
  const isInPlace = (column: Column, i: number): boolean =>
    Math.abs(hzOf(column) - nodesHz[i >> 1]) <= 2 && column.name.toLowerCase().endsWith(i % 2 ? 'deg' : 'db');
  if (columns.every(isInPlace) && nodesHz[1] > nodesHz[0]) return columns;
  throw table.fault(
    'the columns at_HZ_db and at_HZ_deg are not as "scatterflow trace" wrote them. Restore them, or remove them all.',
  );
}

export function bandFactorsOf(columns: readonly ReadColumn[], delaysNs: Float64Array): BandFactors {
  const nodes = columns.length / 2;
  const [re, im] = [0, 1].map(() => new Float64Array(nodes * delaysNs.length));
  for (let at = 0; at < re.length; at++) {
    const [path, level] = [Math.floor(at / nodes), 2 * (at % nodes)];
    const [size, phase] = [
      Math.sqrt(dbToPower(columns[level].values[path])),
      (columns[level + 1].values[path] * Math.PI) / 180,
    ];
    if (!Number.isFinite(size + phase))
      throw columns[level].errorIn(
        path,
        `the gain at ${describeHz(hzOf(columns[level]))} is no number. Trace the rays again.`,
      );
    [re[at], im[at]] = [size * Math.cos(phase), size * Math.sin(phase)];
  }
  return { ...bandOf(columns), nodes, delaysNs, re, im };
}
