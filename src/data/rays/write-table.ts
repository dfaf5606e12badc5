import type { Rays } from '../../dsp/ray-sum.js';

export const RAY_TABLE_COLUMNS = {
  'delay(ns)': "The path's delay.",
  magnitude: 'The linear magnitude of its gain between isotropic antennas.',
  'phase(deg)': 'The phase of that gain at the carrier, with the term -2 pi fc tau included.',
  'carrier(Hz)': "The carrier. Enhance leaves it out, and states it in each draw's campaign.yaml.",
};

/** A plain ray table, with the phases at the carrier. One that states it needs no `rays.carrier` to be read. */
export function rayTableText({ delaysNs, re, im, carrierHz }: Rays, statesCarrier = false): string {
  const carrier = statesCarrier ? ` ${carrierHz}` : '';
  const header = Object.keys(RAY_TABLE_COLUMNS).slice(0, statesCarrier ? 4 : 3);
  let text = `${header.join(' ')}\n`;
  for (const [i, delayNs] of delaysNs.entries()) {
    const phaseDeg = (Math.atan2(im[i], re[i]) * 180) / Math.PI;
    text += `${delayNs.toFixed(6)} ${Math.hypot(re[i], im[i]).toExponential(6)} ${phaseDeg.toFixed(4)}${carrier}\n`;
  }
  return text;
}
