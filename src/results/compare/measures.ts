// The quantities that are compared, and how well each result knows them.
import { clamp } from '../../dsp/clamp.js';
import { fitPathLoss } from '../../dsp/path-loss.js';
import { mean } from '../../dsp/statistics.js';
import { LIGHT_M_PER_NS, powerToDb } from '../../dsp/units.js';
import type { Range } from '../figure.js';
import { significant } from '../format.js';
import type { Quantity } from '../findings.js';
import { isFitted, type Results, type TransmitterResult } from '../results.js';
import type { BandResult } from '../robust-results.js';
import type { Side } from './side.js';
import { fromMargin, fromOwnErrors, fromScatter, marginOf, OWN_FREEDOM, type Uncertainty } from './statistics.js';

/** One result's value of a quantity, on the scale on which its errors are even. */
export interface Estimate {
  value: number;
  /** Absent where the result gives no means to tell. */
  uncertainty?: Uncertainty;
  basis: 'its own interval' | "its transmitters' intervals" | "its transmitters' scatter" | 'no interval';
  /** Each transmitter's own value. */
  links: Map<string, number>;
  /** Their standard errors, where they have intervals. */
  linkErrors?: Map<string, number>;
}

/** A difference over the transmitters that two results both have. */
export interface Paired {
  value: number;
  uncertainty: Uncertainty;
  pairs: number;
}

export interface Measure {
  name: string;
  unit?: string;
  /** Its estimates are logarithms, and its differences are in per cent. */
  isLog?: boolean;
  /** What it can be at all. The interval of a few transmitters could reach beyond. */
  limits?: Range;
  doubt: Quantity;
  /** Where it is not of the whole campaign. */
  transmitter?: string;
  of(side: Side): Estimate | undefined;
  /** For a quantity that is no mean over the transmitters. */
  pairedIn?(sides: [Side, Side]): Paired | undefined;
}

export const bandsOf = (results: Results): BandResult[] => results.bands ?? [];
export const bandName = ({ startHz, stopHz }: Pick<BandResult, 'startHz' | 'stopHz'>): string =>
  `${significant(startHz / 1e9, 4)} to ${significant(stopHz / 1e9, 4)} GHz`;

/** An estimate and its 95 % interval, in the quantity's unit. */
export function shown(
  { isLog, limits = [-Infinity, Infinity] }: Measure,
  { value, uncertainty }: Estimate,
): { value: number; interval?: Range } {
  const inUnit = (scaled: number): number => clamp(isLog ? Math.exp(scaled) : scaled, ...limits);
  const margin = uncertainty && marginOf(uncertainty);
  return {
    value: inUnit(value),
    interval: margin === undefined ? undefined : [inUnit(value - margin), inUnit(value + margin)],
  };
}

const logMargin = ([low, high]: Range): number => Math.log(high / low) / 2;

type OfLink = (link: TransmitterResult, i: number) => number | null | undefined;

function linksOf({ transmitters }: Results, valueOf: OfLink): Map<string, number> {
  const all = transmitters.map((link, i): [string, number] => [link.name, valueOf(link, i) ?? NaN]);
  return new Map(all.filter(([, value]) => Number.isFinite(value)));
}

function byScatter(value: number, links: Map<string, number>): Estimate {
  const uncertainty = fromScatter([...links.values()]);
  return { value, links, uncertainty, basis: uncertainty ? "its transmitters' scatter" : 'no interval' };
}

function byInterval(
  value: number,
  margin?: number,
  freedom = OWN_FREEDOM,
  links = new Map<string, number>(),
): Estimate {
  if (margin === undefined || !Number.isFinite(margin)) return { value, links, basis: 'no interval' };
  return { value, links, uncertainty: fromMargin(margin, freedom), basis: 'its own interval' };
}

const errorOf = (margin: number): number => fromMargin(margin, OWN_FREEDOM).standardError;

/** The error of the mean of values, if every tail has an interval. */
function pooled(links: Map<string, number>, errors: Map<string, number>): Uncertainty | undefined {
  if (errors.size === 0 || errors.size !== links.size) return undefined;
  return fromOwnErrors([...links.values()], [...errors.values()]);
}

/** The classic pipeline's ratio passes 1 where subtracting the rays adds power, but no part is more than the whole. */
export function sharePercentOf({ diffuse }: TransmitterResult): number {
  return 100 * Math.min(1, diffuse?.share ?? NaN);
}

export const DECAY_TIME: Measure = {
  name: 'decay time',
  unit: 'ns',
  isLog: true,
  doubt: 'decay',
  of({ results, results: { model } }) {
    if (!model) return undefined;
    const value = Math.log(model.reverberationNs);
    // Where a stored model was applied, the transmitters merely repeat it.
    if (!isFitted(results)) return byInterval(value);
    const links = linksOf(results, ({ diffuse }) => diffuse && Math.log(diffuse.reverberationNs));
    const linkErrors = linksOf(results, ({ diffuse }) => diffuse?.betaCi95 && errorOf(logMargin(diffuse.betaCi95)));
    const uncertainty = pooled(links, linkErrors);
    if (model.betaCi95)
      return { ...byInterval(value, logMargin(model.betaCi95), uncertainty?.freedom, links), linkErrors };
    if (!uncertainty) return byScatter(value, links);
    return { value, links, linkErrors, uncertainty, basis: "its transmitters' intervals" };
  },
};

/** What turns a transmitter's level per delay bin into one per nanosecond, which bands of any width share. */
export function perNsDb({ curves, results: { band } }: Side, transmitter: number): number {
  const ofBand = band ? (1e9 * (band.points - 1)) / (band.points * (band.stopHz - band.startHz)) : NaN;
  return -powerToDb(curves[transmitter]?.binNs ?? ofBand);
}

const GAIN: Measure = {
  name: 'room gain G',
  unit: 'dB',
  doubt: 'level',
  of(side) {
    const { results } = side;
    const { gainDbPerNs: value, gainCi95 } = results.model ?? {};
    if (value === undefined) return undefined;
    if (!isFitted(results)) return byInterval(value);
    // Each transmitter's own G: its level, carried back to zero delay along its own slope.
    const links = linksOf(results, ({ diffuse, distanceM }, i) => {
      if (diffuse?.levelDb === undefined) return undefined;
      const nepers = (diffuse.betaPerNs * (distanceM ?? 0)) / LIGHT_M_PER_NS;
      return diffuse.levelDb + perNsDb(side, i) + powerToDb(Math.E) * nepers;
    });
    if (!gainCi95) return byScatter(value, links);
    const linkErrors = linksOf(
      results,
      ({ diffuse }) => diffuse?.levelCi95 && errorOf((diffuse.levelCi95[1] - diffuse.levelCi95[0]) / 2),
    );
    const freedom = pooled(links, linkErrors)?.freedom;
    return { ...byInterval(value, (gainCi95[1] - gainCi95[0]) / 2, freedom, links), linkErrors };
  },
};

function meanOfLinks(name: string, unit: string, doubt: Quantity, valueOf: OfLink): Measure {
  function of({ results }: Side): Estimate | undefined {
    const links = linksOf(results, valueOf);
    return links.size > 0 ? byScatter(mean([...links.values()]), links) : undefined;
  }
  return { name, unit, doubt, of };
}

const EXPONENT: Measure = {
  name: 'path-loss exponent',
  doubt: 'pathLossLaw',
  of({ results: { pathLossLaw: law, transmitters } }) {
    if (!law) return undefined;
    const freedom = transmitters.filter(({ distanceM }) => distanceM).length - 2;
    const isKnown = law.exponentSe !== null && freedom > 0;
    return byInterval(
      law.exponent,
      isKnown ? marginOf({ standardError: law.exponentSe ?? 0, freedom }) : undefined,
      freedom,
    );
  },
  // Shadowing that both have cancels in the slope of the change in path loss.
  pairedIn([first, second]) {
    const laterDb = linksOf(second.results, (link) => link.pathLossDb);
    const changes = first.results.transmitters
      .map(({ name, distanceM, pathLossDb }) => ({ distanceM, pathLossDb: (laterDb.get(name) ?? NaN) - pathLossDb }))
      .filter(({ distanceM, pathLossDb }) => distanceM && Number.isFinite(pathLossDb));
    const law = fitPathLoss(changes);
    if (typeof law?.exponentSe !== 'number') return undefined;
    const pairs = changes.length;
    return { value: law.exponent, uncertainty: { standardError: law.exponentSe, freedom: pairs - 2 }, pairs };
  },
};

export const OF_CAMPAIGNS: Measure[] = [
  DECAY_TIME,
  GAIN,
  { ...meanOfLinks('diffuse share', '%', 'share', sharePercentOf), limits: [0, 100] },
  { ...meanOfLinks('RMS delay spread', 'ns', 'spread', (link) => link.rmsDelaySpreadNs), limits: [0, Infinity] },
  meanOfLinks('K-factor', 'dB', 'spread', (link) => link.kFactorDb),
  meanOfLinks('path loss', 'dB', 'pathLoss', (link) => link.pathLossDb),
  EXPONENT,
];

export function decayOfTransmitter(transmitter: string): Measure {
  function of({ results }: Side): Estimate | undefined {
    const tail = results.transmitters.find(({ name }) => name === transmitter)?.diffuse;
    return tail ? byInterval(Math.log(tail.reverberationNs), tail.betaCi95 && logMargin(tail.betaCi95)) : undefined;
  }
  return { ...DECAY_TIME, transmitter, of };
}

export function decayInBand(name: string): Measure {
  function of(side: Side): Estimate | undefined {
    const band = bandsOf(side.results).find((each) => bandName(each) === name);
    if (!band?.reverberationNs) return undefined;
    // Transmitters that differ over the whole band differ in its parts.
    const freedom = DECAY_TIME.of(side)?.uncertainty?.freedom;
    return byInterval(
      Math.log(band.reverberationNs),
      band.reverberationCi95 ? logMargin(band.reverberationCi95) : undefined,
      freedom,
    );
  }
  return { ...DECAY_TIME, name: `decay time, ${name}`, of };
}
