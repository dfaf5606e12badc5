import { sum } from '../../dsp/statistics.js';
import { powerToDb } from '../../dsp/units.js';
import type { Vector } from '../../dsp/vector.js';
import type { TracedTransmitter, Tracing } from '../../results/tracing.js';
import { boxAround } from '../../dsp/geometry/box.js';
import { describeInteractions, type PathSet, type Path } from '../path-set.js';
import { outlineOf } from '../outline.js';
import type { TraceSetup } from './survey.js';

/** What is kept of some of a transmitter's links. Plain data. */
export interface Tally {
  paths: number;
  power: number;
  diffractedPower: number;
  /** The positions that no path reaches. */
  unreached: string[];
  strongest?: TracedTransmitter['strongest'];
}

const STRONGEST_PATHS = 8;
const SHOWN_POSITIONS = 200;

const powerOf = ({ re, im }: Path): number => re * re + im * im;
const toMillimetre = (metres: number): number => Math.round(1000 * metres) / 1000 + 0;
const rounded = ([x, y, z]: Vector): Vector => [toMillimetre(x), toMillimetre(y), toMillimetre(z)];

export function count(tally: Tally, position: string, link: PathSet): void {
  tally.paths += link.paths.length;
  for (const path of link.paths) {
    tally.power += powerOf(path);
    if (path.candidate.some(({ kind }) => kind === 'edge')) tally.diffractedPower += powerOf(path);
  }
  if (link.paths.length === 0) tally.unreached.push(position);
  else if (!tally.strongest) {
    const strongest = link.paths.toSorted((a, b) => powerOf(b) - powerOf(a)).slice(0, STRONGEST_PATHS);
    const paths = strongest.map((path) => ({
      delayNs: path.delayNs,
      gainDb: powerToDb(powerOf(path)),
      interactions: describeInteractions(path.interactions),
      points: link.pointsOf(path).map(rounded),
    }));
    tally.strongest = { position, paths };
  }
}

/** An even choice of many places, with the outermost, which are the likeliest to be wrong. */
function someOfPlaces(places: Vector[]): Vector[] {
  const stride = Math.ceil(places.length / SHOWN_POSITIONS);
  const { low, high } = boxAround(places);
  const outermost = [low, high].flatMap((end) =>
    end.map((value, axis) => places.findIndex((at) => at[axis] === value)),
  );
  return places.filter((_, i) => i % stride === 0 || outermost.includes(i));
}

export function tracingOf(
  { file, plan, scene, from, positions }: TraceSetup,
  carrierHz: number,
  tallies: Tally[],
): Tracing {
  const total = (key: 'paths' | 'power' | 'diffractedPower'): number => sum(tallies.map((tally) => tally[key]));
  const transmitter: TracedTransmitter = {
    name: from.name,
    at: rounded(from.at),
    positions: someOfPlaces(positions.map(({ at }) => at)).map(rounded),
    meanPaths: total('paths') / positions.length,
    diffractedShare: total('power') > 0 ? total('diffractedPower') / total('power') : 0,
    strongest: tallies.find(({ strongest }) => strongest)?.strongest ?? { position: positions[0].name, paths: [] },
  };
  return { file, facets: plan.facets.length, carrierHz, outline: outlineOf(scene), transmitters: [transmitter] };
}
