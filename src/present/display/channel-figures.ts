// Two more views of a transmitter's channel: its rays, and its correlation over frequency.
import type { FigureDeclaration } from './declaration.js';
import { roundRange } from '../../results/figure.js';
import { count } from '../../results/format.js';

export const MOST_STEMS = 200;
/** Over all the transmitters, which keeps the report of a large campaign small. */
const STEMS_IN_ALL = 20_000;
const STEM_DEPTH_DB = 60;

export const RAY_STEMS: FigureDeclaration = {
  id: 'rays',
  title: 'Traced rays',
  per: 'transmitter',
  isReportOnly: true,
  compute({ curves: { rays }, results }) {
    if (!rays?.gainsDb.length) return undefined;
    const most = Math.ceil(STEMS_IN_ALL / results.transmitters.length);
    const y = rays.gainsDb.slice(0, most).filter((db) => db >= rays.gainsDb[0] - STEM_DEPTH_DB);
    const x = rays.delaysNs.slice(0, y.length);
    const which = y.length < rays.count ? `The ${y.length} strongest of the ${count(rays.count)} paths` : 'The paths';
    return {
      note: `${which} to position ${rays.position}, as they were traced.`,
      x: { label: 'Delay', unit: 'ns', range: roundRange([Math.min(0, ...x), 1.02 * Math.max(...x)]) },
      y: { label: 'Path gain', unit: 'dB', range: roundRange([y[y.length - 1] - 5, y[0] + 1]) },
      series: [{ name: 'traced', colour: 'orange', shape: 'stems', x, y }],
    };
  },
};

export const FREQUENCY_CORRELATION: FigureDeclaration = {
  id: 'correlation',
  title: 'Frequency correlation',
  per: 'transmitter',
  isReportOnly: true,
  y: { label: 'Correlation', range: [0, 1] },
  compute({ curves: { correlation }, result: { coherenceBandwidthMHz: widths }, mark }) {
    if (!correlation) return undefined;
    const { shiftsMHz, magnitudes } = correlation;
    const crossings = ([90, 70, 50] as const).flatMap((percent) => {
      const mhz = widths[`at${percent}`];
      return mhz === null ? [] : { mhz, level: percent / 100, label: `${mhz.toFixed(1)}${mark('spread')} MHz` };
    });
    const points = {
      ...({ name: 'coherence bandwidth', colour: 'ink', shape: 'points', showsLabels: true } as const),
      x: crossings.map(({ mhz }) => mhz),
      y: crossings.map(({ level }) => level),
      labels: crossings.map(({ label }) => label),
    };
    return {
      note: 'From the mean measured profile. The coherence bandwidths are where it first falls to 0.9, 0.7 and 0.5.',
      x: { label: 'Frequency shift', unit: 'MHz', range: [0, shiftsMHz[shiftsMHz.length - 1]] },
      series: [
        { name: 'measured', colour: 'blue', width: 1.6, x: shiftsMHz, y: magnitudes },
        ...(crossings.length > 0 ? [points] : []),
      ],
    };
  },
};
