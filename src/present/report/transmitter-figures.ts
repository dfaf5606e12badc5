import { roundRange, type DrawnFigure, type Figure, type Range, type Series } from '../../results/figure.js';
import { count } from '../../results/format.js';
import { withCodes, withDoubtMarks } from '../display/doubts.js';
import { fitNote } from '../display/tail-figures.js';
import type { Results, TransmitterResult } from '../../results/results.js';
import { curveSeries, firstView, groupedMeanSeries, positionSeries } from './profile-series.js';
import type { CurvesView, PositionView, TransmitterView } from './view.js';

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
  { name, curves, result, results }: Subject,
  id: string,
  title: string,
  series: Series[],
  note = '',
): Figure {
  const fitEndNs = result?.diffuse ? result.directDelayNs + result.diffuse.windowNs[1] : 0;
  const isGrouped = series.some(({ x }) => x.length < curves.bins);
  const figure: Figure = {
    id: `${name}-${id}`,
    key: id,
    title: `${title}, ${name}`,
    note: isGrouped ? `${note} Late delay bins are averaged in groups for display.` : note,
    x: { label: 'Delay', unit: 'ns', range: [0, curves.bins * curves.binNs] },
    y: { label: curves.isNormalized ? 'Normalized power' : 'Power per delay bin', unit: 'dB' },
    series,
    view: firstView(curves, fitEndNs),
  };
  return withDoubtMarks(figure, results, name);
}

function pickedSeries({ curves, position }: Subject): Series[] {
  if (!position) return [];
  return positionSeries(curves, [position], {
    name: `position ${position.name}`,
    colour: 'purple',
    width: 1,
  });
}

/** The monitor's figure: all that is known so far. */
export function liveFigure(subject: Subject): Figure {
  const { curves, result, results } = subject;
  const series = [
    ...curveSeries(curves, 'traced', 'diffuse'),
    ...pickedSeries(subject),
    ...curveSeries(curves, 'measured', 'enhancedModel', 'fit', 'model', 'noise'),
    ...(curves.levels.diffuse ? [] : curveSeries(curves, 'fitWithNoise')),
  ];
  const note = result && results ? fitNote(result, results) : 'The running mean, with no fit so far.';
  const figure = profileFigure(subject, 'profile', 'Power delay profile', series, note);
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

/** A declared figure of one transmitter, with the curves that it names put in. */
export function transmitterFigure(drawn: DrawnFigure, subject: Subject): Figure {
  const { id, title, note, band, directDelayNs, isLinear } = drawn;
  const { name, curves } = subject;
  if (!drawn.curves) return { ...drawn, key: id, id: `${name}-${id}`, title: `${title}, ${name}` };
  // Alpha is relative to the measured peak, so on the linear scale it can be read off the axis.
  const measured = isLinear && !curves.isNormalized ? curveSeries(curves, 'measured').at(0) : undefined;
  const peakDb = measured ? [...measured.y].reduce((peak, db) => (db > peak ? db : peak), -Infinity) : 0;
  const profiles = curveSeries(curves, ...drawn.curves).map((each) => ({
    ...each,
    x: each.x.map((delayNs) => delayNs - (directDelayNs ?? 0)),
    y: isLinear ? each.y.map((db) => 10 ** ((db - peakDb) / 10)) : each.y,
  }));
  const marked = withCodes(profileFigure(subject, id, title, profiles, note), drawn.doubts ?? []);
  const figure = { ...marked, series: [...marked.series, ...drawn.series], band };
  if (isLinear) figure.y = { label: 'Power over the peak', unit: 'linear' };
  if (directDelayNs === undefined) return figure;
  const range: Range = [0, curves.bins * curves.binNs - directDelayNs];
  const view: Range = [0, Math.min(range[1], roundRange([0, 1.1 * (band?.range[1] ?? range[1])])[1])];
  return { ...figure, x: { label: 'Delay after the direct path', unit: 'ns', range }, view };
}
