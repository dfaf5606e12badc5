import { binNsOf } from '../../dsp/tones.js';
import { cyclic, movingMean } from '../../dsp/circular.js';
import { MAIN_LOBE } from '../../dsp/hann.js';
import type { DiffuseField, FieldOverDirection, PathPictures } from '../../results/path-results.js';
import { headingOf } from './describe.js';
import { fieldDirection } from './diffuse-direction.js';
import type { PathRequest } from './extract.js';
import { fieldPicture } from './pictures.js';
import type { Remainder } from './remainder.js';

/** The field is followed while it is this many times the noise, and within 30 dB of its start. */
const [OVER_NOISE, DEEPEST] = [4, 1e-3];
const [FEWEST_BINS, MOST_BINS] = [8, 1024];
const SMOOTHING_BINS = 4;

/** The diffuse field over direction: as a whole, over its first decay time, and after that. */
export function diffuseFieldOf(
  { aperture, arrival, stop, tones, decayBins }: PathRequest,
  { responses, profile }: Remainder,
  noise: number,
): { field: DiffuseField | null; pictures: Pick<PathPictures, 'early' | 'late'> } {
  const level = movingMean(profile, SMOOTHING_BINS);
  const delays: number[] = [];
  for (let delay = Math.round(arrival) + MAIN_LOBE, top = 0; delay < stop; delay++) {
    top = Math.max(top, cyclic(level, delay));
    if (cyclic(level, delay) > Math.max(OVER_NOISE * noise, DEEPEST * top)) delays.push(delay);
  }
  const over = (some: number[]): { result: FieldOverDirection; draw: () => PathPictures['early'] } | undefined => {
    if (some.length < FEWEST_BINS) return undefined;
    const bins = some
      .filter((_, i) => i % Math.ceil(some.length / MOST_BINS) === 0)
      .map((delay) => (delay + tones.count) % tones.count);
    const direction = fieldDirection(
      aperture,
      responses,
      bins,
      bins.map((bin) => level[bin]),
      noise,
    );
    const { isIsotropic, anisotropy, toward, concentration } = direction;
    const [from, to] = [some[0], some[some.length - 1]].map((delay) => (delay - arrival) * binNsOf(tones));
    return {
      result: { isotropic: isIsotropic, anisotropy, ...headingOf(toward), concentration, windowNs: [from, to] },
      draw: () => fieldPicture(aperture, direction),
    };
  };
  const whole = over(delays);
  const early = over(delays.filter((delay) => delay - arrival <= decayBins));
  const late = over(delays.filter((delay) => delay - arrival > decayBins));
  return {
    field: whole ? { ...whole.result, early: early?.result ?? null, late: late?.result ?? null } : null,
    pictures: { early: early?.draw(), late: late?.draw() },
  };
}
