// Whether the coordinates can be those of the sweeps. Wrong ones still give paths, so this is all that tells.
import { meanPower } from '../../dsp/complex.js';
import { mean, standardDeviation } from '../../dsp/statistics.js';
import { distance, dot, norm } from '../../dsp/vector.js';
import { choleskySolver } from '../../dsp/cholesky.js';
import type { Extraction, PathRequest } from './extract.js';
import { freeCurvature, strengthOf } from './wave.js';

/** Patterns over the array that an isotropic field gives less than this of a position's power cannot be waves. */
const WEAKEST_MODE = 0.15;
/** Waves leave a few per cent there; positions in the wrong order leave tens. */
const MOST_UNEXPLAINED = 0.09;
/** Only bins this far over the noise are judged, and at most so many. */
const [OVER_NOISE, MOST_BINS] = [30, 32];
/** A first arrival this far over the diffuse field is the direct path, and one wavefront must explain this part of it. */
const [SURE_PEAK, LEAST_COHERENCE] = [20, 0.35];
/** In radians rms from one sweep to the next. */
const LARGEST_JUMP = 0.6;
/** In a room, so many paths are not all within this sine of broadside. */
const [MANY_PATHS, NARROW] = [8, 0.45];
/** A wavefront is too flat with under a quarter of its curvature, if the phase that it lacks is no chance and matters. */
const FLAT = { part: 0.25, errors: 6, radians: 0.2 };

export type Misfit =
  | { symptom: 'no-waves' | 'incoherent'; part: number }
  | { symptom: 'jumps' | 'narrow'; degrees: number }
  | { symptom: 'flat' };

/** The part of the field that changes faster from position to position than waves of this frequency can. */
function unexplainedPart(
  { aperture, arrival }: PathRequest,
  { data, residual }: Extraction,
  profile: Float64Array,
  noise: number,
): number {
  const { core, offsets, carrier } = aperture;
  const correlation = new Float64Array(core * core).map((_, i) => {
    const phase = (carrier + Math.PI) * distance(offsets[i % core], offsets[Math.floor(i / core)]);
    return (phase > 0 ? Math.sin(phase) / phase : 1) + (i % (core + 1) === 0 ? WEAKEST_MODE : 0);
  });
  const solve = choleskySolver(correlation, core);
  const strong = [...profile.keys()].filter((n) => n + residual.start >= arrival && profile[n] > OVER_NOISE * noise);
  const bins = strong.filter((_, i) => i % Math.ceil(strong.length / MOST_BINS) === 0);
  const parts = bins.map((n) => {
    const [re, im] = [data.re, data.im].map((part) =>
      solve(new Float64Array(core).map((_, p) => part[p * residual.length + n])),
    );
    return (WEAKEST_MODE ** 2 * meanPower({ re, im })) / profile[n];
  });
  return parts.length > 0 ? mean(parts) : 0;
}

/**
 * The part of a strong first arrival that one wavefront explains; 1 if there is no such arrival. In a narrow band
 * reflections share its bins, so a path that is well above all of them is taken to explain it.
 */
function directCoherence(
  { aperture, arrival }: PathRequest,
  { waves, residual, clutter, profile }: Extraction,
): number {
  const reach = 1 + aperture.radius;
  const bins = [...profile.keys()].filter((n) => Math.abs(n + residual.start - arrival) < reach);
  const power = bins.reduce((total, n) => total + profile[n] - clutter.level[n], 0);
  const [first = 0, second = 0] = waves.filter(({ delay }) => Math.abs(delay - arrival) < reach).map(strengthOf);
  return power > SURE_PEAK * clutter.levelAt(arrival) && first <= 2 * Math.max(second, power / 10) ? first / power : 1;
}

/** A source is never farther than its delay says, so its wavefront cannot be flatter. */
function isTooFlat({ aperture, arrival, origin }: PathRequest, { waves, errors }: Extraction): boolean {
  const { delay, curvature, cosines } = waves[0];
  const least = freeCurvature(delay - origin, aperture.radius);
  const bulge =
    standardDeviation(aperture.offsets.map((offset) => (dot(offset, offset) - dot(offset, cosines) ** 2) / 2)) ?? 0;
  const lacking = aperture.carrier * bulge * (least - curvature);
  return (
    Math.abs(delay - arrival) < 1 &&
    Math.abs(curvature) < FLAT.part * least &&
    lacking > Math.max(FLAT.radians, FLAT.errors * errors[0].gain)
  );
}

/** `noise` is per bin. Undefined if the coordinates fit. */
export function misfitOf(request: PathRequest, extraction: Extraction, noise: number): Misfit | undefined {
  const { waves, clear, drift, profile } = extraction;
  const part = unexplainedPart(request, extraction, profile, noise);
  if (part > MOST_UNEXPLAINED) return { symptom: 'no-waves', part };

  const jump = Math.sqrt(mean(drift.phases.subarray(1).map((phase, p) => (phase - drift.phases[p]) ** 2)));
  if (jump > LARGEST_JUMP) return { symptom: 'jumps', degrees: (jump * 180) / Math.PI };

  const coherence = directCoherence(request, extraction);
  if (coherence < LEAST_COHERENCE) return { symptom: 'incoherent', part: coherence };

  if (clear > 0 && isTooFlat(request, extraction)) return { symptom: 'flat' };
  const widest = Math.max(...waves.slice(0, clear).map(({ cosines }) => norm(cosines)));
  return clear >= MANY_PATHS && widest < NARROW
    ? { symptom: 'narrow', degrees: (Math.asin(widest) * 180) / Math.PI }
    : undefined;
}
