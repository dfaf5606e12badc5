// The figures across transmitters that every method fills.
import { isFitted, type Diffuse, type Results, type TransmitterResult } from '../../results/results.js';
import type { FigureDeclaration } from './declaration.js';
import { estimateSeries, evenly, type EstimatePoint } from './estimates.js';
import { MODEL_LOOK, roundRange, type Range, type Series } from '../../results/figure.js';
import type { Quantity } from '../../results/findings.js';
import { significant } from '../../results/format.js';

type Fitted = TransmitterResult & { diffuse: Diffuse };

const DISTANCE = { label: 'Distance', unit: 'm' };

function fitted(results: Results): Fitted[] {
  return results.transmitters.filter((result): result is Fitted => result.diffuse !== null);
}

/** The transmitters over their intervals. `keys` are those of the points. */
function pointsOf(points: EstimatePoint[], keys: Partial<Series>): Series[] {
  return estimateSeries(points).map((each) => (each.labels ? { ...each, ...keys } : each));
}

const meanFit = (scale: 'linear' | 'dB'): FigureDeclaration => ({
  id: `model-${scale}`,
  title: `Mean fit, ${scale} scale`,
  isReportOnly: true,
  compute({ results, results: { model }, mark }) {
    if (!model) return undefined;
    const range = roundRange([0, model.windowNs[1]]);
    const x = evenly(range);
    const [mean, ...own] = [model, ...fitted(results).map(({ diffuse }) => diffuse)].map(({ alpha, betaPerNs }) =>
      x
        .map((ns) => alpha * Math.exp(-betaPerNs * ns))
        .map((power) => (scale === 'dB' ? 10 * Math.log10(power) : power)),
    );
    const ends = [mean, ...own].flatMap((y) => [y[0], y[y.length - 1]]);
    const levels = roundRange([scale === 'dB' ? Math.min(...ends) : 0, Math.max(...ends)], 8);
    return {
      note: `α exp(−β x) with α = ${significant(model.alpha, 4)}${mark('level')} and β = ${significant(model.betaPerNs, 4)}${mark('decay')} /ns.`,
      x: { label: 'Delay after the direct path', unit: 'ns', range },
      y: { label: 'Power over the peak', unit: scale, range: levels },
      series: [
        ...own.map((y): Series => ({ name: 'each transmitter', colour: 'blue', isFaint: true, width: 1, x, y })),
        { name: 'mean fit', colour: 'ink', width: 2.2, x, y: mean, doubt: ['level', 'decay'] },
      ],
    };
  },
});

const DECAY_TIME: FigureDeclaration = {
  id: 'decay-time',
  title: 'Decay time by transmitter',
  note: 'The decay time is 1/β. It belongs to the room, so transmitters in one room should agree.',
  compute({ results }) {
    if (!results.model || !isFitted(results)) return undefined;
    const meanNs = results.model.reverberationNs;
    const points = fitted(results).map(({ name, diffuse: { reverberationNs, betaCi95: beta } }, x) => ({
      ...{ name, x, y: reverberationNs },
      interval: beta && beta[0] > 0 ? ([1 / beta[1], 1 / beta[0]] satisfies Range) : undefined,
    }));
    const values = [...points.flatMap(({ y, interval }) => interval ?? y), 0.9 * meanNs, 1.1 * meanNs];
    const x = points.map((point) => point.x);
    const campaign =
      x.length > 1 ? [{ name: 'campaign', ...MODEL_LOOK, x, y: x.map(() => meanNs), doubt: 'decay' as const }] : [];
    return {
      x: { label: 'Transmitter', names: points.map(({ name }) => name) },
      y: { label: 'Decay time', unit: 'ns', range: roundRange([Math.min(...values), Math.max(...values)], 7) },
      series: [...campaign, ...pointsOf(points, { doubt: 'decay' })],
    };
  },
};

const LEVEL: FigureDeclaration = {
  id: 'level-distance',
  title: 'Diffuse level against distance',
  x: DISTANCE,
  compute({ results, analysis: { levelCurve } }) {
    const isAbsolute = fitted(results).every(({ diffuse }) => diffuse.levelDb !== undefined);
    const points = fitted(results).map(({ name, distanceM, diffuse: { levelDb, alpha, levelCi95 } }) => ({
      ...{ name, x: distanceM ?? NaN, interval: levelCi95 },
      y: levelDb ?? 10 * Math.log10(alpha),
    }));
    const room = levelCurve && {
      name: 'room model',
      ...MODEL_LOOK,
      x: levelCurve.distanceM,
      y: levelCurve.levelDb,
      doubt: 'model' as const,
    };
    return {
      note: isAbsolute
        ? 'The diffuse power per delay bin at the direct delay.'
        : 'α is relative to the direct path, so it grows as that path weakens.',
      y: { label: isAbsolute ? 'Diffuse level' : 'α', unit: 'dB' },
      series: [...(room ? [room] : []), ...pointsOf(points, { showsLabels: true, doubt: ['level', 'distance'] })],
    };
  },
};

const PATH_LOSS: FigureDeclaration = {
  id: 'path-loss',
  title: 'Path loss against distance',
  isReportOnly: true,
  x: DISTANCE,
  y: { label: 'Path loss', unit: 'dB' },
  compute({ results: { transmitters, pathLossLaw: law }, mark }) {
    const doubt: Quantity[] = ['pathLoss', 'distance'];
    const points = { name: 'transmitter', colour: 'blue', x: 'distanceM', y: 'pathLossDb', doubt } as const;
    if (!law) return transmitters.length < 2 ? undefined : { series: [points] };
    const distancesM = transmitters.flatMap(({ distanceM }) => distanceM || []);
    const x = evenly([Math.min(...distancesM), Math.max(...distancesM)]);
    const y = x.map((metres) => law.at1mDb + 10 * law.exponent * Math.log10(metres));
    return {
      note: `${law.at1mDb.toFixed(1)}${mark('pathLossLaw')} dB at 1 m, with the exponent ${law.exponent.toFixed(2)}${mark('pathLossLaw')}.`,
      series: [{ name: 'fit', ...MODEL_LOOK, x, y, doubt: 'pathLossLaw' }, points],
    };
  },
};

export const CAMPAIGN_FIGURES = [meanFit('linear'), meanFit('dB'), DECAY_TIME, LEVEL, PATH_LOSS];
