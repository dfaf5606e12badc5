import type { CurvesView, PositionView, TransmitterView } from '../../report/view.js';
import { markOn, type Quantity } from '../../results/findings.js';
import type { Results, TransmitterResult } from '../../results/results.js';
import { count, shorten, significant } from '../format.js';
import type { Figure, Range, Series } from './figure.js';
import { curveSeries, firstView, groupedMeanSeries, noiseSeries, positionSeries } from './profiles.js';
import { roundRange } from './window.js';

/** What the figures of one transmitter are drawn from. */
export interface Subject extends TransmitterView {
  curves: CurvesView;
  result?: TransmitterResult;
  results?: Results;
  /** The position that the user picked. */
  position?: PositionView;
}

const OVERLAID_POSITIONS = 100;

function profileFigure(
  { name, curves, result }: Subject,
  id: string,
  title: string,
  series: Series[],
  note = '',
): Figure {
  const fitEndNs = result?.diffuse ? result.directDelayNs + result.diffuse.windowNs[1] : 0;
  const isGrouped = series.some(({ x }) => x.length < curves.bins);
  return {
    id: `${name}-${id}`,
    title: `${title}, ${name}`,
    note: isGrouped ? `${note} Late delay bins are averaged in groups for display.` : note,
    x: { label: 'Delay', unit: 'ns', range: [0, curves.bins * curves.binNs] },
    y: { label: curves.isNormalized ? 'Normalized power' : 'Power per delay bin', unit: 'dB' },
    series,
    view: firstView(curves, fitEndNs),
  };
}

function pickedSeries({ curves, position }: Subject): Series[] {
  if (!position) return [];
  return positionSeries(curves, [position], {
    name: `position ${shorten(position.name, 24)}`,
    colour: 'purple',
    width: 1,
  });
}

function mark({ results, name }: Subject, quantity: Quantity): string {
  return results ? markOn(results, quantity, name) : '';
}

function fitNote(subject: Subject): string {
  const { result } = subject;
  if (!result) return 'The running mean, with no fit so far.';
  if (!result.diffuse) return `No diffuse tail${result.noDiffuseReason ? `: ${result.noDiffuseReason}` : '.'}`;
  const { alpha, betaPerNs, reverberationNs, r2 } = result.diffuse;
  const decay = `β = ${significant(betaPerNs, 4)}${mark(subject, 'decay')} /ns (decay time ${reverberationNs.toFixed(1)}${mark(subject, 'decay')} ns)`;
  return `α = ${significant(alpha, 4)}${mark(subject, 'level')}, ${decay}${r2 === null ? '' : `, R² = ${r2.toFixed(3)}`}.`;
}

/** The monitor's figure: all that is known so far. */
export function liveFigure(subject: Subject): Figure {
  const { curves, result } = subject;
  const series = [
    ...curveSeries(curves, 'traced', 'diffuse'),
    ...pickedSeries(subject),
    ...curveSeries(curves, 'measured', 'enhancedModel', 'fit', 'model'),
    ...noiseSeries(curves),
  ];
  const figure = profileFigure(subject, 'profile', 'Power delay profile', series, fitNote(subject));
  if (!result?.diffuse || !curves.levels.measured) return figure;
  const [from, to] = result.diffuse.windowNs;
  return { ...figure, band: { name: 'fit window', range: [result.directDelayNs + from, result.directDelayNs + to] } };
}

export function overlayFigure(subject: Subject): Figure {
  const { curves, positions } = subject;
  const kept = positions.filter(({ thumbnail }) => thumbnail);
  const drawn = kept.filter((_, i) => i % Math.ceil(kept.length / OVERLAID_POSITIONS) === 0);
  const used = positions.filter(({ rejected }) => !rejected).length;
  const series = [
    ...positionSeries(curves, drawn, {
      name: 'each position',
      colour: 'grey',
      isFaint: true,
      width: drawn.length < 10 ? 1.2 : 0.6,
    }),
    ...pickedSeries(subject),
    ...groupedMeanSeries(curves),
  ];
  const note =
    drawn.length < used ? `${count(drawn.length)} of ${count(used)} positions are drawn; the mean is of all.` : '';
  return profileFigure(subject, 'positions', 'All positions overlaid', series, note);
}

export function meanFigure(subject: Subject): Figure | undefined {
  const { curves, result } = subject;
  if (!curves.levels.measured || !result) return undefined;
  const direct = `Direct path at ${result.directDelayNs.toFixed(2)}${mark(subject, 'distance')} ns${result.distanceM === null ? '' : ` (${result.distanceM.toFixed(2)}${mark(subject, 'distance')} m)`}`;
  const note = `${direct}; RMS delay spread ${result.rmsDelaySpreadNs.toFixed(2)}${mark(subject, 'spread')} ns. ${result.diffuse ? '' : fitNote(subject)}`;
  return profileFigure(
    subject,
    'mean',
    'Mean power delay profile',
    [...curveSeries(curves, 'measured'), ...noiseSeries(curves)],
    note,
  );
}

export function comparisonFigure(subject: Subject): Figure | undefined {
  const { measured, traced } = subject.curves.levels;
  if (!measured || !traced) return undefined;
  const series = curveSeries(subject.curves, 'traced', 'diffuse', 'measured');
  return profileFigure(
    subject,
    'diffuse',
    'Measured, traced and diffuse',
    series,
    'Diffuse is the power that the ray tracer does not explain.',
  );
}

export function fitFigure(subject: Subject, scale: 'linear' | 'dB'): Figure | undefined {
  const { curves, result } = subject;
  if (!result?.diffuse || !curves.levels.fit || !curves.levels.measured) return undefined;
  const { directDelayNs, diffuse } = result;
  // Alpha is relative to the measured peak, so on the linear scale it can be read off the axis.
  const peakDb = curves.isNormalized ? 0 : levelsPeakDb(curves);
  const series = curveSeries(curves, curves.levels.diffuse ? 'diffuse' : 'measured', 'fit').map((each) => ({
    ...each,
    x: Float64Array.from(each.x, (delayNs) => delayNs - directDelayNs),
    y: scale === 'dB' ? each.y : Float64Array.from(each.y, (db) => 10 ** ((db - peakDb) / 10)),
  }));
  const figure = profileFigure(subject, `fit-${scale}`, `Diffuse fit, ${scale} scale`, series, fitNote(subject));
  const range: Range = [0, curves.bins * curves.binNs - directDelayNs];
  const view: Range = [0, Math.min(range[1], roundRange([0, 1.1 * diffuse.windowNs[1]])[1])];
  return {
    ...figure,
    x: { label: 'Delay after the direct path', unit: 'ns', range },
    y: scale === 'dB' ? figure.y : { label: 'Power over the peak', unit: 'linear' },
    view,
    band: { name: 'fit window', range: diffuse.windowNs },
  };
}

function levelsPeakDb(curves: CurvesView): number {
  return [...curveSeries(curves, 'measured')[0].y].reduce((peak, db) => (db > peak ? db : peak), -Infinity);
}

export function enhancedFigure(subject: Subject): Figure | undefined {
  const { measured, enhancedOwn, enhancedModel } = subject.curves.levels;
  if (!enhancedOwn && !enhancedModel) return undefined;
  const series = [
    ...curveSeries(subject.curves, 'traced', 'measured', 'enhancedOwn', 'enhancedModel'),
    ...noiseSeries(subject.curves),
  ];
  const title = measured ? 'Enhanced against measured' : 'Enhanced against traced';
  return profileFigure(
    subject,
    'enhanced',
    title,
    series,
    'Enhanced is the traced profile with a diffuse model added.',
  );
}
