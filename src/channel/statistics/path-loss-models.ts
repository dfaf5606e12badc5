// The close-in, floating-intercept, alpha-beta-gamma and frequency-weighted close-in models of path loss (S. Sun et al.,
// IEEE Trans. Veh. Technol. 65(5), 2016).
import { fitLine, mean } from '../../dsp/statistics.js';
import { powerToDb } from '../../dsp/units.js';
import {
  freeSpaceDb,
  typicalGHz,
  type Band,
  type BandValues,
  type Link,
  type Statistics,
} from '../../results/statistics.js';
import { correlationDistance } from './correlation-distance.js';
import { converted, meanOf, ones, regress, type Regression } from './estimates.js';
import { FEWEST_LINKS, statisticsOf, tooFew } from './too-few.js';

/** Over a smaller ratio of distances, 1 dB of shadowing moves a free slope by more than a half. */
const LEAST_SPAN = 1.5;
const UNKNOWN_BAND = 'it needs the band: give "frequencies" under sweeps:';

type Ranged = Link & { distanceM: number; pathLossDb: number };

const ranged = (links: readonly Link[]): Ranged[] =>
  links.filter((link): link is Ranged => link.distanceM !== null && link.pathLossDb !== null);
const distanceDb = ({ distanceM }: Ranged): number => powerToDb(distanceM);
const overFreeSpaceDb = (band: BandValues): number => (band.pathLossDb ?? NaN) - freeSpaceDb(band);
const WITH_DISTANCE = 'with a distance';

function whyNoSlope(links: readonly Ranged[], fewest: number): string | undefined {
  const distancesM = links.map(({ distanceM }) => distanceM);
  const isNarrow = Math.max(...distancesM) < LEAST_SPAN * Math.min(...distancesM);
  return (
    tooFew(links.length, fewest, WITH_DISTANCE) ??
    (isNarrow ? `the distances span less than a factor of ${LEAST_SPAN}` : undefined)
  );
}

/** With each link's shadow fading, which is positive where it has more power than the line, as in TR 38.901. */
export function pathLossModels(all: readonly Link[]): { statistics: Statistics; shadowingDb: Map<Link, number> } {
  const links = ranged(all);
  const shadowingDb = new Map<Link, number>();
  const fit = (y: number[], columns: number[][]): Regression['coefficients'] => {
    const { coefficients, scatter, residuals } = regress(y, columns, (left) => correlationDistance(links, left).worth);
    links.forEach((link, i) => shadowingDb.set(link, -residuals[i]));
    return [...coefficients, scatter];
  };
  const x = links.map(distanceDb);
  const noCloseIn = links.at(0)?.startHz === 0 ? UNKNOWN_BAND : tooFew(links.length, FEWEST_LINKS, WITH_DISTANCE);
  // The floating line comes last, so that the shadowing is about that where there is one: no unknown gain tilts it.
  const statistics = {
    ...statisticsOf(['closeIn.exponent', 'closeIn.shadowingDb'], links.length, noCloseIn, () =>
      fit(links.map(overFreeSpaceDb), [x]),
    ),
    ...statisticsOf(
      ['floating.exponent', 'floating.interceptDb', 'floating.shadowingDb'],
      links.length,
      whyNoSlope(links, FEWEST_LINKS + 1),
      () =>
        fit(
          links.map(({ pathLossDb }) => pathLossDb),
          [x, ones(x)],
        ),
    ),
  };
  return { statistics, shadowingDb };
}

const ABG = ['abg.alpha', 'abg.betaDb', 'abg.gamma', 'abg.shadowingDb'] as const;
const CLOSE_IN = ['closeInByFrequency.exponent', 'closeInByFrequency.slope'] as const;
const frequencyDb = (band: Band): number => powerToDb(typicalGHz(band));
/** TR 38.901 gives its spreads over this. */
const lgFrequency = ({ startHz, stopHz }: Band): number => Math.log10(1 + (startHz + stopHz) / 2e9);

/** Of links that were each swept in one of several bands. */
export function acrossBands(all: readonly Link[]): Statistics {
  const [links, spread] = [ranged(all), all.filter(({ delaySpreadNs }) => delaySpreadNs)];
  const whyNot = (some: readonly Link[], fewest: number): string | undefined =>
    tooFew(some.length, fewest) ?? (new Set(some.map(typicalGHz)).size < 2 ? 'these links are of one band' : undefined);
  const x = links.map(distanceDb);
  return {
    ...statisticsOf(ABG, links.length, whyNoSlope(links, FEWEST_LINKS + 2) ?? whyNot(links, 0), () => {
      const { coefficients, scatter } = regress(
        links.map(({ pathLossDb }) => pathLossDb),
        [x, ones(x), links.map(frequencyDb)],
      );
      return [...coefficients, scatter];
    }),
    ...statisticsOf(CLOSE_IN, links.length, whyNot(links, FEWEST_LINKS + 1), () => {
      const meanGHz = mean(links.map(typicalGHz));
      const weighted = links.map((link, i) => x[i] * (typicalGHz(link) / meanGHz - 1));
      const [exponent, product] = regress(links.map(overFreeSpaceDb), [x, weighted]).coefficients;
      return [exponent, converted(product, (value) => value / exponent.value)];
    }),
    ...statisticsOf(['lgDs.frequencySlope'], spread.length, whyNot(spread, FEWEST_LINKS + 1), () => {
      const lgDs = spread.map(({ delaySpreadNs }) => Math.log10(delaySpreadNs ?? NaN));
      return regress(lgDs, [spread.map(lgFrequency), ones(spread)]).coefficients;
    }),
  };
}

/** Of links that were each cut into the same sub-bands. Those share their link's shadowing, so each link gives one slope. */
export function withinBands(all: readonly Link[]): Statistics {
  if (all[0].startHz === 0)
    return statisticsOf([...ABG, ...CLOSE_IN, 'lgDs.frequencySlope'], 0, UNKNOWN_BAND, () => []);
  const links = ranged(all).filter(({ bands = [] }) => bands.every(({ pathLossDb }) => pathLossDb !== null));
  const spread = all.filter(({ bands = [] }) => bands.every(({ delaySpreadNs }) => delaySpreadNs));
  const over = (some: readonly Link[], y: (band: BandValues) => number, x?: (band: Band) => number): number[] =>
    some.map(({ bands = [] }) => (x ? fitLine(bands.map(x), bands.map(y)).slope : mean(bands.map(y))));
  const lossDb = ({ pathLossDb }: BandValues): number => pathLossDb ?? NaN;
  const x = links.map(distanceDb);
  return {
    ...statisticsOf(ABG, links.length, whyNoSlope(links, FEWEST_LINKS + 1), () => {
      const gamma = meanOf(over(links, lossDb, frequencyDb));
      const at1GHz = over(links, (band) => lossDb(band) - gamma.value * frequencyDb(band));
      const {
        coefficients: [alpha, beta],
        scatter,
      } = regress(at1GHz, [x, ones(x)]);
      // Carried back to 1 GHz, the intercept takes on the error of gamma.
      const marginDb = Math.hypot(
        beta.ci95[1] - beta.value,
        (gamma.ci95[1] - gamma.value) * mean(over(links, frequencyDb)),
      );
      return [alpha, { value: beta.value, ci95: [beta.value - marginDb, beta.value + marginDb] }, gamma, scatter];
    }),
    ...statisticsOf(CLOSE_IN, links.length, tooFew(links.length, FEWEST_LINKS, WITH_DISTANCE), () => {
      const meanGHz = mean(over(links, typicalGHz));
      const [exponent] = regress(over(links, overFreeSpaceDb), [x]).coefficients;
      const [product] = regress(
        over(links, overFreeSpaceDb, (band) => typicalGHz(band) / meanGHz),
        [x],
      ).coefficients;
      return [exponent, converted(product, (value) => value / exponent.value)];
    }),
    ...statisticsOf(['lgDs.frequencySlope'], spread.length, tooFew(spread.length, FEWEST_LINKS), () => [
      meanOf(over(spread, ({ delaySpreadNs }) => Math.log10(delaySpreadNs ?? NaN), lgFrequency)),
    ]),
  };
}
