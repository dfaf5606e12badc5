import { complexArray } from '../../dsp/complex.js';
import type { Rays } from '../../dsp/ray-sum.js';
import { DataError } from '../../input/errors.js';
import type { RayLink } from '../ray-file.js';
import type { PhaseConvention } from './settings.js';

/** Turns gains as a file has them into gains that include -2 pi fc tau. Without a convention they are taken to. */
export function applyPhaseConvention(
  link: RayLink,
  phase: PhaseConvention | undefined,
  carrierHz: number | undefined,
): RayLink {
  if (phase === undefined || phase === 'with-carrier') return link;
  if (phase === 'negated') return { ...link, im: link.im.map((part) => 0 - part) };
  if (carrierHz === undefined) {
    throw new DataError(
      'the phases leave out the carrier term, and adding it takes the frequency at which the rays were traced. ' +
        'Write it under rays: in campaign.yaml, as in "carrier: 60 GHz", or give inspect --carrier "60 GHz".',
      undefined,
      { kind: 'missing-key', key: 'rays.carrier' },
    );
  }
  return withCarrierTerm(link, carrierHz);
}

/** Multiplies each path's gain by exp(-j 2 pi fc tau). */
export function withCarrierTerm<Link extends Omit<Rays, 'carrierHz'>>(link: Link, carrierHz: number): Link {
  const { re, im } = complexArray(link.delaysNs.length);
  for (let n = 0; n < re.length; n++) {
    const angle = -carrierAngle(carrierHz, link.delaysNs[n]);
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    re[n] = link.re[n] * cos - link.im[n] * sin;
    im[n] = link.re[n] * sin + link.im[n] * cos;
  }
  return { ...link, re, im };
}

/** 2 pi fc tau, less its whole turns. */
function carrierAngle(carrierHz: number, delayNs: number): number {
  return 2 * Math.PI * (((carrierHz / 1e9) * delayNs) % 1);
}
