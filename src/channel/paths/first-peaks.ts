// Where early paths are dense they hide each other, since each is clutter to the others. So the strongest peaks are
// taken out before any is judged. That lowers what is left even of a field with no path in it, the more the smaller the
// array, so they are put back unless they have taken more than such a field would give up.
import { mean, sum } from '../../dsp/statistics.js';
import { distance } from '../../dsp/vector.js';
import type { Aperture } from './aperture.js';

/** The direct path, six first reflections, and nearly as many second ones. */
export const FIRST_PEAKS = 12;
/**
 * A peak of a diffuse field lowers its bin by about (ln N + 1) / looks nepers, for N beams and bins searched. That is 4 to
 * 10 over the looks for any grid, and paths must take nearly twice the most.
 */
const LEAST_NEPERS = 18;

/** How many independent samples of an isotropic field the core takes, from the correlation sinc(k d). */
function looksOfCore({ offsets, core, carrier }: Aperture): number {
  const some = offsets.slice(0, core);
  const phases = some.flatMap((a) => some.map((b) => carrier * distance(a, b)));
  return 1 / mean(phases.map((phase) => (phase > 0 ? (Math.sin(phase) / phase) ** 2 : 1)));
}

/**
 * Whether so many peaks have taken more of the power than they could from a diffuse field with the same profile. The
 * fewest nepers that take it lower the strongest bins to one level, as in reverse water-filling.
 */
export function arePaths(peaks: number, measured: Float64Array, left: Float64Array, aperture: Aperture): boolean {
  const falling = measured.toSorted().reverse();
  const taken = sum(measured) - sum(left);
  let level = 0;
  for (let n = 0, above = 0; n < falling.length && level < falling[n]; n++)
    level = ((above += falling[n]) - taken) / (n + 1);
  const nepers = sum(falling.map((power) => Math.log(Math.max(1, power / level))));
  return nepers * looksOfCore(aperture) > LEAST_NEPERS * peaks;
}
