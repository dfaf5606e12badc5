// An analyser that changes its range within a sweep makes a step in that sweep alone. The quietest sweeps show the
// channel without it, so it can be fitted by plain least squares.
import { least } from 'd3-array';
import { Complex, ONE } from '../../dsp/complex-number.js';
import { difference, fromEach, meanPower, powerOf, sliceOf, type ComplexArray } from '../../dsp/complex.js';
import { argMax, mean, median } from '../../dsp/statistics.js';
import { powerToDb } from '../../dsp/units.js';
import { dividedBy, profileOf, residualOf, SUSPECT, weightedPower, weightsOf, type TaperedSweep } from './ensemble.js';
import { isLarge, stepAt, stepWith, type Joint } from './joint-step.js';

/** A step through a burst can explain half of it. A true one leaves next to none of the sweep's excess over the others. */
const MOST_LEFT = 0.05;
/** Turning down the side that holds a burst would do so too, but tilts the sweep against the others by more than fading. */
const MOST_TILT_DB = 4;

/** In log-likelihood: six standard errors, for bins that count half. */
const LEAST_EXCESS = 36;

export interface OwnStep extends Joint {
  position: number;
  /** What it multiplied that sweep by. */
  response: ComplexArray;
}

/** What a step multiplies a sweep by, if the side whose level is the more like the other sweeps' is right. */
function responseOf(
  { tone, gainDb, degrees }: Joint,
  own: TaperedSweep,
  others: readonly TaperedSweep[],
): ComplexArray | undefined {
  const count = own.spectrum.re.length;
  const [lowerOff, upperOff] = [
    [0, tone],
    [tone, count],
  ].map(([start, stop]) => {
    const [level, ...levels] = [own, ...others].map(({ spectrum }) => meanPower(sliceOf(spectrum, start, stop)));
    return powerToDb(level / median(levels));
  });
  if (!(Math.abs(upperOff - lowerOff - gainDb) < MOST_TILT_DB)) return undefined;
  const step = Complex.polar(10 ** (gainDb / 20), (degrees * Math.PI) / 180);
  const [lower, upper] = Math.abs(upperOff) < Math.abs(lowerOff) ? [ONE.over(step), ONE] : [ONE, step];
  return fromEach(count, (k) => (k < tone ? lower : upper));
}

/** `ofAll` are the weights of all the sweeps together. */
export function findOwnSteps(channels: readonly TaperedSweep[], ofAll: Float64Array): OwnStep[] {
  const totals = channels.map((channel) => weightedPower(channel, ofAll) / meanPower(channel.spectrum));
  const most = totals.toSorted((a, b) => a - b)[Math.ceil(totals.length / 4) - 1];
  const quiet = channels.filter((_, p) => totals[p] <= most);
  const weights = weightsOf(profileOf(quiet), quiet.length);
  const { length } = weights;
  const usual = mean(quiet.map((channel) => weightedPower(channel, weights)));
  return channels.flatMap((channel, position) => {
    const excess = weightedPower(channel, weights) - usual;
    if (!(excess > LEAST_EXCESS)) return [];
    // The residual jumps where the sweep does.
    const residual = residualOf(channel, weights);
    const tone = 1 + argMax(powerOf(difference(sliceOf(residual, 1, length), sliceOf(residual, 0, length - 1))));
    const trials = [tone - 1, tone, tone + 1].flatMap((each) => {
      const joint = stepWith(weights, channel, each);
      const response = isLarge(joint) && responseOf(joint, channel, quiet);
      return response
        ? { joint, response, left: weightedPower(dividedBy([channel], response)[0], weights) - usual }
        : [];
    });
    const best = least(trials, ({ left }) => left);
    const mostLeft = Math.min(excess - LEAST_EXCESS, Math.max(MOST_LEFT * excess, (SUSPECT - 1) * usual));
    const isStep = best && best.left < mostLeft && stepAt([channel], best.joint.tone).evidence > LEAST_EXCESS / 2;
    return isStep ? { ...best.joint, position, response: best.response } : [];
  });
}
