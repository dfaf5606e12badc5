// A link is one transmitter and one spot: positions so close together that they differ only by fading.
import type { Site } from '../../data/coordinate-table.js';
import { meanPower, powerOf, type ComplexArray } from '../../dsp/complex.js';
import { inverseDft } from '../../dsp/dft.js';
import { spotsOf } from '../../dsp/geometry/spots.js';
import { meanOf } from '../../dsp/mean-profile.js';
import { mean, median, sum } from '../../dsp/statistics.js';
import { hannTaper } from '../../dsp/taper.js';
import { centreHzOf, type Tones } from '../../dsp/tones.js';
import { LIGHT_M_PER_NS, powerToDb } from '../../dsp/units.js';
import { centroid, distance, type Vector } from '../../dsp/vector.js';
import type { Ends } from '../../results/calibration.js';

/** More positions would mostly repeat these. */
const MOST_POSITIONS = 16;
/** The noise is read in the quietest of so many stretches of the delay range. */
const STRETCHES = 16;

export interface LinkSweeps {
  tones: Tones;
  /** Hann-tapered, for each of the link's positions; and the mean of their powers. */
  responses: ComplexArray[];
  profile: Float64Array;
  /** Per bin. */
  noise: number;
  /** How many independent positions they are worth in a diffuse field. */
  looks: number;
}

export interface MeasuredLink extends Ends {
  transmitter: string;
  spot: string;
  positions: Pick<Site, 'name' | 'at' | 'orientation'>[];
  /** The local mean of the path gain, without the noise; or a level in dBm. */
  gainDb: number;
  sweeps?: LinkSweeps;
}

function noiseOf(profile: Float64Array): number {
  const width = Math.max(1, Math.floor(profile.length / STRETCHES));
  const means = Array.from({ length: Math.floor(profile.length / width) }, (_, i) =>
    mean(profile.subarray(i * width, (i + 1) * width)),
  );
  const least = Math.min(...means);
  // The least of many means is biased low, so those that chance can put as low count too.
  return median(means.filter((each) => each <= least * (1 + 3 / Math.sqrt(width))));
}

/** Powers d apart in an isotropic field have the correlation sinc²(k d). */
function looksOf(places: readonly Vector[], hz: number): number {
  const wavenumber = (2 * Math.PI * hz) / (LIGHT_M_PER_NS * 1e9);
  const correlation = (angle: number): number => (angle > 0 ? (Math.sin(angle) / angle) ** 2 : 1);
  return places.length ** 2 / sum(places.flatMap((a) => places.map((b) => correlation(wavenumber * distance(a, b)))));
}

/** Positions that lie far from each other, so that a choice of them spans the spot. */
function spreadOut<Position extends { at: Vector }>(all: readonly Position[]): Position[] {
  const chosen = [all[0]];
  const clearance = ({ at }: Position): number => Math.min(...chosen.map((each) => distance(each.at, at)));
  while (chosen.length < Math.min(all.length, MOST_POSITIONS))
    chosen.push(all.filter((each) => !chosen.includes(each)).reduce((a, b) => (clearance(b) > clearance(a) ? b : a)));
  return chosen;
}

/** A transmitter's sweeps, spot by spot. A link's `gainDb` is NaN if it holds nothing but noise. */
export function linksOfSweeps(
  transmitter: string,
  from: Vector,
  tones: Tones,
  positions: readonly (MeasuredLink['positions'][0] & { sweep: ComplexArray })[],
): MeasuredLink[] {
  return spotsOf(positions)
    .map(spreadOut)
    .map((spot) => {
      const responses = spot.map(({ sweep }) => inverseDft(sweep, hannTaper(tones.count)));
      const profile = meanOf(responses.map(powerOf));
      const noise = noiseOf(profile);
      const places = spot.map(({ at }) => at);
      const signal = mean(spot.map(({ sweep }) => meanPower(sweep))) - noise * tones.count;
      return {
        transmitter,
        spot: spot[0].name,
        from,
        to: centroid(places),
        positions: spot.map(({ name, at, orientation }) => ({ name, at, orientation })),
        gainDb:
          signal > (3 * noise * tones.count) / Math.sqrt((tones.count * spot.length) / STRETCHES)
            ? powerToDb(signal)
            : NaN,
        sweeps: { tones, responses, profile, noise, looks: looksOf(places, centreHzOf(tones)) },
      };
    });
}
