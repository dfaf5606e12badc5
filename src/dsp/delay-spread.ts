import { sum } from './statistics.js';

/** The power-weighted mean and RMS spread of the delays n × binNs. */
export function delayMoments(power: Float64Array, binNs: number): { meanNs: number; rmsNs: number } {
  const total = sum(power);
  let mean = 0;
  for (let n = 0; n < power.length; n++) mean += (n * power[n]) / total;
  let variance = 0;
  for (let n = 0; n < power.length; n++) variance += ((n - mean) ** 2 * power[n]) / total;
  return { meanNs: mean * binNs, rmsNs: Math.sqrt(variance) * binNs };
}

/** |sum of p[n] exp(-j angle n)|, by Horner's rule. */
function spectrumAt(power: Float64Array, angle: number): number {
  const cos = Math.cos(angle);
  const sin = Math.sin(angle);
  let re = 0;
  let im = 0;
  for (let n = power.length - 1; n >= 0; n--) {
    const next = re * cos - im * sin + power[n];
    im = re * sin + im * cos;
    re = next;
  }
  return Math.hypot(re, im);
}

// The smallest step of the search, as the change in correlation that it can hide.
const RESOLUTION = 0.005;
const BISECTIONS = 24;

/** The frequency shift at which the correlation first falls to `level`; null if it stays above it for half the band. */
export function coherenceBandwidthMHz(power: Float64Array, binNs: number, level: number): number | null {
  const total = sum(power);
  const excessAt = (angle: number): number => spectrumAt(power, angle) / total - level;
  // The correlation changes by at most the RMS spread per radian, so a step of excess / spread skips no crossing.
  const spreadBins = delayMoments(power, 1).rmsNs;
  let [above, below] = [0, 0];
  for (let excess = 1 - level; excess > 0; excess = excessAt(below)) {
    if (!(below < Math.PI)) return null;
    [above, below] = [below, Math.min(Math.PI, below + Math.max(excess, RESOLUTION) / spreadBins)];
  }
  for (let i = 0; i < BISECTIONS; i++) {
    const middle = (above + below) / 2;
    if (excessAt(middle) > 0) above = middle;
    else below = middle;
  }
  return (1e3 * (above + below)) / 2 / (2 * Math.PI * binNs);
}
