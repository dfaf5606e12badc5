import type { Rays } from '../../dsp/ray-sum.js';
import { anglesOf, type Vector } from '../../dsp/vector.js';

/** What is known of a traced path besides its delay and gain. */
export interface PathDetails {
  /** From the transmitter along the path, and from the receiver back along it. */
  departure: Vector;
  arrival: Vector;
  /** Such as "T:partition R:slab"; "direct" if it meets nothing. */
  interactions: string;
}

export interface TracedRays extends Rays {
  details?: PathDetails[];
}

export const TRACED_COLUMNS = {
  delay_ns: "The path's length over the speed of light.",
  re: 'The real part of its gain between isotropic antennas at the carrier, with the phase -2 pi fc tau included.',
  im: 'The imaginary part.',
  departure_azimuth_deg: 'The azimuth in which it leaves the transmitter, from x towards y.',
  departure_elevation_deg: 'The elevation in which it leaves, above the horizon.',
  arrival_azimuth_deg: 'The azimuth from which it arrives, as seen from the position.',
  arrival_elevation_deg: 'The elevation from which it arrives.',
  interactions: 'What it meets, in order, with the materials: R: reflects, T: passes through, D: diffracts; or direct.',
};
const HEADER = Object.keys(TRACED_COLUMNS).join(',');

function anglesText(direction: Vector): string {
  const { azimuthDeg, elevationDeg } = anglesOf(direction);
  return `${azimuthDeg.toFixed(2)},${elevationDeg.toFixed(2)}`;
}

/** A ray table of one link, with the gains at the carrier. Without details it has the first three columns. */
export function tracedTableText({ delaysNs, re, im, details }: TracedRays): string {
  let text = `${details ? HEADER : 'delay_ns,re,im'}\n`;
  for (const [i, delayNs] of delaysNs.entries()) {
    text += `${delayNs.toFixed(6)},${re[i].toExponential(6)},${im[i].toExponential(6)}`;
    if (details)
      text += `,${anglesText(details[i].departure)},${anglesText(details[i].arrival)},${details[i].interactions}`;
    text += '\n';
  }
  return text;
}
