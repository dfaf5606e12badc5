import { mean, standardDeviation } from '../../dsp/statistics.js';
import type { Diffuse, Model } from '../../results/results.js';

/** The plain means over the transmitters' tails, of which there is at least one. */
export function meanModel(tails: Diffuse[]): Model {
  const alphas = tails.map(({ alpha }) => alpha);
  const betas = tails.map(({ betaPerNs }) => betaPerNs);
  return {
    windowNs: [mean(tails.map(({ windowNs }) => windowNs[0])), mean(tails.map(({ windowNs }) => windowNs[1]))],
    alpha: mean(alphas),
    betaPerNs: mean(betas),
    reverberationNs: 1 / mean(betas),
    share: mean(tails.map(({ share }) => share ?? 0)),
    alphaSd: standardDeviation(alphas),
    betaSdPerNs: standardDeviation(betas),
  };
}
