// Successive cancellation: take the strongest peak of the beam map that stands clear of the clutter, refine it,
// subtract it, refine its neighbours again, and look once more.
import { argMax } from '../../dsp/statistics.js';
import { beamOverlap, SAME_BEAM } from './aperture.js';
import type { BeamMap } from './beam-map.js';
import type { Clutter } from './clutter.js';
import type { Refiner } from './refine.js';
import { FIT_REACH, type Responses } from './responses.js';
import { strengthOf, type Wave } from './wave.js';

/** A peak between the map's samples can be this much lower there. */
const BETWEEN_SAMPLES = 0.7;
/** Paths within so many bins are fitted again when one of them changes. */
const NEIGHBOURHOOD = 3;
/** Two paths whose shapes correlate more than this, in power, are one. */
const MOST_ALIKE = 0.6;
/** These only bound the time. */
const [MOST_ALIASES, MOST_ITERATIONS] = [6, 12];
/** Keeps a path at the threshold from coming and going. */
const HYSTERESIS = 0.9;
/** From this phase between neighbours, a little under pi, an alias's lobe reaches into view. */
const ALIASING_PHASE = 0.8 * Math.PI;
/** A path has settled when it moves by less than this, in standard errors. */
const SETTLED = 0.3;

/** What an imperfect instrument leaves of a strong path, as parts of its power. It is no new path. */
export interface Residue {
  /** In the path's own beam within `bins` of it, as from antennas that ring. */
  inBeam: number;
  bins: number;
  /** In any beam at its delay, as from drift and errors of the scanner. */
  anywhere: number;
}

export interface SearchState {
  residual: Responses;
  map: BeamMap;
  clutter: Clutter;
  refiner: Refiner;
  /** How many times the clutter a path must be, at a delay. */
  threshold: (delay: number) => number;
  residue: Residue;
  /** Those that have been subtracted. */
  waves: Wave[];
}

function isShadowed({ residual: { aperture }, residue, waves }: SearchState, wave: Wave): boolean {
  const strength = strengthOf(wave);
  return waves.some((other) => {
    const ratio = strength / strengthOf(other);
    const apart = Math.abs(other.delay - wave.delay) + 1e-9;
    const inBeam = residue.inBeam * Math.min(1, (residue.bins / apart) ** 4);
    if (other === wave || ratio > 1 || (apart > 1 && ratio > Math.max(inBeam, residue.anywhere / apart ** 2)))
      return false;
    const overlap = beamOverlap(aperture, wave.cosines, other.cosines);
    const alike = overlap * (Math.sin(Math.PI * apart) / (Math.PI * apart)) ** 2;
    return alike > MOST_ALIKE || ratio < inBeam * overlap || ratio < residue.anywhere / Math.max(1, apart ** 2);
  });
}

function standsClear(state: SearchState, wave: Wave, leniency = 1): boolean {
  const { map, clutter, threshold } = state;
  const isInside = wave.delay >= map.start - 1 && wave.delay <= map.start + map.samples / 2;
  return isInside && strengthOf(wave) > leniency * threshold(wave.delay) * clutter.at(wave) && !isShadowed(state, wave);
}

/** Refines some paths, and then the neighbours of any that moved, until all have settled. */
export function settle(
  { waves, refiner, clutter }: SearchState,
  first: readonly Wave[],
  iterations = MOST_ITERATIONS,
): void {
  let pending = first;
  for (let iteration = 0; iteration < iterations && pending.length > 0; iteration++) {
    const moved = pending.filter((wave) => refiner.revisit(wave, clutter.at(wave)) > SETTLED);
    pending = waves.filter((wave) => moved.some(({ delay }) => Math.abs(delay - wave.delay) < NEIGHBOURHOOD));
  }
}

/** Puts back the paths that no longer stand clear, the weakest first. */
export function prune(state: SearchState): void {
  const { waves, residual } = state;
  for (const wave of waves.toSorted((a, b) => strengthOf(a) - strengthOf(b))) {
    if (standsClear(state, wave, HYSTERESIS)) continue;
    waves.splice(waves.indexOf(wave), 1);
    residual.add(wave, 1);
    settle(
      state,
      waves.filter(({ delay }) => Math.abs(delay - wave.delay) < NEIGHBOURHOOD),
      2,
    );
  }
}

/** The beams to start from: that of the peak, and in a sparse array the other lobes that are nearly as strong. */
function startsAt({ map, residual: { aperture } }: SearchState, sample: number, beam: number): number[] {
  const starts = [beam];
  if (aperture.carrier * aperture.step < ALIASING_PHASE) return starts;
  const powerIn = (b: number): number => map.power[b * map.samples + sample];
  const rivals = [...map.beams.keys()].filter((b) => powerIn(b) > powerIn(beam) / 2);
  const stride = (a: number, b: number): number =>
    Math.hypot(...map.beams[a].map((cosine, axis) => cosine - map.beams[b][axis])) * aperture.carrier * aperture.step;
  for (const rival of rivals.sort((a, b) => powerIn(b) - powerIn(a))) {
    if (starts.length < MOST_ALIASES && starts.every((b) => stride(b, rival) > Math.PI)) starts.push(rival);
  }
  return starts;
}

/** Adds paths to the state until none stands clear, or it holds `most`. The map must be up to date. */
export function search(state: SearchState, most: number): void {
  const { map, clutter, refiner, residual, threshold, waves } = state;
  const { samples, beams, power } = map;
  const isRefused = new Uint8Array(power.length);
  const peaks = new Float64Array(samples);
  const peakBeams = new Int32Array(samples);
  const scannedWith = new Int32Array(samples).fill(waves.length);

  const findPeak = (t: number): void => {
    const delay = map.start + t / 2;
    const [least, parts] = [BETWEEN_SAMPLES * threshold(delay) * clutter.levelAt(delay), clutter.partsAt(delay)];
    peaks[t] = 0;
    for (let b = 0, i = t; b < beams.length; b++, i += samples) {
      if (power[i] <= peaks[t] || power[i] < least * parts[b] || isRefused[i]) continue;
      peaks[t] = power[i];
      peakBeams[t] = b;
    }
  };
  const near = (t: number, reach: number): [number, number] => [
    Math.max(0, t - reach),
    Math.min(samples, t + reach + 1),
  ];
  const rescan = (from: number, to: number): void => {
    map.scan(from, to);
    scannedWith.fill(waves.length, from, to);
    for (let t = from; t < to; t++) findPeak(t);
  };
  const refuse = (t: number, beam: number): void => {
    const [from, to] = near(t, 1);
    const { aperture } = residual;
    for (let b = 0; b < beams.length; b++) {
      const isLikely = power[b * samples + t] > power[beam * samples + t] / 4;
      if (isLikely && beamOverlap(aperture, beams[b], beams[beam], aperture.core) > SAME_BEAM)
        isRefused.fill(1, b * samples + from, b * samples + to);
    }
    for (let each = from; each < to; each++) findPeak(each);
  };

  for (let t = 0; t < samples; t++) findPeak(t);
  for (let tries = 0; waves.length < most && tries < 8 * most;) {
    const t = argMax(peaks);
    if (peaks[t] === 0) return;
    // It may have been a side lobe of a path that is gone by now.
    if (scannedWith[t] !== waves.length) {
      rescan(...near(t, 1));
      continue;
    }
    tries++;
    const delay = map.start + t / 2;
    const inBeam = clutter.levelAt(delay) * clutter.partsAt(delay)[peakBeams[t]];
    const fits = startsAt(state, t, peakBeams[t]).map((b) => refiner.fromPeak(delay, beams[b], inBeam));
    const wave = fits[argMax(fits.map(strengthOf))];
    if (strengthOf(wave) > BETWEEN_SAMPLES * threshold(delay) * inBeam) refiner.zoom(wave, inBeam);
    if (!standsClear(state, wave)) {
      refuse(t, peakBeams[t]);
      continue;
    }
    residual.add(wave, -1);
    const neighbours = waves.filter((other) => Math.abs(other.delay - wave.delay) < NEIGHBOURHOOD);
    waves.push(wave);
    if (neighbours.length > 0) settle(state, [...neighbours, wave], 2);
    rescan(...near(t, FIT_REACH));
  }
}
