import { expect, test } from 'vitest';
import { liveFigure, overlayFigure, transmitterFigure } from '../../src/report/transmitter-figures.js';
import { pointsIn } from '../../src/web/charts/window.js';
import { BETA, madeUpRun, viewOf as reportOf } from '../support/made-up-run.js';

function viewOf(...shape) {
  const run = madeUpRun(...shape);
  const { transmitters, summary } = reportOf(run);
  const subject = { ...transmitters[0], result: run.results.transmitters[0], results: run.results };
  const own = summary.ownFigures[0].map((figure) => transmitterFigure(figure, subject));
  return {
    subject,
    analysis: run.analysis,
    figure: (id) => [...summary.figures, ...own].find((each) => each.id === id),
  };
}
const seriesOf = (figure, name) => figure.series.find((series) => series.name === name);
const valueAt = ({ x, y }, at) => y[x.indexOf(at)];

test('the fit is drawn from the direct path, and on the linear scale it starts at alpha', () => {
  const { figure } = viewOf();
  expect(valueAt(seriesOf(figure('tx1-fit-dB'), 'fit'), 100)).toBeCloseTo(-80 - (1000 * BETA) / Math.LN10, 1);
  expect(valueAt(seriesOf(figure('tx1-fit-linear'), 'fit'), 0)).toBeCloseTo(0.01, 3);
});

test('a position is drawn at its own level, or under its own peak beside a normalized mean', () => {
  const { subject, analysis } = viewOf();
  const peakDb = (curves) =>
    Math.max(...seriesOf(liveFigure({ ...subject, curves, position: subject.positions[0] }), 'position p1').y);
  expect(peakDb(subject.curves)).toBe(analysis.transmitters[0].positions[0].thumbnail.peakDb);
  expect(peakDb({ ...subject.curves, isNormalized: true })).toBe(0);
});

test('grouped bins stand at their mean delay, and the figure says that they are grouped', () => {
  const figure = liveFigure(viewOf(['a', 'b', 'c', 'd'], { bins: 40_000 }).subject);
  const { x, y } = seriesOf(figure, 'fit');
  expect(x.length).toBeLessThan(2100);
  expect(y[1100]).toBeCloseTo(-80 - (10 * BETA * (x[1100] - 14)) / Math.LN10, 1);
  expect(figure.note).toContain('averaged in groups');
});

test('an interval of beta becomes one of decay time, and the model is alpha exp(-beta x)', () => {
  const { figure } = viewOf(['tx1']);
  expect(seriesOf(figure('decay-time'), '95 % interval').y).toEqual([1 / 0.021, 1 / 0.019, NaN]);
  expect(valueAt(seriesOf(figure('model-linear'), 'campaign mean'), 50)).toBeCloseTo(0.01 / Math.E, 9);
});

test('thinning a long curve for the screen keeps a one-bin peak and null, and a zoom shows every bin', () => {
  const x = new Float64Array(40_000).map((_, i) => i);
  const y = x.map((i) => ({ 12_345: 30, 12_346: -30 })[i] ?? 0);
  const thinned = pointsIn({ x, y }, [0, 40_000]);
  expect(thinned.length).toBeLessThanOrEqual(4000);
  expect(thinned).toEqual(
    expect.arrayContaining([
      [12_345, 30],
      [12_346, -30],
    ]),
  );
  expect(pointsIn({ x, y }, [10, 12]).map(([at]) => at)).toEqual([9, 10, 11, 12, 13]);
});

test('with rays alone, the mean under the positions is the enhanced profile, as they are', () => {
  const { subject } = viewOf();
  const { traced, enhancedModel } = subject.curves.levels;
  const figure = overlayFigure({ ...subject, curves: { ...subject.curves, levels: { traced, enhancedModel } } });
  expect(valueAt(seriesOf(figure, 'mean'), 114)).toBeCloseTo(-80 - (1000 * BETA) / Math.LN10, 1);
});
