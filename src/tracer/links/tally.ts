import { powerOf } from '../../dsp/complex.js';
import { sum } from '../../dsp/statistics.js';
import { powerToDb } from '../../dsp/units.js';
import type { Vector } from '../../dsp/vector.js';
import type { TracedTransmitter, Tracing } from '../../results/tracing.js';
import { boxAround } from '../../dsp/geometry/box.js';
import { describeInteractions } from '../path-set.js';
import { outlineOf } from '../outline.js';
import type { LinkRays } from './rays.js';
import type { TraceSetup } from './survey.js';

/** What is kept of some of a transmitter's links. Plain data. */
export interface Tally {
  paths: number;
  power: number;
  diffractedPower: number;
  /** Of the paths without an edge, by their number of reflections. */
  powerByOrder: number[];
  /** The positions that no path reaches. */
  unreached: string[];
  strongest?: TracedTransmitter['strongest'];
}

const STRONGEST_PATHS = 8;
/** Of the power from one order of reflection to the next: that between two metal walls. */
const SLOWEST_FALL = 0.85;
const SHOWN_POSITIONS = 200;

const toMillimetre = (metres: number): number => Math.round(1000 * metres) / 1000 + 0;
const rounded = ([x, y, z]: Vector): Vector => [toMillimetre(x), toMillimetre(y), toMillimetre(z)];

export function count(tally: Tally, position: string, { set, paths, rays }: LinkRays): void {
  const powers = powerOf(rays);
  tally.paths += paths.length;
  for (const [i, { candidate }] of paths.entries()) {
    tally.power += powers[i];
    if (candidate.edges.length > 0) tally.diffractedPower += powers[i];
    else {
      while (tally.powerByOrder.length <= candidate.before.length) tally.powerByOrder.push(0);
      tally.powerByOrder[candidate.before.length] += powers[i];
    }
  }
  if (paths.length === 0) tally.unreached.push(position);
  else if (!tally.strongest) {
    const strongest = [...paths.keys()].sort((a, b) => powers[b] - powers[a]).slice(0, STRONGEST_PATHS);
    const described = strongest.map((i) => ({
      delayNs: rays.delaysNs[i],
      gainDb: powerToDb(powers[i]),
      interactions: describeInteractions(paths[i].interactions),
      points: set.pointsOf(paths[i]).map(rounded),
    }));
    tally.strongest = { position, paths: described };
  }
}

/** The power of further reflections over that of the traced ones, if it goes on falling as it does over the last two orders. */
export function untracedShare(tallies: Tally[], reflections: number): number {
  const [before, last] = [reflections - 1, reflections].map((order) =>
    sum(tallies.map(({ powerByOrder }) => powerByOrder[order] ?? 0)),
  );
  const fall = Math.min(SLOWEST_FALL, last / before);
  return (last * fall) / (1 - fall) / sum(tallies.map(({ power }) => power)) || 0;
}

/** An even choice of many places, with the outermost, which are the likeliest to be wrong. */
function someOfPlaces<Placed extends { at: Vector }>(all: Placed[]): Placed[] {
  const places = all.map(({ at }) => at);
  const stride = Math.ceil(places.length / SHOWN_POSITIONS);
  const { low, high } = boxAround(places);
  const outermost = [low, high].flatMap((end) =>
    end.map((value, axis) => places.findIndex((at) => at[axis] === value)),
  );
  return all.filter((_, i) => i % stride === 0 || outermost.includes(i));
}

export function tracingOf(
  { file, plan, scene, from, positions }: TraceSetup,
  carrierHz: number,
  tallies: Tally[],
): Tracing {
  const total = (key: 'paths' | 'power' | 'diffractedPower'): number => sum(tallies.map((tally) => tally[key]));
  const shown = someOfPlaces(positions);
  const transmitter: TracedTransmitter = {
    name: from.name,
    at: rounded(from.at),
    positions: shown.map(({ at }) => rounded(at)),
    positionNames: shown.map(({ name }) => name),
    meanPaths: total('paths') / positions.length,
    diffractedShare: total('power') > 0 ? total('diffractedPower') / total('power') : 0,
    strongest: tallies.find(({ strongest }) => strongest)?.strongest ?? { position: positions[0].name, paths: [] },
  };
  return { file, facets: plan.facets.length, carrierHz, outline: outlineOf(scene), transmitters: [transmitter] };
}
