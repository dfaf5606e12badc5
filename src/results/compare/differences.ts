// Whether two results differ by more than chance. docs/compare.md gives the reasons for each test.
import { mean } from '../../dsp/statistics.js';
import type { Estimate, Measure, Paired } from './measures.js';
import { bandsOverlap, pairsOf, shareSweeps, shareTransmitters, type Side } from './side.js';
import { fromOwnErrors, fromScatter, holm, marginOf, ofDifference, pValue, type Uncertainty } from './statistics.js';

const LEVEL = 0.05;
/** Less is a computer's rounding. */
const NEGLIGIBLE = 1e-9;
/** Less is shown as 0.00. */
const UNSEEN = 0.005;

/** From the one that says most for a difference. */
export const VERDICTS = [
  'more than chance',
  'cannot tell',
  'steady, but within the intervals',
  'within chance',
  'identical',
] as const;

interface Tested {
  /** The second less the first, on the scale of their estimates. */
  value: number;
  uncertainty?: Uncertainty;
  /** The test that was made, or why there is none. */
  test: string;
  /** A steady difference between two analyses of the same sweeps can be too small to matter. */
  isWithinIntervals?: boolean;
  /** One number from the same sweeps, twice: both have the same fading and noise, so no difference is due to those. */
  isChanceless?: boolean;
}

export interface Difference extends Tested {
  measure: Measure;
  sides: [Side, Side];
  /** After the correction for the number of tests in its family. */
  p?: number;
  verdict: (typeof VERDICTS)[number];
}

const isByScatter = ({ basis }: Estimate): boolean => basis === "its transmitters' scatter";

function unpaired(sides: [Side, Side], first: Estimate, second: Estimate): Tested {
  const value = second.value - first.value;
  if (!first.uncertainty || !second.uncertainty) {
    const lacking = sides.filter((_, i) => ![first, second][i].uncertainty).map(({ name }) => name);
    return { value, test: `no interval in ${lacking.join(' or ')}` };
  }
  const test = ['intervals', 'interval and scatter', 'scatter'][[first, second].filter(isByScatter).length];
  return { value, uncertainty: ofDifference(first.uncertainty, second.uncertainty), test };
}

/** The mean of each transmitter's difference. Between separate measurements, their own errors are the least that it has. */
function meanStep(first: Estimate, second: Estimate, apart: Tested, isOneMeasurement: boolean): Paired | undefined {
  const names = [...first.links.keys()].filter((name) => second.links.has(name));
  if (names.length < 2) return undefined;
  const steps = names.map((name) => (second.links.get(name) ?? NaN) - (first.links.get(name) ?? NaN));
  const errors = names.map((name) => Math.hypot(...[first, second].map((each) => each.linkErrors?.get(name) ?? NaN)));
  const hasErrors = !isOneMeasurement && errors.every(Number.isFinite);
  const uncertainty = hasErrors ? fromOwnErrors(steps, errors) : fromScatter(steps);
  const areAllPaired = [first, second].every(({ links }) => links.size === steps.length);
  return uncertainty && { value: areAllPaired ? apart.value : mean(steps), uncertainty, pairs: steps.length };
}

function testOf(measure: Measure, sides: [Side, Side], first: Estimate, second: Estimate): Tested {
  const apart = unpaired(sides, first, second);
  const haveSameSweeps = shareSweeps(...sides);
  if (!haveSameSweeps && !shareTransmitters(...sides)) return apart;
  // Separate bands of the same sweeps have independent errors, but their scatter is still that of the same links.
  const haveSameErrors = haveSameSweeps && bandsOverlap(...sides);
  const paired = measure.pairedIn?.(sides) ?? meanStep(first, second, apart, haveSameErrors);
  const hasIntervals = ![first, second].every(isByScatter);
  const { value } = paired ?? apart;
  const isWithinIntervals =
    haveSameErrors &&
    apart.uncertainty &&
    Math.abs(value) < Math.min(marginOf(apart.uncertainty), hasIntervals ? Infinity : UNSEEN);
  if (paired) {
    return { value, uncertainty: paired.uncertainty, test: `paired, ${paired.pairs} transmitters`, isWithinIntervals };
  }
  if (!haveSameErrors || !apart.uncertainty) return apart;
  return { ...apart, test: `${apart.test}, same sweeps`, isChanceless: true };
}

function verdictOn({ value, isWithinIntervals, isChanceless }: Tested, p?: number): Difference['verdict'] {
  if (Math.abs(value) < NEGLIGIBLE) return 'identical';
  if (p === undefined) return 'cannot tell';
  if (p >= LEVEL) return isChanceless ? 'steady, but within the intervals' : 'within chance';
  return isWithinIntervals ? 'steady, but within the intervals' : 'more than chance';
}

/** Tests every pair of results on a family of measures, which together get one chance in twenty of a false alarm. */
export function differencesIn(family: readonly Measure[], all: readonly Side[]): Difference[] {
  const found = family.flatMap((measure) =>
    pairsOf(all).flatMap((sides) => {
      const [first, second] = sides.map((side) => measure.of(side));
      return first && second ? { measure, sides, ...testOf(measure, sides, first, second) } : [];
    }),
  );
  const tested = found.flatMap((each) => {
    const value = Math.abs(each.value) < NEGLIGIBLE ? 0 : each.value;
    return each.uncertainty ? { each, p: pValue(value, each.uncertainty) } : [];
  });
  const adjusted = new Map(holm(tested.map(({ p }) => p)).map((p, i) => [tested[i].each, p]));
  return found.map((each) => ({ ...each, p: adjusted.get(each), verdict: verdictOn(each, adjusted.get(each)) }));
}
