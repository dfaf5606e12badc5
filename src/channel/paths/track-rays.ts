// Ray tables give no directions, and no promise that a path keeps its row from one position to the next. But a path's
// delay changes over the positions as -u.r / c, so a direction is right if it finds a ray of that strength at them all.
import { bisectLeft } from 'd3-array';
import { powerOf } from '../../dsp/complex.js';
import type { Rays } from '../../dsp/ray-sum.js';
import { sum } from '../../dsp/statistics.js';
import { distance, dot, minus, norm, plus, times, type Vector } from '../../dsp/vector.js';
import { choleskySolver } from '../../dsp/cholesky.js';
import { within, type Aperture } from './aperture.js';
import { freeCurvature, lagAt } from './wave.js';

const MOST_RAYS = 256;
/** Over a small array a ray keeps its power within this many nepers (3 dB). */
const LEVEL_GATE = 0.7;
/** A ray is where a direction predicts it within this part of the array's radius. */
const DELAY_GATE = 0.08;
const [MOST_CANDIDATES, MOST_WITNESSES] = [4, 16];

/** The strongest rays of one position, in order of delay. */
export interface StrongRays {
  delaysNs: Float64Array;
  powers: Float64Array;
  /** No ray that was left out is stronger. */
  floor: number;
}

/** A traced path at the array's centre. */
export interface Track {
  delay: number;
  cosines: Vector;
  power: number;
}

export interface Tracks {
  /** The strongest first. */
  tracks: Track[];
  /** The part of the rays' power whose delays follow the coordinates. */
  followed: number;
  floor: number;
}

/** The largest value that is not among the `most` largest; 0 if there is none. */
function cutOff(values: Float64Array, most: number): number {
  return values.length > most ? values.toSorted()[values.length - most - 1] : 0;
}

export function strongRays({ delaysNs, re, im }: Rays): StrongRays {
  const powers = powerOf({ re, im });
  const above = (floor: number): number[] => {
    const found = [];
    for (let i = 0; i < powers.length; i++) if (powers[i] > floor) found.push(i);
    return found;
  };
  const pick = (values: Float64Array, rays: number[]): Float64Array => new Float64Array(rays.map((i) => values[i]));
  // Sorting thousands of rays is slow, so every eighth tells first which of them may be among the strongest.
  const eighths = new Float64Array(powers.length >> 3).map((_, i) => powers[8 * i]);
  const likely = above(cutOff(eighths, MOST_RAYS / 5));
  const floor = cutOff(likely.length > MOST_RAYS ? pick(powers, likely) : powers, MOST_RAYS);
  const kept = above(floor).sort((a, b) => delaysNs[a] - delaysNs[b]);
  return { delaysNs: pick(delaysNs, kept), powers: pick(powers, kept), floor };
}

interface Witness {
  /** From the position whose rays are being followed. */
  offset: Vector;
  delays: Float64Array;
  levels: Float64Array;
  isTaken: Uint8Array;
}

/** The free rays of about this level within `gate` of a delay. */
function raysNear({ delays, levels, isTaken }: Witness, delay: number, gate: number, level: number): number[] {
  const found = [];
  for (let i = bisectLeft(delays, delay - gate); i < delays.length && delays[i] <= delay + gate; i++) {
    if (!isTaken[i] && Math.abs(levels[i] - level) < LEVEL_GATE) found.push(i);
  }
  return found;
}

/** Positions spread over the array: each is the farthest from those before it. */
function spreadOut(offsets: readonly Vector[], candidates: number[], count: number): number[] {
  const chosen = [candidates[0]];
  const gaps = candidates.map(() => Infinity);
  while (chosen.length < Math.min(count, candidates.length)) {
    const last = offsets[chosen[chosen.length - 1]];
    candidates.forEach((p, i) => (gaps[i] = Math.min(gaps[i], distance(offsets[p], last))));
    chosen.push(candidates[gaps.indexOf(Math.max(...gaps))]);
  }
  return chosen;
}

/** As many witnesses as the array has dimensions, each the farthest from the span of those before it. */
function basisOf(witnesses: readonly Witness[], dimensions: number): Witness[] {
  let rest = witnesses.map(({ offset }) => offset);
  return Array.from({ length: dimensions }, () => {
    const lengths = rest.map(norm);
    const best = lengths.indexOf(Math.max(...lengths));
    const along = times(rest[best], 1 / (lengths[best] || 1));
    rest = rest.map((offset) => plus(offset, along, -dot(offset, along)));
    return witnesses[best];
  });
}

/** The cosines that fit some sightings of a ray by least squares. */
function cosinesFrom(sightings: { offset: Vector; lag: number }[], curvature: number, dimensions: number): Vector {
  const normal = new Float64Array(9).map((_, i) =>
    sightings.reduce((total, { offset }) => total + offset[i % 3] * offset[Math.floor(i / 3)], i % 4 === 0 ? 1e-9 : 0),
  );
  for (let i = 0; i < 9; i++) if (Math.max(i % 3, Math.floor(i / 3)) >= dimensions) normal[i] = Number(i % 4 === 0);
  // The distance from a source at 1 / k makes u.r linear in what is known.
  const right = sightings.reduce<Vector>(
    (total, { offset, lag }) => plus(total, offset, (curvature * (dot(offset, offset) - lag * lag)) / 2 - lag),
    [0, 0, 0],
  );
  const [x, y, z] = choleskySolver(normal, 3)(within(right, dimensions));
  return [x, y, z];
}

/** `rays` are in the order of the given positions; those of some may be missing. */
export function trackRays(aperture: Aperture, rays: readonly (StrongRays | undefined)[], binNs: number): Tracks {
  const { offsets, order, dimensions } = aperture;
  const known = order
    .slice(0, aperture.zoom[Math.min(1, aperture.zoom.length - 1)])
    .flatMap((given, p) => (rays[given] ? p : []));
  if (known.length < dimensions + 2) return { tracks: [], followed: 0, floor: Infinity };
  const chosen = spreadOut(offsets, known, MOST_WITNESSES + 1);
  const lists = chosen.flatMap((p) => rays[order[p]] ?? []);
  const [home, ...witnesses] = lists.map(({ delaysNs, powers }, i) => ({
    offset: minus(offsets[chosen[i]], offsets[chosen[0]]),
    delays: delaysNs.map((delayNs) => delayNs / binNs),
    levels: powers.map(Math.log),
    isTaken: new Uint8Array(powers.length),
  }));
  const basis = basisOf(witnesses, dimensions);
  const radius = Math.max(...witnesses.map(({ offset }) => norm(offset)));
  const gate = DELAY_GATE * radius;

  const tracks: Track[] = [];
  for (const ray of [...home.levels.keys()].sort((a, b) => home.levels[b] - home.levels[a])) {
    const [delay, level] = [home.delays[ray], home.levels[ray]];
    const curvature = freeCurvature(delay, radius);
    const guesses = basis.reduce<{ offset: Vector; lag: number }[][]>(
      (sofar, witness) =>
        raysNear(witness, delay, norm(witness.offset) + gate, level)
          .sort((a, b) => Math.abs(witness.levels[a] - level) - Math.abs(witness.levels[b] - level))
          .slice(0, MOST_CANDIDATES)
          .flatMap((i) => sofar.map((some) => [...some, { offset: witness.offset, lag: witness.delays[i] - delay }])),
      [[]],
    );
    let best = { cost: witnesses.length / 2, found: [] as { witness: Witness; i: number }[] };
    for (const guess of guesses) {
      const cosines = cosinesFrom(guess, curvature, dimensions);
      if (norm(cosines) > 1 + 2 * DELAY_GATE) continue;
      const tried: typeof best = { cost: 0, found: [] };
      for (const witness of witnesses) {
        const predicted = delay + lagAt({ cosines, curvature }, witness.offset);
        const missOf = (i: number): number => Math.abs(witness.delays[i] - predicted) / gate;
        const i = raysNear(witness, predicted, gate, level)
          .sort((a, b) => missOf(a) - missOf(b))
          .at(0);
        tried.cost += i === undefined ? 1 : missOf(i);
        if (i !== undefined) tried.found.push({ witness, i });
        if (tried.cost >= best.cost) break;
      }
      if (tried.cost < best.cost) best = tried;
    }
    if (best.found.length === 0) continue;
    for (const { witness, i } of best.found) witness.isTaken[i] = 1;
    const sightings = best.found.map(({ witness, i }) => ({ offset: witness.offset, lag: witness.delays[i] - delay }));
    const atHome = cosinesFrom(sightings, curvature, dimensions);
    const toCentre = times(offsets[chosen[0]], -1);
    const lag = lagAt({ cosines: atHome, curvature }, toCentre);
    const cosines = within(times(plus(atHome, toCentre, -curvature), 1 / (1 + curvature * lag)), dimensions);
    tracks.push({
      delay: delay + lag,
      cosines: times(cosines, 1 / Math.max(1, norm(cosines))),
      power: Math.exp(level),
    });
  }
  const total = sum(lists[0].powers);
  return { tracks, followed: sum(tracks.map(({ power }) => power)) / (total || 1), floor: lists[0].floor };
}
