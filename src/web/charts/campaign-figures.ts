import type { SummaryView } from '../../report/view.js';
import { markOn } from '../../results/findings.js';
import type { Diffuse, TransmitterResult } from '../../results/results.js';
import { significant } from '../format.js';
import type { Figure, Look, Range, Series } from './figure.js';
import { roundRange } from './window.js';

type Fitted = TransmitterResult & { diffuse: Diffuse };

const STEPS = 200;
const RAREST = 0.001;
const DISTANCE = { label: 'Distance', unit: 'm' };
const MODEL: Look = { colour: 'ink', dash: 'dashed', width: 1.8 };
const FAMILIES: Look[] = [
  { colour: 'ink', dash: 'dashed', width: 1.8 },
  { colour: 'orange' },
  { colour: 'green', dash: 'dotted', width: 1.8 },
  { colour: 'purple', dash: 'dashed' },
  { colour: 'vermilion', dash: 'dotted' },
];

function evenly([from, to]: Range): Float64Array {
  return new Float64Array(STEPS + 1).map((_, i) => from + ((to - from) * i) / STEPS);
}

function fitted({ results }: SummaryView): Fitted[] {
  return results.transmitters.filter((result): result is Fitted => result.diffuse !== null);
}

/** A point for each transmitter, over its 95 % interval where it has one. */
function estimates(points: { name: string; x: number; y: number; interval?: Range }[]): Series[] {
  const bars = points.flatMap(({ x, interval }) => (interval ? [...interval, NaN].map((y) => ({ x, y })) : []));
  const along = (list: { x: number; y: number }[]): Pick<Series, 'x' | 'y'> => ({
    x: list.map(({ x }) => x),
    y: list.map(({ y }) => y),
  });
  const all: Series[] = [
    { name: '95 % interval', colour: 'blue', shape: 'bars', width: 1.2, ...along(bars) },
    { name: 'transmitter', colour: 'blue', shape: 'points', labels: points.map(({ name }) => name), ...along(points) },
  ];
  return all.filter(({ x }) => x.length > 0);
}

export function modelFigure(summary: SummaryView, scale: 'linear' | 'dB'): Figure | undefined {
  const { model } = summary.results;
  if (!model) return undefined;
  const range = roundRange([0, model.windowNs[1]]);
  const x = evenly(range);
  const decay = ({ alpha, betaPerNs }: { alpha: number; betaPerNs: number }): Float64Array =>
    x.map((ns) => alpha * Math.exp(-betaPerNs * ns)).map((power) => (scale === 'dB' ? 10 * Math.log10(power) : power));
  const ends = [model, ...fitted(summary).map(({ diffuse }) => diffuse)].map(decay).flatMap((y) => [y[0], y[STEPS]]);
  const levels = roundRange([scale === 'dB' ? Math.min(...ends) : 0, Math.max(...ends)], 8);
  return {
    id: `model-${scale}`,
    title: `Campaign mean model, ${scale} scale`,
    note: `α exp(−β x) with α = ${significant(model.alpha, 4)}${markOn(summary.results, 'level')} and β = ${significant(model.betaPerNs, 4)}${markOn(summary.results, 'decay')} /ns.`,
    x: { label: 'Delay after the direct path', unit: 'ns', range },
    y: { label: 'Power over the peak', unit: scale, range: levels },
    series: [
      ...fitted(summary).map(({ diffuse }): Series => ({
        name: 'each transmitter',
        colour: 'blue',
        isFaint: true,
        width: 1,
        x,
        y: decay(diffuse),
      })),
      { name: 'campaign mean', colour: 'ink', width: 2.2, x, y: decay(model) },
    ],
  };
}

export function decayFigure(summary: SummaryView): Figure | undefined {
  const { model, method } = summary.results;
  if (!model || method === 'enhance') return undefined;
  const points = fitted(summary).map(({ name, diffuse: { reverberationNs, betaCi95: beta } }, x) => ({
    ...{ name, x, y: reverberationNs },
    interval: beta && beta[0] > 0 ? ([1 / beta[1], 1 / beta[0]] satisfies Range) : undefined,
  }));
  const values = [
    ...points.flatMap(({ y, interval }) => interval ?? y),
    0.9 * model.reverberationNs,
    1.1 * model.reverberationNs,
  ];
  const x = points.map((point) => point.x);
  return {
    id: 'decay-time',
    title: 'Decay time by transmitter',
    note: 'The decay time is 1/β. It belongs to the room, so transmitters in one room should agree.',
    x: { label: 'Transmitter', names: points.map(({ name }) => name) },
    y: { label: 'Decay time', unit: 'ns', range: roundRange([Math.min(...values), Math.max(...values)], 7) },
    series: [
      ...(x.length > 1 ? [{ name: 'campaign', ...MODEL, x, y: x.map(() => model.reverberationNs) }] : []),
      ...estimates(points),
    ],
  };
}

export function levelFigure(summary: SummaryView): Figure | undefined {
  const transmitters = fitted(summary);
  if (transmitters.length === 0) return undefined;
  const { levelCurve } = summary;
  const isAbsolute = transmitters.every(({ diffuse }) => diffuse.levelDb !== undefined);
  const points = transmitters.map(({ name, distanceM, diffuse: { levelDb, alpha, levelCi95 } }) => ({
    ...{ name, x: distanceM ?? NaN, interval: levelCi95 },
    y: levelDb ?? 10 * Math.log10(alpha),
  }));
  return {
    id: 'level-distance',
    title: 'Diffuse level against distance',
    note: isAbsolute
      ? 'The diffuse power per delay bin at the direct delay.'
      : 'α is relative to the direct path, so it grows as that path weakens.',
    x: DISTANCE,
    y: { label: isAbsolute ? 'Diffuse level' : 'α', unit: 'dB' },
    series: [
      ...(levelCurve ? [{ name: 'room model', ...MODEL, x: levelCurve.distanceM, y: levelCurve.levelDb }] : []),
      ...estimates(points),
    ],
  };
}

export function pathLossFigure({ results }: SummaryView): Figure | undefined {
  const { transmitters, pathLossLaw: law } = results;
  const mark = markOn(results, 'pathLossLaw');
  if (transmitters.length < 2) return undefined;
  const points = transmitters.map(({ name, distanceM, pathLossDb }) => ({ name, x: distanceM ?? NaN, y: pathLossDb }));
  const distancesM = points.map(({ x }) => x).filter((metres) => metres > 0);
  const x = evenly([Math.min(...distancesM), Math.max(...distancesM)]);
  const fit = law && {
    name: 'fit',
    ...MODEL,
    x,
    y: x.map((metres) => law.at1mDb + 10 * law.exponent * Math.log10(metres)),
  };
  return {
    id: 'path-loss',
    title: 'Path loss against distance',
    note: law
      ? `${law.at1mDb.toFixed(1)}${mark} dB at 1 m, with the exponent ${law.exponent.toFixed(2)}${mark}.`
      : undefined,
    x: DISTANCE,
    y: { label: 'Path loss', unit: 'dB' },
    series: [...(fit ? [fit] : []), ...estimates(points)],
  };
}

export function fadingFigure({ fading }: SummaryView): Figure | undefined {
  if (!fading) return undefined;
  const { amplitudeDb: x, measuredCdf, fits } = fading;
  const shownDb = x.filter((_, i) => measuredCdf[i] >= RAREST && (measuredCdf[i - 1] ?? 0) < 1 - RAREST);
  const onLogScale = (cdf: number[]): number[] => cdf.map((probability) => (probability > 0 ? probability : NaN));
  return {
    id: 'fading',
    title: 'Fading distribution',
    note: 'Diffuse amplitudes round their local mean, against the fitted families, best first.',
    x: {
      label: 'Amplitude over its local mean',
      unit: 'dB',
      range: roundRange([Math.min(...shownDb), Math.max(...shownDb)]),
    },
    y: { label: 'Cumulative probability', isLog: true, range: [RAREST, 1] },
    series: [
      { name: 'measured', colour: 'blue', width: 4, x, y: onLogScale(measuredCdf) },
      ...fits.map(({ name, cdf }, i) => ({
        name: name.replace(/^./, (first) => first.toUpperCase()),
        ...FAMILIES[i % FAMILIES.length],
        x,
        y: onLogScale(cdf),
      })),
    ],
  };
}
