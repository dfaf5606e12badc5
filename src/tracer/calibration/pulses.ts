// A path in a Hann-tapered impulse response, where its gain is a parabola over the band.
import type { ComplexArray } from '../../dsp/complex.js';
import { NODES } from './link-model.js';

/** A pulse reaches so many bins to either side, and is tabulated at so many points in each. */
export const REACH = 4;
const POINTS = 64;

/** The transforms of the taper times 1, u and u², for u from -1/2 to 1/2. That of u is imaginary, and the others real. */
const TABLE = Float64Array.from({ length: 3 * (2 * REACH * POINTS + 2) }, (_, at) => {
  const [bins, order] = [Math.floor(at / 3) / POINTS - REACH, at % 3];
  let total = 0;
  for (let u = 0.5 / POINTS - 0.5; u < 0.5; u += 1 / POINTS)
    total += Math.cos(Math.PI * u) ** 2 * u ** order * (order === 1 ? Math.sin : Math.cos)(2 * Math.PI * u * bins);
  return total / POINTS / Math.sqrt(3 / 8);
});

/** Adds a path at a fractional bin. `gains` are its real and imaginary parts at the three nodes. */
export function addPulse({ re, im }: ComplexArray, bin: number, gains: Float64Array): void {
  const node = NODES[2];
  const slopeRe = (gains[4] - gains[0]) / (2 * node);
  const slopeIm = (gains[5] - gains[1]) / (2 * node);
  const bendRe = (gains[4] + gains[0] - 2 * gains[2]) / (2 * node * node);
  const bendIm = (gains[5] + gains[1] - 2 * gains[3]) / (2 * node * node);
  const first = Math.ceil(bin - REACH);
  const place = (first - bin + REACH) * POINTS;
  const share = place - Math.floor(place);
  for (let n = first, at = 3 * Math.floor(place); n < first + 2 * REACH; n++, at += 3 * POINTS) {
    if (n < 0 || n >= re.length) continue;
    const flat = TABLE[at] + share * (TABLE[at + 3] - TABLE[at]);
    const slope = TABLE[at + 1] + share * (TABLE[at + 4] - TABLE[at + 1]);
    const bend = TABLE[at + 2] + share * (TABLE[at + 5] - TABLE[at + 2]);
    re[n] += gains[2] * flat - slopeIm * slope + bendRe * bend;
    im[n] += gains[3] * flat + slopeRe * slope + bendIm * bend;
  }
}

/** Adds a path's power alone, to a profile. */
export function addPulsePower(profile: Float64Array, bin: number, power: number): void {
  for (let n = Math.max(0, Math.ceil(bin - REACH)); n < Math.min(bin + REACH, profile.length); n++)
    profile[n] += power * TABLE[3 * Math.round((n - bin + REACH) * POINTS)] ** 2;
}
