import { mean } from '../../dsp/statistics.js';
import { dbToPower, powerToDb } from '../../dsp/units.js';
import { withCodes } from '../display/doubts.js';
import { doubtsOn, markOn, type Quantity } from '../../results/findings.js';
import { estimateSeries, evenly, type EstimatePoint } from '../display/estimates.js';
import { CURVE_COLOURS, DASHES, roundRange, type Figure, type Look, type Series } from '../../results/figure.js';
import type { TransmitterResult } from '../../results/results.js';
import {
  bandName,
  bandsOf,
  DECAY_TIME,
  decayInBand,
  decayOfTransmitter,
  perNsDb,
  sharePercentOf,
  shown,
} from '../../results/compare/measures.js';
import type { Measure } from '../../results/compare/measures.js';
import { sharedNames, type Side } from '../../results/compare/side.js';

const COLOURS = [...CURVE_COLOURS, 'ink', 'grey'] as const;
const DECAY_AXIS = { label: 'Decay time', unit: 'ns' };
const DISTANCE = { label: 'Distance', unit: 'm' };
const INTERVALS = 'The bars are 95 % intervals.';
/** These keep the report small, whatever the campaigns. */
const [PROFILE_POINTS, PROFILE_FIGURES] = [1000, 60];
/** A tail sinks by 43 dB in so many decay times. */
const SHOWN_DECAYS = 10;

/** A result with the name and look that it has in every figure. */
type Drawn = Side & { look: Look & { name: string }; order: number };

/** With the codes of the findings that put it in doubt. */
type Compared = EstimatePoint & { doubts: string[] };

/** The points of every result, open where they are in doubt. */
function estimates(sides: Drawn[], pointsOf: (side: Drawn) => Compared[]): Pick<Figure, 'series' | 'doubts'> {
  const all = sides.map(pointsOf);
  const series = sides.flatMap(({ look }, i) => {
    const points = all[i].map((point) => ({ ...point, isDoubted: point.doubts.length > 0 }));
    return estimateSeries(points, look.colour, look.name, look.name);
  });
  return withCodes<Pick<Figure, 'series' | 'doubts'>>(
    { series },
    all.flat().flatMap(({ doubts }) => doubts),
  );
}

function pointOf(measure: Measure, side: Drawn, x: number, name: string): Compared[] {
  const estimate = measure.of(side);
  if (!estimate) return [];
  const { value, interval } = shown(measure, estimate);
  return [{ name, x, y: value, interval, doubts: doubtsOn(side.results, measure.doubt, measure.transmitter) }];
}

function decayFigures(sides: Drawn[]): Figure[] {
  const names = [...new Set(sides.flatMap(({ results }) => results.transmitters.map(({ name }) => name)))];
  const beside = ({ order }: Drawn): number => (0.6 * (order - (sides.length - 1) / 2)) / sides.length;
  const overFrequency = (side: Drawn): Compared[] => {
    const [parts, whole] = [bandsOf(side.results), side.results.band];
    return (parts.length > 0 ? parts : whole && whole.startHz > 0 ? [whole] : []).flatMap((band) => {
      const measure = parts.length > 0 ? decayInBand(bandName(band)) : DECAY_TIME;
      return pointOf(measure, side, (band.startHz + band.stopHz) / 2e9, bandName(band));
    });
  };
  const hasBands = new Set(sides.flatMap(overFrequency).map(({ name }) => name)).size > 1;
  const common = { note: INTERVALS, y: DECAY_AXIS };
  return [
    {
      ...{ id: 'decay-time', title: 'Decay time', ...common },
      x: { label: 'Result', names: sides.map(({ name }) => name) },
      ...estimates(sides, (side) => pointOf(DECAY_TIME, side, side.order, side.name)),
    },
    {
      ...{ id: 'decay-transmitters', title: 'Decay time by transmitter', ...common },
      x: { label: 'Transmitter', names },
      ...estimates(sides, (side) =>
        names.flatMap((name, i) => pointOf(decayOfTransmitter(name), side, i + beside(side), name)),
      ),
    },
    {
      ...{ id: 'decay-frequency', title: 'Decay time over frequency', ...common },
      x: { label: 'Middle of the band', unit: 'GHz' },
      ...estimates(hasBands ? sides : [], overFrequency),
    },
  ];
}

function modelFigure(sides: Drawn[], endNs: number): Figure {
  const x = [...evenly([0, endNs])];
  const series = sides.flatMap(({ look, results, results: { model } }) => {
    if (model?.gainDbPerNs === undefined) return [];
    const slopes = model.slopes ?? [{ gainDbPerNs: model.gainDbPerNs, reverberationNs: model.reverberationNs }];
    const powerAt = (ns: number): number =>
      slopes.reduce((sum, slope) => sum + dbToPower(slope.gainDbPerNs) * Math.exp(-ns / slope.reverberationNs), 0);
    return { ...look, name: look.name + markOn(results, 'model'), width: 1.6, x, y: x.map(powerAt).map(powerToDb) };
  });
  const axes = {
    x: { label: 'Delay', unit: 'ns', range: roundRange([0, endNs]) },
    y: { label: 'Diffuse power per ns', unit: 'dB' },
  };
  const codes = sides.flatMap(({ results }) => doubtsOn(results, 'model'));
  return withCodes<Figure>({ id: 'room-model', title: 'Room model', ...axes, series }, codes);
}

/** The mean of some transmitters' profiles, each over its own peak and from its own direct path. */
function meanProfile({ results, curves, look }: Drawn, isWanted: (name: string) => boolean, endNs: number): Series[] {
  const links = results.transmitters.flatMap(({ name, directDelayNs }, i) => {
    const power = curves[i]?.measured ?? curves[i]?.enhancedModel;
    if (!power || !curves[i] || !isWanted(name)) return [];
    const peak = power.reduce((most, each) => (each > most ? each : most), 0);
    return { power, peak, binNs: curves[i].binNs, directBin: Math.round(directDelayNs / curves[i].binNs) };
  });
  if (links.length === 0) return [];
  const stepNs = links[0].binNs * Math.ceil(endNs / links[0].binNs / PROFILE_POINTS);
  const x = Array.from({ length: Math.floor(endNs / stepNs) + 1 }, (_, i) => i * stepNs);
  const powerAt = (ns: number): number =>
    mean(
      links.map(({ power, peak, binNs, directBin }) => {
        const [start, count] = [directBin + Math.round(ns / binNs), Math.max(1, Math.round(stepNs / binNs))];
        return start < 0 ? NaN : mean(power.subarray(start, start + count)) / peak;
      }),
    );
  return [{ ...look, width: 1.1, x, y: x.map(powerAt).map(powerToDb), setsFloor: true }];
}

function profileFigures(sides: Drawn[], endNs: number): Figure[] {
  const figure = (id: string, title: string, note: string, isWanted: (name: string) => boolean): Figure => ({
    ...{ id, title, note, view: [0, endNs] },
    x: { label: 'Delay after the direct path', unit: 'ns', range: [0, endNs] },
    y: { label: 'Power over the peak', unit: 'dB' },
    series: sides.flatMap((side) => meanProfile(side, isWanted, endNs)),
  });
  const note = "The mean of the transmitters' profiles, each over its own peak.";
  const own = sharedNames(sides).slice(0, PROFILE_FIGURES);
  return [
    figure('profiles', 'Power delay profile', note, () => true),
    ...own.map((name) => figure(`${name}-profiles`, `Power delay profile, ${name}`, '', (each) => each === name)),
  ];
}

function distanceFigures(sides: Drawn[]): Figure[] {
  type OfLink = (link: TransmitterResult, toPerNsDb: number) => Pick<EstimatePoint, 'y' | 'interval'>;
  const figure = (id: string, label: string, unit: string, doubt: Quantity, of: OfLink, note?: string): Figure => ({
    ...{ id: `${id}-distance`, title: `${label} against distance`, note, x: DISTANCE, y: { label, unit } },
    ...estimates(sides, (side) => {
      const points = side.results.transmitters.map((link, i) => ({
        name: link.name,
        x: link.distanceM ?? NaN,
        ...of(link, perNsDb(side, i)),
        doubts: [doubt, 'distance' as const].flatMap((each) => doubtsOn(side.results, each, link.name)),
      }));
      return points.filter(({ x, y }) => Number.isFinite(x + y));
    }),
  });
  const level: OfLink = ({ diffuse }, db) => ({
    y: (diffuse?.levelDb ?? NaN) + db,
    interval: diffuse?.levelCi95 && [diffuse.levelCi95[0] + db, diffuse.levelCi95[1] + db],
  });
  return [
    figure('level', 'Diffuse level per ns', 'dB', 'level', level, INTERVALS),
    figure('share', 'Diffuse share', '%', 'share', (link) => ({ y: sharePercentOf(link) })),
    figure('spread', 'RMS delay spread', 'ns', 'spread', (link) => ({ y: link.rmsDelaySpreadNs })),
    figure('path-loss', 'Path loss', 'dB', 'pathLoss', (link) => ({ y: link.pathLossDb })),
  ];
}

/** The results laid over each other. */
export function comparisonFigures(all: Side[]): Figure[] {
  const sides = all.map((side, order): Drawn => {
    const dash = [undefined, ...DASHES][Math.floor(order / COLOURS.length) % (DASHES.length + 1)];
    return { ...side, order, look: { name: side.name, colour: COLOURS[order % COLOURS.length], dash } };
  });
  const reachesNs = sides.map(({ results: { model }, curves }) => {
    const recordNs = curves[0] ? curves[0].binNs * curves[0].tones.count : Infinity;
    return Math.min(recordNs, model ? SHOWN_DECAYS * model.reverberationNs : Infinity);
  });
  const [, endNs] = roundRange([0, Math.max(0, ...reachesNs.filter(Number.isFinite))]);
  const [profile, ...ownProfiles] = profileFigures(sides, endNs);
  const figures = [
    ...decayFigures(sides),
    profile,
    modelFigure(sides, endNs),
    ...distanceFigures(sides),
    ...ownProfiles,
  ];
  return figures.filter(({ series }) => series.length > 0);
}
