import { mean, standardDeviation } from '../dsp/statistics.js';
import type { Diffuse, Model } from './results.js';

function meanWindowNs(tails: Diffuse[]): Model['windowNs'] {
  return [mean(tails.map(({ windowNs }) => windowNs[0])), mean(tails.map(({ windowNs }) => windowNs[1]))];
}

/** The plain means over the transmitters' tails, of which there is at least one. */
export function meanModel(tails: Diffuse[], windowNs = meanWindowNs(tails)): Model {
  const alphas = tails.map(({ alpha }) => alpha);
  const betas = tails.map(({ betaPerNs }) => betaPerNs);
  const shares = tails.flatMap(({ share }) => share ?? []);
  return {
    windowNs,
    alpha: mean(alphas),
    betaPerNs: mean(betas),
    reverberationNs: 1 / mean(betas),
    share: shares.length > 0 ? mean(shares) : null,
    alphaSd: standardDeviation(alphas),
    betaSdPerNs: standardDeviation(betas),
  };
}
