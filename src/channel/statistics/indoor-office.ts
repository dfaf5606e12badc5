// The indoor office of 3GPP TR 38.901 V16.1.0: Table 7.4.1-1 for path loss, and Table 7.5-6 for the rest. The values
// agree with those in Sionna, QuaDRiGa and ns-3.
import type { Band, LinkSet } from '../../results/statistics.js';

const [LOWEST_GHZ, HIGHEST_GHZ] = [0.5, 100];
/** Table 7.5-6 takes any lower frequency as this. */
const LEAST_FOR_SPREADS_GHZ = 6;

export function indoorOffice({ startHz, stopHz }: Band): LinkSet['standard'] {
  const ghz = (startHz + stopHz) / 2e9;
  if (startHz === 0 || ghz < LOWEST_GHZ || ghz > HIGHEST_GHZ) return undefined;
  const lgF = Math.log10(1 + Math.max(ghz, LEAST_FOR_SPREADS_GHZ));
  const pathLoss = (alpha: number, betaDb: number, gamma: number, shadowingDb: number): object => ({
    'abg.alpha': alpha,
    'abg.betaDb': betaDb,
    'abg.gamma': gamma,
    'abg.shadowingDb': shadowingDb,
    'floating.exponent': alpha,
    'floating.interceptDb': betaDb + 10 * gamma * Math.log10(ghz),
    'floating.shadowingDb': shadowingDb,
  });
  return {
    los: {
      ...pathLoss(1.73, 32.4, 2, 3),
      ...{ 'closeIn.exponent': 1.73, 'closeIn.shadowingDb': 3 },
      ...{ 'lgDs.mean': -0.01 * lgF - 7.692, 'lgDs.sd': 0.18, 'lgDs.frequencySlope': -0.01 },
      ...{ 'lgAsa.mean': -0.19 * lgF + 1.781, 'lgAsa.sd': 0.12 * lgF + 0.119 },
      ...{ 'lgZsa.mean': -0.26 * lgF + 1.44, 'lgZsa.sd': -0.04 * lgF + 0.264 },
      ...{ 'kDb.mean': 7, 'kDb.sd': 4, 'xprDb.mean': 11, 'xprDb.sd': 4 },
      ...{ 'correlation.asa-ds': 0.8, 'correlation.asa-sf': -0.5, 'correlation.ds-sf': -0.8 },
      ...{ 'correlation.asa-k': 0, 'correlation.ds-k': -0.5, 'correlation.sf-k': 0.5, 'correlation.zsa-k': 0.1 },
      ...{ 'correlation.zsa-sf': 0.3, 'correlation.zsa-ds': 0.2, 'correlation.zsa-asa': 0.5 },
      ...{ 'correlationDistanceM.ds': 8, 'correlationDistanceM.asa': 5, 'correlationDistanceM.zsa': 4 },
      ...{ 'correlationDistanceM.sf': 10, 'correlationDistanceM.k': 4 },
      ...{ 'clusters.count': 15, 'clusters.paths': 20, 'clusters.shadowingDb': 6 },
      ...{ 'clusters.asaDeg': 8, 'clusters.zsaDeg': 9 },
    },
    nlos: {
      ...pathLoss(3.83, 17.3, 2.49, 8.03),
      // The table's optional formula.
      ...{ 'closeIn.exponent': 3.19, 'closeIn.shadowingDb': 8.29 },
      ...{ 'lgDs.mean': -0.28 * lgF - 7.173, 'lgDs.sd': 0.1 * lgF + 0.055, 'lgDs.frequencySlope': -0.28 },
      ...{ 'lgAsa.mean': -0.11 * lgF + 1.863, 'lgAsa.sd': 0.12 * lgF + 0.059 },
      ...{ 'lgZsa.mean': -0.15 * lgF + 1.387, 'lgZsa.sd': -0.09 * lgF + 0.746 },
      ...{ 'xprDb.mean': 10, 'xprDb.sd': 4 },
      ...{ 'correlation.asa-ds': 0, 'correlation.asa-sf': -0.4, 'correlation.ds-sf': -0.5 },
      ...{ 'correlation.zsa-sf': 0, 'correlation.zsa-ds': -0.06, 'correlation.zsa-asa': 0.43 },
      ...{ 'correlationDistanceM.ds': 5, 'correlationDistanceM.asa': 3, 'correlationDistanceM.zsa': 4 },
      ...{ 'correlationDistanceM.sf': 6 },
      ...{ 'clusters.count': 19, 'clusters.paths': 20, 'clusters.shadowingDb': 3 },
      ...{ 'clusters.asaDeg': 11, 'clusters.zsaDeg': 9 },
    },
  };
}
