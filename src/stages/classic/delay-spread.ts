import { coherenceBandwidthsMHz, delayMoments, frequencyCorrelation } from '../../dsp/delay-spread.js';
import { endBinAt } from '../../dsp/excess-bins.js';
import { argMax } from '../../dsp/statistics.js';
import { dbToPower } from '../../dsp/units.js';
import { FREQUENCY_CORRELATION } from '../../present/display/channel-figures.js';
import { defineStage } from '../define.js';

export const delaySpread = defineStage({
  name: 'delay-spread',
  summary: 'Computes the mean excess delay, RMS delay spread and coherence bandwidth of the measured profile.',
  description:
    'Delays count from the strongest bin. The profile should be normalized, since the floor is relative to 1.',
  inputs: { profiles: { type: 'profiles' } },
  output: 'delay-spread',
  figures: [FREQUENCY_CORRELATION],
  options: {
    floor: { type: 'quantity', unit: 'dB', max: 0, default: '-60 dB', summary: 'Weaker bins are left out.' },
    extent: { type: 'quantity', unit: 'ns', positive: true, default: '450 ns', summary: 'Later bins are left out.' },
  },

  map({ profiles }, { floor: floorDb, extent: extentNs }, { reject }) {
    const { measured, binNs } = profiles.curves;
    const directBin = argMax(measured);
    const floor = dbToPower(floorDb);
    if (measured[directBin] < floor)
      return reject(`its whole profile is under ${floorDb} dB. Lower delay-spread.floor.`);
    const kept = measured.slice(0, endBinAt(directBin, binNs, extentNs)).map((power) => (power >= floor ? power : 0));
    const { meanNs, rmsNs } = delayMoments(kept, binNs);
    const [at90, at70, at50] = coherenceBandwidthsMHz(kept, binNs, [0.9, 0.7, 0.5]);
    return {
      meanExcessDelayNs: meanNs - directBin * binNs,
      rmsDelaySpreadNs: rmsNs,
      coherenceBandwidthMHz: { at50, at70, at90 },
      correlation: frequencyCorrelation(kept, binNs),
    };
  },
});
