import { endBinAt, firstBinFrom } from '../../dsp/excess-bins.js';
import { levelsDbOf } from '../../dsp/units.js';
import { argMax } from '../../dsp/statistics.js';
import { SetupError } from '../../input/errors.js';
import { checkDelayAxis, windowsCut, windowsDropped } from '../../channel/classic-findings.js';
import { defineStage } from '../define.js';
import type { Window } from './records.js';

const FEWEST_BINS = 10;

export const window = defineStage({
  name: 'window',
  summary: 'Cuts candidate windows from the diffuse profile, in dB.',
  description:
    'Delays count from the strongest bin of the measured profile. Without rays, the measured profile stands in for ' +
    `the diffuse one. A window that runs past the delay range is cut there, and dropped if under ${FEWEST_BINS} bins are left.`,
  inputs: { profiles: { type: 'profiles' } },
  output: 'windows',
  options: {
    floor: { type: 'quantity', unit: 'dB', max: 0, default: '-60 dB', summary: 'Lower levels are raised to this.' },
    ranges: {
      type: 'list',
      of: { type: 'list', of: { type: 'quantity', unit: 'ns', min: 0 }, length: 2 },
      default: [['30 ns', '400 ns']],
      summary: 'The start and end of each candidate window.',
    },
  },

  map({ profiles }, { floor: floorDb, ranges }, { warn }) {
    const { measured, diffuse = measured, binNs, isNormalized } = profiles.curves;
    if (!isNormalized)
      throw new SetupError('The window stage needs normalized profiles. Put normalize before average.');
    const directBin = argMax(measured);
    const lastNs = (measured.length - 1 - directBin) * binNs;
    checkDelayAxis(directBin, measured.length, binNs).forEach(warn);
    const flooredDb = levelsDbOf(diffuse).map((levelDb) => Math.max(floorDb, levelDb));
    const windows: Window[] = [];
    const [cut, dropped]: string[][] = [[], []];
    for (const [startNs, endNs] of ranges) {
      if (endNs <= startNs)
        throw new SetupError(`The window [${startNs} ns, ${endNs} ns] ends before it starts. Swap the two.`);
      const [first, end] = [firstBinFrom(directBin, binNs, startNs), endBinAt(directBin, binNs, endNs)];
      const levelsDb = flooredDb.slice(first, end);
      const isCut = end > measured.length;
      if (levelsDb.length < FEWEST_BINS) {
        dropped.push(`${startNs}-${endNs}`);
        continue;
      }
      if (isCut) cut.push(`${startNs}-${endNs}`);
      const excessNs = levelsDb.map((_, i) => (first + i - directBin) * binNs);
      windows.push({ askedNs: [startNs, endNs], usedNs: [startNs, isCut ? lastNs : endNs], excessNs, levelsDb });
    }
    if (cut.length > 0) warn(windowsCut({ lastNs, windows: cut }));
    if (dropped.length > 0) warn(windowsDropped({ fewestBins: FEWEST_BINS, windows: dropped }));
    return { profiles, directBin, floorDb, windows };
  },
});
