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

const HEADER =
  'delay_ns,re,im,departure_azimuth_deg,departure_elevation_deg,arrival_azimuth_deg,arrival_elevation_deg,interactions';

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
