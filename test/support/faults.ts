// What instruments do to a synthetic sweep on 1 ns bins. Each returns a function from a sweep and its position to a new one.
import { dft, inverseDft } from '../../src/dsp/dft.js';
import { seededRandom } from '../../src/dsp/random.js';

function byTone(change) {
  return ({ re, im }, position) => {
    const tones = Array.from(re, (real, k) => change([real, im[k]], k / re.length, position));
    return {
      re: Float64Array.from(tones, ([real]) => real),
      im: Float64Array.from(tones, ([, imaginary]) => imaginary),
    };
  };
}
const times = ([a, b], gain, angle) => [
  gain * (a * Math.cos(angle) - b * Math.sin(angle)),
  gain * (a * Math.sin(angle) + b * Math.cos(angle)),
];
const plus = ([a, b], [c, d]) => [a + c, b + d];

export const delay = (ns) => byTone((z, at) => times(z, 1, -2 * Math.PI * at * ns));
export const echo = (db, ns) =>
  byTone((z, at) => times(z, 1 + 2 * 10 ** (db / 20) * Math.cos(2 * Math.PI * at * ns + 1), 0));
export const crosstalk = (db, ns) => byTone((z, at) => plus(z, times([10 ** (db / 20), 0], 1, -2 * Math.PI * at * ns)));
export const joint = (degrees, from, db = 0) =>
  byTone((z, at) => (at < from ? z : times(z, 10 ** (db / 20), (degrees * Math.PI) / 180)));

export function bursts(isHit, from, to, amplitude = 4) {
  const random = seededRandom('bursts');
  return byTone((z, at, position) =>
    isHit(position) && at >= from && at < to ? plus(z, [amplitude * random.normal(), amplitude * random.normal()]) : z,
  );
}

/** Closes over `edgeNs` from `ns` on. */
export const gate =
  (ns, edgeNs = 1e-9) =>
  (sweep) => {
    const { re, im } = inverseDft(sweep);
    const weight = (bin) => Math.cos((Math.PI / 2) * Math.max(0, Math.min(1, (bin - ns) / edgeNs))) ** 2;
    return dft({ re: re.map((part, bin) => part * weight(bin)), im: im.map((part, bin) => part * weight(bin)) });
  };

export const spoil = (sweeps, ...faults) =>
  sweeps.map((sweep, position) => faults.reduce((each, fault) => fault(each, position), sweep));
