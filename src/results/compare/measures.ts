// The quantities that are compared, and how well each result knows them.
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
}

export interface Measure {
  name: string;
  unit?: string;
  /** Its estimates are logarithms, and its differences are in per cent. */
  isLog?: boolean;
  /** The interval of a few transmitters could reach below it. */
  least?: number;
  doubt: Quantity;
  /** Where it is not of the whole campaign. */
  transmitter?: string;
  of(side: Side): Estimate | undefined;
}

export const bandsOf = (results: Results): BandResult[] => results.bands ?? [];
export const bandName = ({ startHz, stopHz }: Pick<BandResult, 'startHz' | 'stopHz'>): string =>
  `${significant(startHz / 1e9, 4)} to ${significant(stopHz / 1e9, 4)} GHz`;

/** An estimate and its 95 % interval, in the quantity's unit. */
export function shown(
  { isLog, least = -Infinity }: Measure,
  { value, uncertainty }: Estimate,
): { value: number; interval?: Range } {
  const inUnit = isLog ? Math.exp : Number;
  const margin = uncertainty && marginOf(uncertainty);
  return {
    value: inUnit(value),
    interval: margin === undefined ? undefined : [Math.max(least, inUnit(value - margin)), inUnit(value + margin)],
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

/** The error of the mean of values, if every tail has an interval. */
function pooled(links: Map<string, number>, margins: Map<string, number>): Uncertainty | undefined {
  if (margins.size === 0 || margins.size !== links.size) return undefined;
  const errors = [...margins.values()].map((margin) => fromMargin(margin, OWN_FREEDOM).standardError);
  return fromOwnErrors([...links.values()], errors);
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
    const margins = linksOf(results, ({ diffuse }) => diffuse?.betaCi95 && logMargin(diffuse.betaCi95));
    const uncertainty = pooled(links, margins);
    if (model.betaCi95) return byInterval(value, logMargin(model.betaCi95), uncertainty?.freedom, links);
    return uncertainty ? { value, links, uncertainty, basis: "its transmitters' intervals" } : byScatter(value, links);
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
    const margins = linksOf(
      results,
      ({ diffuse }) => diffuse?.levelCi95 && (diffuse.levelCi95[1] - diffuse.levelCi95[0]) / 2,
    );
    return byInterval(value, (gainCi95[1] - gainCi95[0]) / 2, pooled(links, margins)?.freedom, links);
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
};

export const OF_CAMPAIGNS: Measure[] = [
  DECAY_TIME,
  GAIN,
  { ...meanOfLinks('diffuse share', '%', 'share', ({ diffuse }) => 100 * (diffuse?.share ?? NaN)), least: 0 },
  { ...meanOfLinks('RMS delay spread', 'ns', 'spread', (link) => link.rmsDelaySpreadNs), least: 0 },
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
