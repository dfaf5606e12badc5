import { powerOf } from '../../dsp/complex.js';
import { firstRayNs } from '../../dsp/first-ray.js';
import { seededRandom } from '../../dsp/random.js';
import { defineStage } from '../define.js';

const MOST_VALUES = 2 ** 19;
const FEWEST_POSITIONS = 16;
const MOST_POSITIONS = 256;

export const samplePositions = defineStage({
  name: 'sample-positions',
  summary: 'Keeps the profiles of single positions for the stages that need more than their mean.',
  description:
    'It keeps up to 256 positions, fewer for sweeps of more than 2,048 points but at least 16. From more, it keeps ' +
    'a random choice that is the same in every run. It also notes the mean delay of the earliest ray. Wire it to ' +
    'the inputs of `average`, so that both leave out the same positions.',
  inputs: {
    measured: { type: 'impulse' },
    traced: { type: 'impulse', optional: true },
    rays: { type: 'rays', optional: true },
  },
  output: 'position-sample',

  reduce() {
    const random = seededRandom('sample-positions');
    const powers: Float64Array[] = [];
    let [seen, withRays, firstRaysNs] = [0, 0, 0];
    return {
      add({ measured, rays }) {
        const room = Math.max(FEWEST_POSITIONS, Math.min(MOST_POSITIONS, Math.floor(MOST_VALUES / measured.re.length)));
        // Reservoir sampling: every position has the same chance, however many follow.
        const slot = seen < room ? seen : Math.floor(random.uniform() * (seen + 1));
        if (slot < room) powers[slot] = powerOf(measured);
        seen++;
        const delayNs = rays && firstRayNs(rays);
        if (delayNs === undefined) return;
        firstRaysNs += delayNs;
        withRays++;
      },
      finish: () => ({ powers, firstRayNs: withRays > 0 ? firstRaysNs / withRays : undefined }),
    };
  },
});
