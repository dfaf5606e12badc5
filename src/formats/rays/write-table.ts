import type { Rays } from '../../dsp/ray-sum.js';

/** A plain ray table, with the phases at the carrier. One that states it needs no `rays.carrier` to be read. */
export function rayTableText({ delaysNs, re, im, carrierHz }: Rays, statesCarrier = false): string {
  const [heading, carrier] = statesCarrier ? [' carrier(Hz)', ` ${carrierHz}`] : ['', ''];
  let text = `delay(ns) magnitude phase(deg)${heading}\n`;
  for (const [i, delayNs] of delaysNs.entries()) {
    const phaseDeg = (Math.atan2(im[i], re[i]) * 180) / Math.PI;
    text += `${delayNs.toFixed(6)} ${Math.hypot(re[i], im[i]).toExponential(6)} ${phaseDeg.toFixed(4)}${carrier}\n`;
  }
  return text;
}
