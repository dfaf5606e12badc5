// The cross-polar ratios of several links. Leaving out the paths whose cross-polar part is too weak to see would keep
// only the low ratios, so they count as bounds (J. Tobin, 1958; A. Karttunen et al., IEEE Trans. Wireless Commun. 17(4), 2018).
import jStat from 'jstat';
import { mean, standardDeviation } from '../../dsp/statistics.js';
import { fromOwnErrors, marginOf, OWN_FREEDOM, fromMargin } from '../../results/compare/statistics.js';
import type { CrossPolar, CrossPolarLink, CrossPolarPath } from '../../results/polarisation.js';
import type { Estimate, Statistic } from '../../results/statistics.js';
import { scatterOf, withMargin } from '../statistics/estimates.js';

/** So many paths, and this part of all, must show in both polarisations. */
const [FEWEST_SEEN, LEAST_SEEN] = [5, 0.25];
const ROUNDS = 200;

/** The normal distribution that fits best, by expectation and maximisation. */
function censoredNormal(paths: readonly CrossPolarPath[]): Record<'mean' | 'sd', Estimate> {
  const ratiosDb = paths.map(({ ratioDb }) => ratioDb);
  let [centre, deviation] = [mean(ratiosDb), standardDeviation(ratiosDb) || Number.EPSILON];
  for (let round = 0; round < ROUNDS; round++) {
    const moments = paths.map(({ ratioDb, isBound }) => {
      const z = (ratioDb - centre) / deviation;
      // Far out, the tail of the distribution is lost in rounding, and the ratio is z itself.
      const mills = z > 5 ? z : jStat.normal.pdf(z, 0, 1) / (1 - jStat.normal.cdf(z, 0, 1));
      return isBound ? [mills, 1 + z * mills] : [z, z * z];
    });
    const [first, second] = [0, 1].map((order) => mean(moments.map((each) => each[order])));
    [centre, deviation] = [centre + deviation * first, deviation * Math.sqrt(second - first * first) || Number.EPSILON];
  }
  // The intervals count only the paths that were seen, and so err on the wide side.
  const seen = paths.filter(({ isBound }) => !isBound).length;
  const sd = scatterOf(
    paths.map(() => deviation),
    1,
    seen,
  );
  return { mean: withMargin(centre, sd.value / Math.sqrt(seen), seen - 1), sd };
}

function tailOf(links: readonly CrossPolarLink[]): Statistic {
  const tails = links.flatMap(({ tailDb }) => tailDb ?? []);
  if (tails.length === 0) return { reason: 'no transmitter has a diffuse tail in both polarisations' };
  const values = tails.map(({ value }) => value);
  const errors = tails.map(({ value, ci95 }) => fromMargin(ci95[1] - value, OWN_FREEDOM).standardError);
  const [value, marginDb] = [mean(values), marginOf(fromOwnErrors(values, errors))];
  return { value, ci95: [value - marginDb, value + marginDb], links: tails.length };
}

export function pooledRatios(links: readonly CrossPolarLink[]): Pick<CrossPolar, 'tailDb' | 'pathsDb'> {
  const paths = links.flatMap((link) => link.paths);
  const seen = paths.filter(({ isBound }) => !isBound).length;
  if (seen < Math.max(FEWEST_SEEN, LEAST_SEEN * paths.length)) {
    const none = { reason: `only ${seen} of ${paths.length} paths stand above the tail in both polarisations` };
    return { tailDb: tailOf(links), pathsDb: { mean: none, sd: none } };
  }
  const [fit, count] = [censoredNormal(paths), links.filter((link) => link.paths.length > 0).length];
  return { tailDb: tailOf(links), pathsDb: { mean: { ...fit.mean, links: count }, sd: { ...fit.sd, links: count } } };
}
