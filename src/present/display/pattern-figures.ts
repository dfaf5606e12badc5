import { describeHz } from '../../dsp/units.js';
import type { Range, Series } from '../../results/figure.js';
import type { PatternCuts } from '../../results/pattern-cuts.js';
import type { FigureDeclaration } from './declaration.js';

const SHOWN_DB: Range = [-40, 5];
/** A weaker horizontal part gets no curve. */
const NOTABLE_DB = -25;
const NAMES = { transmit: 'Transmit', receive: 'Receive' };

function seriesOf(cuts: PatternCuts, plane: 'horizon' | 'upright'): Series[] {
  const { anglesDeg: x, wholeDb, horizontalDb } = cuts[plane];
  const name = NAMES[cuts.end];
  // The thinner curve stays in sight where the two antennas are alike.
  const look =
    cuts.end === 'transmit' ? ({ colour: 'orange', width: 3 } as const) : ({ colour: 'blue', width: 1.4 } as const);
  const shown = (levelsDb: number[]): number[] => levelsDb.map((levelDb) => Math.max(levelDb, SHOWN_DB[0]));
  const horizontal = { ...look, name: `${name}, horizontal part`, dash: 'dashed', x, y: shown(horizontalDb) } as const;
  return [
    { ...look, name, x, y: shown(wholeDb) },
    ...(horizontalDb.some((levelDb) => levelDb > NOTABLE_DB) ? [horizontal] : []),
  ];
}

/** The patterns in use, as campaign.yaml turns them. */
export function patternFigures(antennas: readonly PatternCuts[], frequencyHz: number): FigureDeclaration[] {
  const y = { label: 'Gain over the peak', unit: 'dB', range: SHOWN_DB };
  const listed = (describe: (cuts: PatternCuts) => string): string =>
    antennas.map((cuts) => `${NAMES[cuts.end]}: ${describe(cuts)}.`).join(' ');
  const at = frequencyHz > 0 ? ` At ${describeHz(frequencyHz)}.` : '';
  return [
    {
      id: 'patterns-azimuth',
      title: 'Antenna patterns round the horizon',
      note: listed(({ pattern, peakDbi }) => `${pattern}, with a peak of ${peakDbi.toFixed(1)} dBi`) + at,
      x: { label: 'Azimuth from x towards y', unit: '°', range: [-180, 180] },
      y,
      series: antennas.flatMap((cuts) => seriesOf(cuts, 'horizon')),
    },
    {
      id: 'patterns-elevation',
      title: 'Antenna patterns from below to above',
      note: `${listed(({ azimuthDeg }) => `at the azimuth of its peak, ${azimuthDeg}°`)} Angles in the tables of coordinates are not shown.`,
      x: { label: 'Elevation', unit: '°', range: [-90, 90] },
      y,
      series: antennas.flatMap((cuts) => seriesOf(cuts, 'upright')),
    },
  ];
}
