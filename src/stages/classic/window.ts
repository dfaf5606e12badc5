import { argMax } from '../../dsp/statistics.js';
import { powerToDb } from '../../dsp/units.js';
import { SetupError } from '../../input/errors.js';
import { defineStage } from '../define.js';
import { endBinAt, firstBinFrom } from './bins.js';
import type { Window } from './records.js';

const FEWEST_BINS = 10;
/** Three metres of path: a wider bin holds the direct path and the first reflections together. */
const WIDEST_BIN_NS = 10;
const LATE_PART_OF_RANGE = 0.9;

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
    if (directBin > LATE_PART_OF_RANGE * measured.length) {
      warn(
        'the strongest path lies at the end of the delay range, so what follows it wraps round and is lost. A long ' +
          'cable does that, as does a calibration that takes out too much delay. Use --pipeline robust.',
      );
    }
    if (binNs > WIDEST_BIN_NS) {
      warn(
        `a delay bin is ${binNs.toFixed(0)} ns wide, so the direct path fades with its neighbours, and alpha and the ` +
          'share, which are relative to it, read high. Sweep a wider band.',
      );
    }
    const windows: Window[] = [];
    const [cut, dropped]: string[][] = [[], []];
    for (const [startNs, endNs] of ranges) {
      if (endNs <= startNs)
        throw new SetupError(`The window [${startNs} ns, ${endNs} ns] ends before it starts. Swap the two.`);
      const [first, end] = [firstBinFrom(directBin, binNs, startNs), endBinAt(directBin, binNs, endNs)];
      const levelsDb = diffuse.slice(first, end).map((power) => Math.max(floorDb, powerToDb(power)));
      const isCut = end > measured.length;
      if (levelsDb.length < FEWEST_BINS) {
        dropped.push(`${startNs}-${endNs}`);
        continue;
      }
      if (isCut) cut.push(`${startNs}-${endNs}`);
      const excessNs = levelsDb.map((_, i) => (first + i - directBin) * binNs);
      windows.push({ askedNs: [startNs, endNs], usedNs: [startNs, isCut ? lastNs : endNs], excessNs, levelsDb });
    }
    if (cut.length > 0) {
      warn(
        `the delay range ends ${lastNs.toFixed(1)} ns after the direct path, so the windows ${cut.join(', ')} ns were cut there.`,
      );
    }
    if (dropped.length > 0) {
      warn(
        `the windows ${dropped.join(', ')} ns hold under ${FEWEST_BINS} delay bins, and were dropped. Set others with window.ranges.`,
      );
    }
    return { profiles, directBin, floorDb, windows };
  },
});
