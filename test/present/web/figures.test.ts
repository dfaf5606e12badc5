import { expect, test } from 'vitest';
import { liveFigure, overlayFigure, transmitterFigure } from '../../../src/present/report/transmitter-figures.js';
import { pointsIn } from '../../../src/present/display/window.js';
import { BETA, madeUpRun, viewOf as reportOf } from '../../support/made-up-run.js';

const viewOf = (...shape) => figuresOf(madeUpRun(...shape));

function figuresOf(run) {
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
  expect(valueAt(seriesOf(figure('model-linear'), 'mean fit'), 50)).toBeCloseTo(0.01 / Math.E, 9);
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

test('without rays, the fit is also drawn with the noise, as it was fitted', () => {
  const run = madeUpRun(['tx1'], { hasRays: false });
  run.analysis.transmitters[0].curves.noise = 1e-8 * Math.exp(-BETA * 300);
  const { figure, subject } = figuresOf(run);
  const [alone, withNoise] = ['fit', 'fit + noise'].map((name) => valueAt(seriesOf(figure('tx1-fit-dB'), name), 300));
  expect(withNoise - alone).toBeCloseTo(3.01, 1);
  expect(seriesOf(liveFigure(subject), 'fit + noise')).toBeDefined();
});

test('a family of fading keeps its colour, whatever its rank', () => {
  const run = madeUpRun();
  const colours = (...names) => {
    run.analysis.fading.fits = names.map((name) => ({ name, cdf: run.analysis.fading.measuredCdf }));
    return Object.fromEntries(
      figuresOf(run)
        .figure('fading')
        .series.map(({ name, colour }) => [name, colour]),
    );
  };
  expect(colours('weibull', 'rayleigh')).toEqual(colours('rayleigh', 'weibull'));
});
