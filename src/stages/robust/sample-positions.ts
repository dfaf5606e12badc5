import { identityOf, lotOf } from '../../campaign/parts.js';
import { copyOf, meanPower, powerOf, scaled, type ComplexArray } from '../../dsp/complex.js';
import { dft } from '../../dsp/dft.js';
import { firstRayNs } from '../../dsp/first-ray.js';
import { mean } from '../../dsp/statistics.js';
import { hannTaper } from '../../dsp/taper.js';
import type { PartState } from '../../graph/stage.js';
import { defineStage } from '../define.js';
import type { Impulse } from '../records.js';

const MOST_VALUES = 2 ** 19;
const FEWEST_POSITIONS = 16;
const MOST_POSITIONS = 256;
/** So many times as many are kept at first, since some of the positions will be rejected. */
const SPARE = 2;

interface Candidate {
  name: string;
  lot: number;
  power: Float64Array;
  sweep: ComplexArray;
}

interface Kept {
  /** No position whose lot is this or more was kept. */
  bar: number;
  candidates: Candidate[];
  firstRaysNs: number[];
}

function roomFor(bins: number): number {
  return Math.max(FEWEST_POSITIONS, Math.min(MOST_POSITIONS, Math.floor(MOST_VALUES / bins)));
}

/** Those with the lowest lots, as many as there is room for, in their order. */
function drawn(candidates: Candidate[]): Candidate[] {
  const room = roomFor(candidates.at(0)?.power.length ?? 1);
  const lowest = new Set(candidates.toSorted((a, b) => a.lot - b.lot).slice(0, room));
  return candidates.filter((candidate) => lowest.has(candidate));
}

/** The sweep that an impulse response was made from: the given one if their powers agree, or else by transforming back. */
function sweepOf(impulse: Impulse, given?: ComplexArray): ComplexArray {
  if (given && Math.abs(meanPower(given) / impulse.pathGain - 1) < 1e-12) return copyOf(given);
  const tapered = dft(impulse);
  if (impulse.taper === 'none') return tapered;
  return scaled(
    tapered,
    hannTaper(tapered.re.length).map((weight) => 1 / weight),
  );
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
  worksInParts: true,

  reduce(_, { transmitter: { part } }) {
    const kept: Kept = { bar: Infinity, candidates: [], firstRaysNs: [] };
    return {
      add({ measured, rays, sweep }, { index, name }) {
        const room = roomFor(measured.re.length);
        // A part cannot see the others' lots, so it keeps those that are likely to be drawn.
        if (part) kept.bar = (SPARE * room) / part.paired;
        const lot = lotOf(part ? identityOf(part.positions[index]) : `${name} ${index}`);
        if (lot < kept.bar)
          kept.candidates.push({ name, lot, power: powerOf(measured), sweep: sweepOf(measured, sweep) });
        if (kept.candidates.length > SPARE * room) kept.candidates = drawn(kept.candidates);
        const delayNs = rays && firstRayNs(rays);
        if (delayNs !== undefined) kept.firstRaysNs.push(delayNs);
      },
      finish: () => kept,
    };
  },

  merge(parts: PartState<Kept>[]) {
    // A part that watching has kept from a time of fewer positions has a higher bar.
    const bar = Math.min(...parts.map(({ state }) => state.bar));
    const sample = drawn(parts.flatMap(({ state }) => state.candidates.filter(({ lot }) => lot < bar)));
    const delaysNs = parts.flatMap(({ state }) => state.firstRaysNs);
    return {
      powers: sample.map(({ power }) => power),
      sweeps: sample.map(({ sweep }) => sweep),
      names: sample.map(({ name }) => name),
      ...(delaysNs.length > 0 && {
        firstRayNs: mean(delaysNs),
        earliestRayNs: delaysNs.reduce((a, b) => Math.min(a, b)),
      }),
    };
  },
});
