import { Complex, ZERO } from '../../dsp/complex-number.js';
import type { ComplexArray } from '../../dsp/complex.js';
import { bracket } from '../../dsp/bracket.js';
import { anglesOf, type Vector } from '../../dsp/vector.js';
import { meanOverSphere, type FarField, type Pattern } from './pattern.js';

/** A far field at one frequency. Sample `i × phisDeg.length + j` is at theta i and phi j. */
export interface PatternSamples {
  frequencyHz: number;
  /** Rising, within 0 to 180. Beyond them the nearest holds. */
  thetasDeg: readonly number[];
  /** Rising, within one turn. They wrap round. */
  phisDeg: readonly number[];
  /** Scaled so that |theta|² + |phi|² is the gain, as a power ratio. */
  theta: ComplexArray;
  phi: ComplexArray;
}

const sampleOf = ({ re, im }: ComplexArray, at: number): Complex => new Complex(re[at], im[at]);
const powerAt = ({ theta, phi }: PatternSamples, at: number): number =>
  sampleOf(theta, at).power() + sampleOf(phi, at).power();

function peakOf(samples: PatternSamples): number {
  let peak = 0;
  for (let at = 1; at < samples.theta.re.length; at++) if (powerAt(samples, at) > powerAt(samples, peak)) peak = at;
  return peak;
}

/** The weighted mean of some fields, with the mean of their sizes: samples of unlike phase must not cancel. */
function blend(fields: FarField[], weights: number[]): FarField {
  let [theta, phi, size] = [ZERO, ZERO, 0];
  for (const [i, field] of fields.entries()) {
    theta = theta.plus(field[0].scaled(weights[i]));
    phi = phi.plus(field[1].scaled(weights[i]));
    size += weights[i] * Math.sqrt(field[0].power() + field[1].power());
  }
  const scale = size / Math.sqrt(theta.power() + phi.power() || 1);
  return [theta.scaled(scale), phi.scaled(scale)];
}

function interpolator(samples: PatternSamples, factor: Complex): (direction: Vector) => FarField {
  const { thetasDeg, phisDeg, theta, phi } = samples;
  const turn = [...phisDeg, phisDeg[0] + 360];
  return (direction) => {
    const { azimuthDeg, elevationDeg } = anglesOf(direction);
    const [top, bottom, down] = bracket(thetasDeg, 90 - elevationDeg);
    const [left, right, across] = bracket(turn, turn[0] + ((azimuthDeg - turn[0] + 720) % 360));
    const at = (row: number, column: number): FarField => {
      const index = row * phisDeg.length + (column % phisDeg.length);
      return [sampleOf(theta, index).times(factor), sampleOf(phi, index).times(factor)];
    };
    return blend(
      [at(top, left), at(top, right), at(bottom, left), at(bottom, right)],
      [(1 - down) * (1 - across), (1 - down) * across, down * (1 - across), down * across],
    );
  };
}

/**
 * The pattern of a file, from its samples at rising frequencies. Phases count from that of the peak's stronger component:
 * the phase of the feed is the equipment's, like a cable's.
 *
 * @param hasGains If not, the field's unit is unknown, and the antenna is taken to have no loss.
 */
export function sampledPattern(all: readonly PatternSamples[], hasGains = true): Pattern {
  const frequenciesHz = all.map(({ frequencyHz }) => frequencyHz);
  // One direction and component serve all frequencies, or a peak that moved would turn the phase.
  const middle = all[all.length >> 1];
  const reference = peakOf(middle);
  const component = 2 * sampleOf(middle.theta, reference).power() > 0.9 * powerAt(middle, reference) ? 'theta' : 'phi';
  const peaks = all.map((samples) => powerAt(samples, peakOf(samples)));
  const fields = all.map((samples, i) => {
    const isSameGrid = samples.theta.re.length === middle.theta.re.length;
    const { re, im } = sampleOf(samples[component], isSameGrid ? reference : peakOf(samples));
    return interpolator(samples, Complex.polar(1 / Math.sqrt(peaks[i]), -Math.atan2(im, re)));
  });
  const means: number[] = [];
  const meanAt = (i: number): number =>
    (means[i] ??= meanOverSphere((direction) => fields[i](direction).reduce((sum, part) => sum + part.power(), 0)));
  const inDb = (valueAt: (i: number) => number) => (frequencyHz: number) => {
    const [low, high, share] = bracket(frequenciesHz, frequencyHz);
    return valueAt(low) ** (1 - share) * valueAt(high) ** share;
  };
  return {
    fieldAt(direction, frequencyHz) {
      const [low, high, share] = bracket(frequenciesHz, frequencyHz);
      if (low === high) return fields[low](direction);
      return blend([fields[low](direction), fields[high](direction)], [1 - share, share]);
    },
    peakGain: inDb((i) => (hasGains ? peaks[i] : 1 / meanAt(i))),
    meanPower: inDb(meanAt),
    frequenciesHz,
  };
}
