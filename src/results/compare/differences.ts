// Whether two results differ by more than chance. docs/compare.md gives the reasons for each test.
import { mean } from '../../dsp/statistics.js';
import type { Estimate, Measure } from './measures.js';
import { bandsOverlap, pairsOf, shareSweeps, type Side } from './side.js';
import { fromScatter, holm, marginOf, ofDifference, pValue, type Uncertainty } from './statistics.js';

const LEVEL = 0.05;
/** Less is a computer's rounding. */
const NEGLIGIBLE = 1e-9;
/** Less is shown as 0.00. */
const UNSEEN = 0.005;

interface Tested {
  /** The second less the first, on the scale of their estimates. */
  value: number;
  uncertainty?: Uncertainty;
  /** The test that was made, or why there is none. */
  test: string;
  /** A steady difference between two analyses of the same sweeps can be too small to matter. */
  isWithinIntervals?: boolean;
}

export interface Difference extends Tested {
  measure: Measure;
  sides: [Side, Side];
  /** After the correction for the number of tests in its family. */
  p?: number;
  verdict: 'more than chance' | 'within chance' | 'steady, but within the intervals' | 'identical' | 'cannot tell';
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

function paired(first: Estimate, second: Estimate, apart: Tested): Tested | undefined {
  const steps = [...first.links]
    .map(([name, value]) => (second.links.get(name) ?? NaN) - value)
    .filter(Number.isFinite);
  const uncertainty = fromScatter(steps);
  if (!uncertainty) return undefined;
  const areAllPaired = [first, second].every(({ links }) => links.size === steps.length);
  const value = areAllPaired ? apart.value : mean(steps);
  const hasIntervals = ![first, second].every(isByScatter);
  const isWithinIntervals =
    apart.uncertainty && Math.abs(value) < Math.min(marginOf(apart.uncertainty), hasIntervals ? Infinity : UNSEEN);
  return { value, uncertainty, test: `paired, ${steps.length} transmitters`, isWithinIntervals };
}

function testOf(sides: [Side, Side], first: Estimate, second: Estimate): Tested {
  const apart = unpaired(sides, first, second);
  // Separate bands of the same sweeps have independent errors, but their scatter is still that of the same links.
  const areLinked = shareSweeps(...sides) && (bandsOverlap(...sides) || [first, second].some(isByScatter));
  return (areLinked && paired(first, second, apart)) || apart;
}

function verdictOn({ value, isWithinIntervals }: Tested, p?: number): Difference['verdict'] {
  if (Math.abs(value) < NEGLIGIBLE) return 'identical';
  if (p === undefined) return 'cannot tell';
  if (p >= LEVEL) return 'within chance';
  return isWithinIntervals ? 'steady, but within the intervals' : 'more than chance';
}

/** Tests every pair of results on a family of measures, which together get one chance in twenty of a false alarm. */
export function differencesIn(family: readonly Measure[], all: readonly Side[]): Difference[] {
  const found = family.flatMap((measure) =>
    pairsOf(all).flatMap((sides) => {
      const [first, second] = sides.map((side) => measure.of(side));
      return first && second ? { measure, sides, ...testOf(sides, first, second) } : [];
    }),
  );
  const tested = found.flatMap((each) => {
    const value = Math.abs(each.value) < NEGLIGIBLE ? 0 : each.value;
    return each.uncertainty ? { each, p: pValue(value, each.uncertainty) } : [];
  });
  const adjusted = new Map(holm(tested.map(({ p }) => p)).map((p, i) => [tested[i].each, p]));
  return found.map((each) => ({ ...each, p: adjusted.get(each), verdict: verdictOn(each, adjusted.get(each)) }));
}
