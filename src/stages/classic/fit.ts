import { argMax, fitLine, mean, median, sum } from '../../dsp/statistics.js';
import { dbToPower, powerToDb } from '../../dsp/units.js';
import { defineStage } from '../define.js';
import { endBinAt } from './bins.js';
import type { Window, WindowFit } from './records.js';

const POOR_R2 = 0.5;
const MOST_AT_FLOOR = 0.2;
const NOISE_MARGIN_DB = 1.5;
const FEWEST_NOISE_BINS = 16;
const LEAST_BEND_DB = 3;
// With a good tracer the residual exceeds the measurement only by chance, in weak bins.
const MOST_ADDED_POWER = 0.05;
const SAME_PATH_BINS = 2;

/** The level of the quietest quarter of what follows a window: the last one holds leakage from the first paths. */
function noiseDbIn(rest: Float64Array): number | undefined {
  const quarter = rest.length >> 2;
  if (quarter < FEWEST_NOISE_BINS) return undefined;
  return powerToDb(Math.min(...[0, 1, 2, 3].map((i) => median(rest.subarray(i * quarter, (i + 1) * quarter)))));
}

/** Whether the later half of a window decays under half as fast as the earlier, and by more than fading explains. */
function flattens(excessNs: Float64Array, levelsDb: Float64Array): boolean {
  const half = levelsDb.length >> 1;
  const [earlyDb, lateDb] = [0, half].map((from) => {
    const { slope } = fitLine(excessNs.subarray(from, from + half), levelsDb.subarray(from, from + half));
    return -slope * (excessNs[half] - excessNs[0]);
  });
  return lateDb < earlyDb / 2 && earlyDb - lateDb > LEAST_BEND_DB;
}

function fitWindow({ askedNs, usedNs, excessNs, levelsDb }: Window, floorDb: number, noiseDb?: number): WindowFit {
  const { slope, intercept, r2 } = fitLine(excessNs, levelsDb);
  const atFloor = levelsDb.filter((levelDb) => levelDb <= floorDb).length / levelsDb.length;
  const endDb = mean(levelsDb.subarray(Math.floor(0.8 * levelsDb.length)));
  const doubts: string[] = [];
  if (r2 < POOR_R2) doubts.push(`one exponential fits poorly (R² ${r2.toFixed(2)}), so there may be no diffuse tail`);
  if (atFloor > MOST_AT_FLOOR) {
    doubts.push(
      `${Math.round(100 * atFloor)} % of the window is at the ${floorDb} dB floor, which makes beta too small`,
    );
  } else if (noiseDb !== undefined && endDb < noiseDb + NOISE_MARGIN_DB) {
    doubts.push(`the window runs into the noise at ${noiseDb.toFixed(0)} dB, which makes beta too small`);
  } else if (flattens(excessNs, levelsDb)) {
    doubts.push('the profile flattens within the window, into noise or a second slope, which makes beta too small');
  }
  return { askedNs, usedNs, alpha: dbToPower(intercept), betaPerNs: (-slope * Math.LN10) / 10, r2, doubts };
}

export const fit = defineStage({
  name: 'fit',
  summary: 'Fits an exponential to each window, and sums the diffuse and measured power.',
  description:
    'A least-squares line in dB gives `alpha = 10^(intercept / 10)` and `beta = -slope ln(10) / 10`. It warns when ' +
    'subtracting the rays added power, which means that the traced path lengths are off.',
  inputs: { windows: { type: 'windows' } },
  output: 'fits',
  options: {
    extent: {
      type: 'quantity',
      unit: 'ns',
      positive: true,
      default: '450 ns',
      summary: 'The share counts power up to this excess delay.',
    },
  },

  map({ windows: { profiles, directBin, floorDb, windows } }, { extent: extentNs }, { warn }) {
    const { measured, traced, diffuse, binNs } = profiles.curves;
    const fits = windows.map((window) => {
      const rest = (diffuse ?? measured).subarray(endBinAt(directBin, binNs, window.usedNs[1]));
      return fitWindow(window, floorDb, noiseDbIn(rest));
    });
    const outcome = { profiles, directDelayNs: directBin * binNs, fits };
    if (!diffuse) return outcome;

    const end = endBinAt(directBin, binNs, extentNs);
    const [diffusePower, measuredPower] = [sum(diffuse.subarray(0, end)), sum(measured.subarray(0, end))];
    const addedPower = sum(diffuse.subarray(0, end).map((power, n) => Math.max(0, power - measured[n])));
    if (diffusePower > measuredPower || addedPower > MOST_ADDED_POWER * measuredPower) {
      const tracedBin = traced ? argMax(traced) : directBin;
      const cause =
        Math.abs(tracedBin - directBin) > SAME_PATH_BINS
          ? `the strongest path is measured at ${(directBin * binNs).toFixed(1)} ns but traced at ` +
            `${(tracedBin * binNs).toFixed(1)} ns, as with an uncalibrated cable or the wrong rays`
          : 'the traced path lengths are off, or the rays are of other positions';
      warn(
        `subtracting the rays added power instead of removing it${diffusePower > measuredPower ? '' : ' at some delays'}: ` +
          `${cause}, so alpha and the share are too high. Use --pipeline robust.`,
      );
    }
    return { ...outcome, powers: { diffusePower, measuredPower } };
  },
});
