import { fitLine } from '../../dsp/statistics.js';
import { dbToPower } from '../../dsp/units.js';
import { delayAtPower, STANDARD_DEPTH_DB, startLevel, tailPower, type Slope } from './model.js';

const POINTS = 32;

/** The one exponential that follows a sum of slopes best over its first 30 dB: the least-squares line in dB. */
export function singleSlope(slopes: Slope[]): Slope {
  if (slopes.length === 1) return slopes[0];
  const end = delayAtPower(slopes, startLevel(slopes) / dbToPower(STANDARD_DEPTH_DB));
  const x = Array.from({ length: POINTS }, (_, i) => ((i + 0.5) * end) / POINTS);
  const { slope, intercept } = fitLine(
    x,
    x.map((each) => Math.log(tailPower({ slopes, onsetBins: 0 }, each))),
  );
  return { level: Math.exp(intercept), decayPerBin: -slope };
}
