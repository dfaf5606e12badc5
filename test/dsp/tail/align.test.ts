import { expect, test } from 'vitest';
import { estimateTail } from '../../../src/dsp/tail/estimate.js';
import { doubtAboutOffset } from '../../../src/stages/robust/tail-doubts.js';
import { exponential, observe, tracedProfile } from '../../support/channel.js';

const PATHS = [20, 31, 37, 52, 70].map((delay) => [delay, 1]);

function alignmentUnder(level, seed) {
  const { measured, positions } = observe({ paths: PATHS, diffuse: exponential(level, 40, 20), noise: 1e-5, seed });
  return estimateTail({ measured, positions, rays: { traced: tracedProfile(PATHS), firstBin: 20 } }).alignment;
}

test('rays that stand out are aligned beyond doubt, and rays that drown in the diffuse field are doubted', () => {
  const seeds = [1, 2, 3, 4, 5, 6, 7, 8];
  for (const clear of seeds.map((seed) => alignmentUnder(0.03, seed))) {
    expect([clear.offsetBins, doubtAboutOffset(clear)]).toEqual([expect.closeTo(0, 0), undefined]);
  }
  const wrong = seeds
    .map((seed) => alignmentUnder(30, seed))
    .filter(({ offsetBins, isUsed }) => isUsed && Math.abs(offsetBins) > 3);
  expect(wrong.filter(doubtAboutOffset).length).toBeGreaterThan(wrong.length / 2);
});
