// Another tracer's rays have one polarisation at each end, so they take that component of each pattern.
import { bandFactors, nodesNeeded, nodesOf, TESTED_PATHS, type Band } from '../../dsp/band-factors.js';
import { Complex } from '../../dsp/complex-number.js';
import { complexArray, product, type ComplexArray } from '../../dsp/complex.js';
import type { BandRays } from '../../dsp/band-sum.js';
import { cross, dot, unit, UP, type Vector } from '../../dsp/vector.js';
import type { Finding } from '../../results/define-finding.js';
import type { RayAngles } from '../ray-file.js';
import { inOwnAxes, type Antenna, type Polarisation } from './antenna.js';
import { raysOfOtherPolarisation } from './findings.js';

/** An antenna, and the polarisation that the rays have at its end. */
export interface RayEnd {
  antenna: Antenna;
  polarisation: Polarisation;
}

/** Rays along an axis are moved this far off it, in radians, so that they have a theta and a phi. */
const OFF_AXIS = 1e-7;
/** A slant of 45°, or circular polarisation, has half. */
const LEAST_SHARE = 0.4;

/** An antenna's field along the rays' polarisation, and the power of all of it. */
export function componentOf(
  { antenna, polarisation }: RayEnd,
  zenith: number,
  azimuth: number,
  hz: number,
): [Complex, number] {
  const sin = Math.max(OFF_AXIS, Math.sin(zenith));
  const direction: Vector = [
    sin * Math.cos(azimuth + OFF_AXIS),
    sin * Math.sin(azimuth + OFF_AXIS),
    Math.cos(zenith) + OFF_AXIS,
  ];
  const [ownPhi, roomPhi] = [antenna.axes[2], UP].map((axis) => unit(cross(axis, direction)));
  const wanted = polarisation === 'vertical' ? cross(roomPhi, direction) : roomPhi;
  const [theta, phi] = antenna.pattern.fieldAt(inOwnAxes(antenna, unit(direction)), hz);
  return [
    theta.scaled(dot(cross(ownPhi, direction), wanted)).plus(phi.scaled(dot(ownPhi, wanted))),
    theta.power() + phi.power(),
  ];
}

/** The rays as two antennas take them, over the band if a pattern changes in it. */
export function weighRays(
  { delaysNs, re, im, carrierHz, band: own }: BandRays,
  angles: RayAngles,
  [transmit, receive]: readonly RayEnd[],
  band: Band | undefined,
  warn: (finding: Finding) => void,
): BandRays {
  const fieldsOf = (ray: number, hz: number): [Complex, number][] => [
    componentOf(transmit, angles[0][ray], angles[1][ray], hz),
    componentOf(receive, angles[2][ray], angles[3][ray], hz),
  ];
  const factorsAt = (frequenciesHz: number[], count = re.length): ComplexArray => {
    const factors = {
      re: new Float64Array(count * frequenciesHz.length),
      im: new Float64Array(count * frequenciesHz.length),
    };
    for (let at = 0; at < factors.re.length; at++) {
      const [[sent], [heard]] = fieldsOf(
        Math.floor(at / frequenciesHz.length),
        frequenciesHz[at % frequenciesHz.length],
      );
      // The unit vector of phi turns round for a ray that arrives.
      ({ re: factors.re[at], im: factors.im[at] } = sent
        .times(heard)
        .scaled(receive.polarisation === 'vertical' ? 1 : -1));
    }
    return factors;
  };

  const atCarrier = factorsAt([carrierHz]);
  const weighed = { delaysNs, carrierHz, ...complexArray(re.length) };
  const [along, whole] = [
    [0, 0],
    [0, 0],
  ];
  for (let ray = 0; ray < re.length; ray++) {
    const gain = new Complex(re[ray], im[ray]);
    ({ re: weighed.re[ray], im: weighed.im[ray] } = gain.times(new Complex(atCarrier.re[ray], atCarrier.im[ray])));
    for (const [end, [component, power]] of fieldsOf(ray, carrierHz).entries()) {
      along[end] += gain.power() * component.power();
      whole[end] += gain.power() * power;
    }
  }
  for (const [end, { polarisation }] of [transmit, receive].entries()) {
    if (along[end] < LEAST_SHARE * whole[end]) warn(raysOfOtherPolarisation(polarisation));
  }
  const over = own ?? band;
  if (!over || re.length === 0 || [transmit, receive].every(({ antenna }) => antenna.pattern.frequenciesHz.length < 2))
    return { ...weighed, ...(own && { band: own }) };
  const nodes =
    own?.nodes ?? nodesNeeded(over, (frequenciesHz) => factorsAt(frequenciesHz, Math.min(re.length, TESTED_PATHS)));
  const atNodes = factorsAt(nodesOf(over, nodes));
  return { ...weighed, band: bandFactors(over, delaysNs, own ? product(atNodes, own) : atNodes, atCarrier) };
}
