// A path through free space has the gain exp(-j 2 pi fc tau) / (4 pi fc tau), and an ideal reflection only flips its
// sign. So under the right convention, and no other, many paths have a phase of 0 or pi once the carrier term is off.
import { rangeOf } from '../../dsp/arrays.js';
import type { RayLink } from '../ray-file.js';
import type { PhaseConvention } from './settings.js';

/** Files print delays to anything from 6 digits to 17, and the phase is only as exact as they are. */
const TOLERANCES_RAD = [1e-3, 1e-2, 0.1];
/** A path within this of a whole number of quarter wavelengths looks the same under two conventions. */
const AMBIGUOUS_RAD = 0.2;
const LINKS_SAMPLED = 512;
const PATHS_SAMPLED = 32;

/** How many times 2 pi fc tau must be added to a file's phase to take the carrier term off. */
const CARRIER_TURNS: Record<PhaseConvention, number> = { 'with-carrier': 1, 'without-carrier': 0, negated: -1 };
const CONVENTIONS = Object.keys(CARRIER_TURNS) as PhaseConvention[];

/**
 * The convention of the file, if its paths fit exactly one so well that chance would do it less often than `doubt`.
 * `applied` is the convention by which the links have already been converted, if any.
 */
export function conventionByFreeSpace(
  links: readonly RayLink[],
  carrierHz: number,
  doubt: number,
  applied: PhaseConvention = 'with-carrier',
): PhaseConvention | undefined {
  const samples = samplesOf(links).map((sample) => logChancesOf(sample, carrierHz, applied));
  const fitting = CONVENTIONS.filter((_, n) => samples.some((logChances) => Math.exp(logChances[n]) < doubt));
  return fitting.length === 1 ? fitting[0] : undefined;
}

/** Phase by delay, so that a repeated path counts once: of the first arrivals, and of the first paths listed. */
function samplesOf(links: readonly RayLink[]): Map<number, number>[] {
  const arrivals = new Map<number, number>();
  const listed = new Map<number, number>();
  const lit = links.filter(({ delaysNs }) => delaysNs.length > 0);
  for (let at = 0; at < lit.length; at += Math.ceil(lit.length / LINKS_SAMPLED)) {
    const { delaysNs, re, im } = lit[at];
    for (let n = 0; n < Math.min(PATHS_SAMPLED, delaysNs.length); n++) {
      if (re[n] || im[n]) listed.set(delaysNs[n], Math.atan2(im[n], re[n]));
    }
    // A single arrival fits by chance far too often.
    if (lit.length === 1) return [listed];
    const first = delaysNs.indexOf(rangeOf(delaysNs).min);
    if (re[first] || im[first]) arrivals.set(delaysNs[first], Math.atan2(im[first], re[first]));
  }
  return [arrivals, listed];
}

function offMultipleOfPi(angle: number): number {
  return Math.abs(angle - Math.PI * Math.round(angle / Math.PI));
}

/** For each convention, a bound on the log of the chance that random phases fit as well: (n choose k) p^k for k hits. */
function logChancesOf(sample: Map<number, number>, carrierHz: number, applied: PhaseConvention): number[] {
  const [sign, turnsApplied] = [applied === 'negated' ? -1 : 1, applied === 'without-carrier' ? 1 : 0];
  const paths: { phase: number; carrier: number }[] = [];
  sample.forEach((phase, delayNs) => {
    const carrier = 2 * Math.PI * (((carrierHz / 1e9) * delayNs) % 1);
    if (!(offMultipleOfPi(2 * carrier) < AMBIGUOUS_RAD))
      paths.push({ phase: sign * phase + turnsApplied * carrier, carrier });
  });
  const logChance = (turns: number, tolerance: number): number => {
    let hits = 0;
    let total = 0;
    for (const { phase, carrier } of paths) {
      if (offMultipleOfPi(phase + turns * carrier) < tolerance)
        total += Math.log((((paths.length - hits) / ++hits) * 2 * tolerance) / Math.PI);
    }
    return total;
  };
  return CONVENTIONS.map((each) => Math.min(...TOLERANCES_RAD.map((rad) => logChance(CARRIER_TURNS[each], rad))));
}

/** By how much the strongest path, for its length, exceeds free space between isotropic antennas. */
export function excessOverFreeSpaceDb(links: readonly RayLink[], carrierHz: number): number {
  let most = 0;
  for (const { delaysNs, re, im } of links) {
    for (let n = 0; n < re.length; n++) most = Math.max(most, (re[n] ** 2 + im[n] ** 2) * delaysNs[n] ** 2);
  }
  return 10 * Math.log10(most * (4e-9 * Math.PI * carrierHz) ** 2);
}
