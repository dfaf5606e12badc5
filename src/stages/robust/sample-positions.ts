import { identityOf, randomKeyOf } from '../../data/campaign/parts.js';
import { clamp } from '../../dsp/clamp.js';
import { addPower, meanPower, scaled, type ComplexArray } from '../../dsp/complex.js';
import { dft } from '../../dsp/dft.js';
import { firstRayNs } from '../../dsp/first-ray.js';
import { anyBuffer, recycle } from '../../dsp/spare-buffers.js';
import { mean, sum } from '../../dsp/statistics.js';
import { hannTaper } from '../../dsp/taper.js';
import type { PartState } from '../../graph/stage.js';
import { SetupError } from '../../input/errors.js';
import type { PositionSample } from '../../channel/records.js';
import { defineStage } from '../define.js';
import type { Impulse } from '../records.js';

const MOST_VALUES = 2 ** 19;
const FEWEST_POSITIONS = 16;
const MOST_POSITIONS = 256;
/** So many times as many are kept at first, since some of the positions will be rejected. */
const SPARE = 2;

/** With all positions kept, these hold a transmitter's memory to about 300 MB. */
const [LARGEST_GRID, LARGEST_GRID_VALUES] = [2500, 2 ** 21];

interface Candidate {
  name: string;
  key: number;
  power: Float64Array;
  sweep: ComplexArray;
}

interface Kept {
  /** No position whose random key is this or more was kept. */
  keyLimit: number;
  candidates: Candidate[];
  firstRaysNs: number[];
  /** Summed over the same positions. */
  insideNs: number;
  seen: number;
  isBaseband: boolean;
  keepsAll?: boolean;
}

function roomFor(bins: number): number {
  return clamp(Math.floor(MOST_VALUES / bins), FEWEST_POSITIONS, MOST_POSITIONS);
}

export function largestGrid(points: number): number {
  return Math.min(LARGEST_GRID, Math.floor(LARGEST_GRID_VALUES / points));
}

function refuseGrid(transmitter: string, positions: number, points: number): never {
  const narrower =
    positions <= LARGEST_GRID
      ? ` keep ${Math.floor(LARGEST_GRID_VALUES / positions)} points with "band" under sweeps:,`
      : '';
  throw new SetupError(
    `${transmitter} has ${positions} positions, and the largest grid for paths is ${largestGrid(points)} positions of ${points} points. ` +
      `Put blocks of the grid into folders of their own, which {transmitter} then names,${narrower} or use the robust pipeline.`,
  );
}

/** Those with the lowest keys, as many as there is room for, in their order: reservoir sampling. */
function drawn(candidates: Candidate[]): Candidate[] {
  const room = roomFor(candidates.at(0)?.power.length ?? 1);
  const lowest = new Set(candidates.toSorted((a, b) => a.key - b.key).slice(0, room));
  return candidates.filter((candidate) => lowest.has(candidate));
}

/** The sweep that an impulse response was made from: the given one if their powers agree, or else by transforming back. */
function sweepOf(impulse: Impulse, given?: ComplexArray): ComplexArray {
  if (given && Math.abs(meanPower(given) / impulse.pathGain - 1) < 1e-12) return given;
  const tapered = dft(impulse);
  if (impulse.taper === 'none') return tapered;
  return scaled(
    tapered,
    hannTaper(tapered.re.length).map((weight) => 1 / weight),
  );
}

/** Its copies share one buffer, so that recycling the sweep frees them all. */
function candidateOf(name: string, key: number, impulse: Impulse, { re, im }: ComplexArray): Candidate {
  const { length } = re;
  const buffer = anyBuffer(16 * length + 8 * impulse.re.length);
  const sweep = { re: new Float64Array(buffer, 0, length), im: new Float64Array(buffer, 8 * length, length) };
  sweep.re.set(re);
  sweep.im.set(im);
  return {
    name,
    key,
    sweep,
    power: addPower(new Float64Array(buffer, 16 * length, impulse.re.length).fill(0), impulse),
  };
}

export const samplePositions = defineStage({
  name: 'sample-positions',
  summary: 'Keeps the sweeps and profiles of single positions for the stages that need more than their mean.',
  description:
    'It keeps up to 256 positions, fewer for sweeps of more than 2,048 points but at least 16. From more, it keeps ' +
    'a random choice that is the same in every run. It also notes the mean delay of the earliest ray. Wire it to ' +
    'the inputs of `average`, so that both leave out the same positions. `sweep`, the input of the measured ' +
    '`ifft`, spares it a transform.',
  inputs: {
    measured: { type: 'impulse' },
    traced: { type: 'impulse', optional: true },
    rays: { type: 'rays', optional: true },
    sweep: { type: 'sweep', optional: true },
  },
  output: 'position-sample',
  options: {
    all: {
      type: 'either',
      of: [{ type: 'boolean' }, { type: 'choice', of: ['if-room'] }],
      default: false,
      summary:
        'Keeps every position, for `find-paths`. It refuses more than 2,500, or more than 2,097,152 points in all; `if-room` then keeps a choice.',
    },
  },
  keepsNoArrays: true,
  release: ({ sweeps }: PositionSample) => sweeps.forEach(recycle),

  reduce({ all }, { transmitter }) {
    const { part } = transmitter;
    const kept: Kept = { keyLimit: Infinity, candidates: [], firstRaysNs: [], insideNs: 0, seen: 0, isBaseband: false };
    let points = 1;
    const isTooLarge = (): boolean => all === true && (part?.paired ?? kept.seen) > largestGrid(points);
    return {
      add({ measured, rays, sweep }, { index, name }) {
        kept.seen++;
        kept.isBaseband ||= sweep?.isBaseband ?? false;
        points = measured.re.length;
        // The rest are only counted, for the refusal.
        if (isTooLarge()) return;
        kept.keepsAll = Boolean(all) && (part?.paired ?? 0) <= largestGrid(points);
        const room = kept.keepsAll ? Infinity : roomFor(measured.re.length);
        // A part cannot see the others' keys, so it keeps those that are likely to be drawn.
        if (part) kept.keyLimit = (SPARE * room) / part.paired;
        const key = randomKeyOf(part ? identityOf(part.positions[index]) : `${name} ${index}`);
        if (key < kept.keyLimit) kept.candidates.push(candidateOf(name, key, measured, sweepOf(measured, sweep)));
        if (kept.candidates.length > SPARE * room) kept.candidates = drawn(kept.candidates);
        const delayNs = rays && firstRayNs(rays);
        if (delayNs !== undefined) kept.firstRaysNs.push(delayNs);
        kept.insideNs += rays?.firstInsideNs ?? 0;
      },
      finish: () => (isTooLarge() ? refuseGrid(transmitter.name, part?.paired ?? kept.seen, points) : kept),
    };
  },

  merge(parts: PartState<Kept>[]) {
    // A part that watching has kept from a time of fewer positions has a higher limit.
    const keyLimit = Math.min(...parts.map(({ state }) => state.keyLimit));
    const candidates = parts.flatMap(({ state }) => state.candidates.filter(({ key }) => key < keyLimit));
    const sample = parts.some(({ state }) => state.keepsAll === false) ? drawn(candidates) : candidates;
    const delaysNs = parts.flatMap(({ state }) => state.firstRaysNs);
    return {
      powers: sample.map(({ power }) => power),
      sweeps: sample.map(({ sweep }) => sweep),
      names: sample.map(({ name }) => name),
      isWhole: sample.length === sum(parts.map(({ state }) => state.seen)),
      isBaseband: parts.some(({ state }) => state.isBaseband),
      ...(delaysNs.length > 0 && {
        firstRayNs: mean(delaysNs),
        earliestRayNs: delaysNs.reduce((a, b) => Math.min(a, b)),
        firstInsideNs: sum(parts.map(({ state }) => state.insideNs)) / delaysNs.length,
      }),
    };
  },
});
