// The large figures that answer what a pipeline was run for.
import { extent, median } from 'd3-array';
import { sum } from '../../dsp/statistics.js';
import { DOUBT_MARK, doubtsOn, markOn } from '../../results/findings.js';
import { count, plural, significant } from '../../results/format.js';
import { isFitted, type Results } from '../../results/results.js';
import { intervalText, type Tile } from './headline.js';
import { statisticsTiles } from './statistics-tiles.js';

/** For a number that has no interval. */
function rangeText(values: number[], unit: string, mark: string): string {
  if (values.length < 2) return 'no interval';
  const [least, most] = extent(values).map((value = NaN) => value.toFixed(1) + mark);
  return `transmitters: ${least} to ${most}\u00a0${unit}`;
}

function modelTiles(results: Results | undefined, isFinal: boolean): Tile[] {
  const [decay, share] = ['Decay time', 'Diffuse share'];
  if (!results?.model) {
    const detail = results ? 'no diffuse tail' : 'no fit yet';
    return [decay, share].map((label) => ({ label, value: '–', detail }));
  }
  const { model, transmitters } = results;
  const tails = transmitters.flatMap(({ diffuse }) => diffuse ?? []);
  const fitted = plural(tails.length, 'transmitter');
  const mark = markOn(results, 'decay');
  const basis = !isFitted(results) ? 'from the stored room model' : `${isFinal ? 'from' : 'provisional,'} ${fitted}`;
  return [
    {
      label: decay,
      value: model.reverberationNs.toFixed(1),
      unit: 'ns',
      interval: model.betaCi95
        ? intervalText([1 / model.betaCi95[1], 1 / model.betaCi95[0]], 'ns', mark)
        : rangeText(isFitted(results) ? tails.map((tail) => tail.reverberationNs) : [], 'ns', mark),
      detail: model.slopes
        ? `two slopes: ${model.slopes.map((slope) => slope.reverberationNs.toFixed(1) + mark).join(' and ')} ns`
        : `β = ${significant(model.betaPerNs, 3)}${mark} /ns`,
      doubts: doubtsOn(results, 'decay'),
    },
    model.share === null
      ? { label: share, value: '–', detail: 'needs ray files' }
      : {
          label: share,
          value: (100 * model.share).toFixed(1),
          unit: '%',
          interval: rangeText(
            tails.map((tail) => 100 * (tail.share ?? NaN)).filter(Number.isFinite),
            '%',
            markOn(results, 'share'),
          ),
          detail: basis,
          isAlert: model.share > 1,
          doubts: doubtsOn(results, 'share'),
        },
  ];
}

function pathTiles(results: Results): Tile[] {
  const { transmitters } = results;
  const doubts = doubtsOn(results, 'paths');
  const found = transmitters.flatMap(({ paths }) => paths?.length ?? []);
  if (found.length === 0) return [];
  const paths = {
    label: 'Paths',
    value: count(sum(found)),
    detail: `from ${plural(found.length, 'transmitter')}`,
    doubts,
  };
  const traced = transmitters.flatMap(({ tracedPaths }) => tracedPaths ?? []);
  if (traced.length === 0) return [paths];
  const [matched, lacking] = (['matched', 'lacking'] as const).map((key) => sum(traced.map((each) => each[key])));
  const invented = sum(traced.map((each) => each.invented.length));
  const detail = `it has ${count(matched)}, and invents ${count(invented)}`;
  return [paths, { label: 'The tracer lacks', value: count(lacking), unit: 'of them', detail, doubts }];
}

function medianTile(label: string, unit: string, values: number[], doubts: string[], detail: string): Tile {
  const interval = values.length > 1 ? rangeText(values, unit, doubts.length > 0 ? DOUBT_MARK : '') : undefined;
  return { label, value: (median(values) ?? NaN).toFixed(1), unit, interval, detail, doubts };
}

function predictedTiles(results: Results, lossesDb: number[], spreadsNs: number[], detail: string): Tile[] {
  return [
    medianTile('Path loss', 'dB', lossesDb, doubtsOn(results, 'pathLoss'), detail),
    medianTile('Delay spread', 'ns', spreadsNs, doubtsOn(results, 'spread'), detail),
  ];
}

function heldOutTiles({ before, after, links }: NonNullable<Results['calibrated']>['heldOut']): Tile[] {
  const errors = [
    ['Error in path loss', 'pathLossDb', 'dB', 1],
    ['Error in the profile', 'profileDb', 'dB', 1],
    ['Error in delay spread', 'spreadPercent', '%', 0],
  ] as const;
  return errors.flatMap(([label, key, unit, decimals]) => {
    const [given, value] = [before[key]?.toFixed(decimals), after[key]?.toFixed(decimals)];
    const detail = `rms, at ${plural(links.length, 'link')} left out of the fit`;
    const interval = given && `${given} ${unit} with the plan as given`;
    return value ? { label, value, unit, interval, detail, isAlert: Number(value) > Number(given) } : [];
  });
}

function tracingTiles({ transmitters, facets }: NonNullable<Results['tracing']>): Tile[] {
  const paths = count(Math.round(median(transmitters, ({ meanPaths }) => meanPaths) ?? 0));
  return [
    {
      label: 'Traced',
      value: paths,
      unit: 'paths a position',
      detail: `from ${plural(transmitters.length, 'transmitter')}, over ${plural(facets, 'facet')}`,
    },
  ];
}

export function answerTiles(results: Results | undefined, isFinal: boolean): Tile[] {
  if (!results) return modelTiles(results, isFinal);
  const { calibrated, map, tracing, transmitters, method } = results;
  if (calibrated) return heldOutTiles(calibrated.heldOut);
  if (map) {
    const [lossesDb, spreadsNs] = (['medianPathLossDb', 'medianSpreadNs'] as const).map((key) =>
      map.transmitters.map((each) => each[key]),
    );
    return predictedTiles(results, lossesDb, spreadsNs, `medians over ${plural(map.columns * map.rows, 'point')}`);
  }
  const statistics = statisticsTiles(results);
  if (statistics) return statistics;
  if (method === 'trace') return tracing ? tracingTiles(tracing) : [];
  if (method !== 'enhance') return [...pathTiles(results), ...modelTiles(results, isFinal)];
  const [lossesDb, spreadsNs] = (['pathLossDb', 'rmsDelaySpreadNs'] as const).map((key) =>
    transmitters.map((each) => each[key]),
  );
  return [...predictedTiles(results, lossesDb, spreadsNs, 'predicted, median'), ...modelTiles(results, isFinal)];
}
