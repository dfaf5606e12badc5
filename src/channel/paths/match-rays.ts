// Pairs measured paths with traced ones. A cable and the antennas' gains shift all paths alike, so errors count from
// the direct path, which no wall can move.
import { argMax, median } from '../../dsp/statistics.js';
import { distance } from '../../dsp/vector.js';
import { beamOverlap, SAME_BEAM, type Aperture } from './aperture.js';
import type { Track, Tracks } from './track-rays.js';
import type { WaveErrors } from './uncertainty.js';
import { strengthOf, type Wave } from './wave.js';

/** The errors expected of a tracer: in length (metres), direction (cosines), and power (nepers, 4 dB). */
const [LENGTH_ERROR_M, COSINE_ERROR, LEVEL_ERROR] = [0.15, 0.06, 0.9];
/** The most that the squares of the three, each over its expected size, may add up to. */
const GATE = 14;
/** The offset is tried from the pairs among so many of the strongest paths, and judged by so many. */
const [ANCHORS, JUDGES] = [5, 30];
/** A traced path is missed by the measurement only if it is this many times the weakest that could be found. */
const SURELY_SEEN = 4;

export interface RayMatch {
  /** Measured less traced delay, and measured over traced power, of what all paths share. */
  offset: number;
  gain: number;
  /** Where the offset comes from: the user, the direct path, or the median of all pairs. */
  anchor: 'given' | 'direct' | 'median';
  /** Indexes of a wave and its track. */
  pairs: [number, number][];
  /** Waves that no ray explains, and tracks that the measurement rules out. */
  lacking: number[];
  invented: number[];
}

export interface Measured {
  aperture: Aperture;
  waves: readonly Wave[];
  errors: readonly WaveErrors[];
  /** The least power that a path needs to be found there. Infinite where none was looked for. */
  detectable: (track: Track) => number;
}

function pairsAt(
  { aperture, waves, errors }: Measured,
  tracks: readonly Track[],
  offset: number,
  gain: number,
): { pair: [number, number]; cost: number }[] {
  const lengthError = LENGTH_ERROR_M / aperture.metresPerBin;
  const candidates: { pair: [number, number]; cost: number }[] = [];
  for (const [w, wave] of waves.entries()) {
    const delayVariance = lengthError ** 2 + errors[w].delay ** 2;
    const cosineVariance = COSINE_ERROR ** 2 + Math.max(...errors[w].cosines) ** 2;
    for (let t = 0; t < tracks.length; t++) {
      const late = (wave.delay - tracks[t].delay - offset) ** 2 / delayVariance;
      if (late > GATE) continue;
      const aside = distance(wave.cosines, tracks[t].cosines) ** 2 / cosineVariance;
      // A path may be there at a quite wrong level, so the level only decides between rivals.
      const louder = Math.log1p((Math.log(strengthOf(wave) / tracks[t].power / gain) / LEVEL_ERROR) ** 2);
      const cost = late + aside + 2 * louder;
      if (cost < GATE) candidates.push({ pair: [w, t], cost });
    }
  }
  const [waveTaken, trackTaken] = [new Set<number>(), new Set<number>()];
  return candidates
    .sort((a, b) => a.cost - b.cost)
    .filter(({ pair: [w, t] }) => !waveTaken.has(w) && !trackTaken.has(t) && waveTaken.add(w) && trackTaken.add(t));
}

/** `cable` is the offset where the user knows it. Undefined if no path has a partner. */
export function matchRays(measured: Measured, { tracks, floor }: Tracks, cable?: number): RayMatch | undefined {
  const { aperture, waves, detectable } = measured;
  const offsetOf = ([w, t]: [number, number]): number => waves[w].delay - tracks[t].delay;
  const gainOf = ([w, t]: [number, number]): number => strengthOf(waves[w]) / tracks[t].power;
  const anchors = waves
    .slice(0, ANCHORS)
    .flatMap((_, w) => tracks.slice(0, ANCHORS).map((_, t): [number, number] => [w, t]));
  if (anchors.length === 0) return undefined;
  const judges = { ...measured, waves: waves.slice(0, JUDGES) };
  const support = anchors.map((anchor) =>
    pairsAt(judges, tracks.slice(0, 2 * JUDGES), cable ?? offsetOf(anchor), gainOf(anchor)).reduce(
      (total, { pair: [w], cost }) => total + (GATE - cost) * strengthOf(waves[w]) ** 0.25,
      0,
    ),
  );
  const best = anchors[argMax(support)];
  const rough = pairsAt(measured, tracks, cable ?? offsetOf(best), gainOf(best)).map(({ pair }) => pair);
  if (rough.length === 0) return undefined;

  // Behind an obstacle the direct path is late and weak, so it counts only if it is among the strongest of both.
  const earliest = argMax(tracks.map(({ delay }) => -delay));
  const direct = rough.find(([w, t]) => t === earliest && w < ANCHORS && t < ANCHORS);
  const offset = cable ?? (direct ? offsetOf(direct) : median(rough.map(offsetOf)));
  const gain = direct ? gainOf(direct) : median(rough.map(gainOf));
  const pairs = pairsAt(measured, tracks, offset, gain).map(({ pair }) => pair);

  const isBlended = (track: Track): boolean =>
    waves.some(
      (wave) =>
        Math.abs(wave.delay - track.delay) < 1 &&
        SURELY_SEEN * strengthOf(wave) > track.power &&
        beamOverlap(aperture, wave.cosines, track.cosines) > SAME_BEAM,
    );
  const isRuledOut = ({ delay, cosines, power }: Track): boolean => {
    const moved = { delay: delay + offset, cosines, power: power * gain };
    return moved.power > SURELY_SEEN * detectable(moved) && !isBlended(moved);
  };
  return {
    offset,
    gain,
    anchor: cable !== undefined ? 'given' : direct ? 'direct' : 'median',
    pairs: pairs.sort(([a], [b]) => a - b),
    lacking: [...waves.keys()].filter(
      (w) => !pairs.some(([own]) => own === w) && strengthOf(waves[w]) > 2 * floor * gain,
    ),
    invented: [...tracks.keys()].filter((t) => !pairs.some(([, own]) => own === t) && isRuledOut(tracks[t])),
  };
}
