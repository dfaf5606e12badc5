// The rows of a measurement paper's table, in the order of TR 38.901, Table 7.5-6.
import { doubtsAmong, type Quantity } from '../../results/findings.js';
import type { Results } from '../../results/results.js';
import { CORRELATED, hasValue, isIn, LARGE_SCALE } from '../../results/statistics.js';
import type { Angle, LinkSet, StatisticKey, Thresholds } from '../../results/statistics.js';

/** A name in plain text, and in LaTeX where that differs. */
type Name = [text: string, latex?: string];

export interface StatisticRow {
  key: StatisticKey;
  /** The rows of a parameter stand together. */
  parameter: Name;
  part: Name;
  decimals: number;
  doubts: Quantity[];
  /** Whether it changes with the thresholds, and the angles that it rests on. */
  hasThreshold: boolean;
  angles: Angle[];
}

type Part = [key: StatisticKey, name: Name, decimals?: number];

const [MEAN, SD]: Name[] = [
  ['mean', '$\\mu$'],
  ['s.d.', '$\\sigma$'],
];
const SHADOWING: Name = ['shadowing, dB', '$\\sigma_{\\mathrm{SF}}$ (dB)'];
const EXPONENT: Name = ['exponent', '$n$'];
/** What puts a row in doubt, by a word in its key. */
const DOUBTS: [RegExp, Quantity[]][] = [
  [/^closeIn|^floating|^abg|\bsf\b/, ['pathLoss', 'distance']],
  [/^lgDs|\bds\b/, ['spread']],
  [/^kDb|\bk\b/, ['kFactor']],
  [/asa|zsa|^clusters|^saleh|^paths/i, ['paths']],
  [/^tailXpr/, ['level']],
];

function rowsOf(parameter: Name, ...parts: Part[]): StatisticRow[] {
  return parts.map(([key, part, decimals = 2]) => ({
    ...{ key, parameter, part, decimals },
    doubts: DOUBTS.flatMap(([word, quantities]) => (word.test(key) ? quantities : [])),
    hasThreshold: /^lg|\b(ds|asa|zsa)\b|^clusters|^saleh|^paths/.test(key),
    angles: [...(/asa/i.test(key) ? ['azimuth' as const] : []), ...(/zsa/i.test(key) ? ['elevation' as const] : [])],
  }));
}

export const STATISTIC_ROWS: StatisticRow[] = [
  ...rowsOf(
    ['close-in loss', 'Path loss, close-in'],
    ['closeIn.exponent', EXPONENT],
    ['closeIn.shadowingDb', SHADOWING],
  ),
  ...rowsOf(
    ['floating loss', 'Path loss, floating'],
    ['floating.exponent', EXPONENT],
    ['floating.interceptDb', ['at 1 m, dB', 'at 1\\,m (dB)'], 1],
    ['floating.shadowingDb', SHADOWING],
  ),
  ...rowsOf(
    ['ABG loss', 'Path loss, ABG'],
    ['abg.alpha', ['alpha', '$\\alpha$']],
    ['abg.betaDb', ['beta, dB', '$\\beta$ (dB)'], 1],
    ['abg.gamma', ['gamma', '$\\gamma$']],
    ['abg.shadowingDb', SHADOWING],
  ),
  ...rowsOf(
    ['CIF loss', 'Path loss, CIF'],
    ['closeInByFrequency.exponent', EXPONENT],
    ['closeInByFrequency.slope', ['b', '$b$'], 3],
  ),
  ...rowsOf(
    ['lg(DS / s)', '$\\lg(\\mathrm{DS}/1\\,\\mathrm{s})$'],
    ['lgDs.mean', MEAN],
    ['lgDs.sd', SD],
    ['lgDs.frequencySlope', ['per lg(1 + f)', 'per $\\lg(1+f_c)$']],
  ),
  ...rowsOf(['lg(ASA / °)', '$\\lg(\\mathrm{ASA}/1^\\circ)$'], ['lgAsa.mean', MEAN], ['lgAsa.sd', SD]),
  ...rowsOf(['lg(ZSA / °)', '$\\lg(\\mathrm{ZSA}/1^\\circ)$'], ['lgZsa.mean', MEAN], ['lgZsa.sd', SD]),
  ...rowsOf(['K, dB', '$K$ (dB)'], ['kDb.mean', MEAN, 1], ['kDb.sd', SD, 1]),
  ...rowsOf(
    ['correlation', 'Cross-correlation'],
    ...CORRELATED.map(([a, b]): Part => [`correlation.${a}-${b}`, [`${a.toUpperCase()} vs ${b.toUpperCase()}`]]),
  ),
  ...rowsOf(
    ['XPR, dB', 'XPR (dB)'],
    ['xprDb.mean', ['paths, mean', 'paths, $\\mu$'], 1],
    ['xprDb.sd', ['paths, s.d.', 'paths, $\\sigma$'], 1],
    ['tailXprDb.mean', ['diffuse tail'], 1],
  ),
  ...rowsOf(['paths', 'Paths'], ['pathsShare.mean', ['share of the power']]),
  ...rowsOf(
    ['clusters', 'Clusters'],
    ['clusters.count', ['number'], 1],
    ['clusters.paths', ['paths in each'], 1],
    ['clusters.dsNs', ['DS, ns', '$c_{\\mathrm{DS}}$ (ns)'], 1],
    ['clusters.asaDeg', ['ASA, °', '$c_{\\mathrm{ASA}}$ ($^\\circ$)'], 1],
    ['clusters.zsaDeg', ['ZSA, °', '$c_{\\mathrm{ZSA}}$ ($^\\circ$)'], 1],
    ['clusters.shadowingDb', ['shadowing, dB', '$\\zeta$ (dB)'], 1],
  ),
  ...rowsOf(
    ['S-V', 'Saleh--Valenzuela'],
    ['salehValenzuela.clustersPerNs', ['clusters per ns', '$\\Lambda$ (1/ns)'], 3],
    ['salehValenzuela.pathsPerNs', ['paths per ns', '$\\lambda$ (1/ns)'], 3],
    ['salehValenzuela.clusterDecayNs', ['cluster decay, ns', '$\\Gamma$ (ns)'], 1],
    ['salehValenzuela.pathDecayNs', ['path decay, ns', '$\\gamma$ (ns)'], 1],
  ),
  ...rowsOf(
    ['corr. distance', 'Correlation distance'],
    ...LARGE_SCALE.map((name): Part => [
      `correlationDistanceM.${name}`,
      [`${name.toUpperCase()}, m`, `${name.toUpperCase()} (m)`],
      1,
    ]),
  ),
];

export const SIGHT_NAMES = { all: 'all', los: 'LOS', nlos: 'NLOS' } as const;
export type Subset = keyof typeof SIGHT_NAMES;

/** Where all links are alike, `all` would only repeat them. */
export function subsetsOf({ los, nlos }: LinkSet): Subset[] {
  return los && nlos ? ['all', 'los', 'nlos'] : [los ? 'los' : 'nlos'];
}

export function filledRows(set: LinkSet): StatisticRow[] {
  return STATISTIC_ROWS.filter(({ key }) => subsetsOf(set).some((subset) => hasValue(set[subset]?.[key])));
}

/** The codes of the findings that put a statistic in doubt. */
export function doubtsOf(results: Results, set: LinkSet, subset: Subset, key: StatisticKey): string[] {
  const { doubts = [], angles = [] } = STATISTIC_ROWS.find((row) => row.key === key) ?? {};
  const links = (results.statistics?.links ?? []).filter(
    (link) => isIn(set, link) && [link.sight, 'all'].includes(subset),
  );
  const isByDelay = links.some(({ distanceFrom }) => distanceFrom === 'delay');
  const isFolded = links.some(({ folded }) => angles.some((angle) => folded?.includes(angle)));
  const quantities = [
    ...doubts.filter((each) => each !== 'distance' || isByDelay),
    ...(isFolded ? ['angularSpread' as const] : []),
  ];
  return doubtsAmong(
    results,
    quantities,
    links.map(({ transmitter }) => transmitter),
  );
}

export function describeThresholds({ underPeakDb, overNoiseDb }: Thresholds): string {
  return `Spreads and clusters take what is within ${underPeakDb} dB of the peak, and ${overNoiseDb} dB or more above the noise.`;
}
