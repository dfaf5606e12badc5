import { endBinAt } from '../../dsp/excess-bins.js';
import { fitLine, sum } from '../../dsp/statistics.js';
import { dbToPower } from '../../dsp/units.js';
import { checkLine, checkSubtraction } from '../../channel/classic-findings.js';
import { defineStage } from '../define.js';
import type { Window, WindowFit } from './records.js';

function fitWindow(window: Window, floorDb: number, rest: Float64Array): WindowFit {
  const { askedNs, usedNs, excessNs, levelsDb } = window;
  const { slope, intercept, r2 } = fitLine(excessNs, levelsDb);
  const findings = checkLine(window, { r2, floorDb, rest });
  const doubts = findings.map(({ message }) => message);
  return { askedNs, usedNs, alpha: dbToPower(intercept), betaPerNs: (-slope * Math.LN10) / 10, r2, doubts, findings };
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
    const { measured, diffuse, binNs } = profiles.curves;
    const fits = windows.map((window) => {
      const rest = (diffuse ?? measured).subarray(endBinAt(directBin, binNs, window.usedNs[1]));
      return fitWindow(window, floorDb, rest);
    });
    const outcome = { profiles, directDelayNs: directBin * binNs, fits };
    if (!diffuse) return outcome;

    const end = endBinAt(directBin, binNs, extentNs);
    const [diffusePower, measuredPower] = [sum(diffuse.subarray(0, end)), sum(measured.subarray(0, end))];
    checkSubtraction(profiles.curves, diffuse.subarray(0, end), directBin).forEach(warn);
    return { ...outcome, powers: { diffusePower, measuredPower } };
  },
});
