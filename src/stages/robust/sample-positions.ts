import { meanPower, powerOf, scaled, type ComplexArray } from '../../dsp/complex.js';
import { dft } from '../../dsp/dft.js';
import { firstRayNs } from '../../dsp/first-ray.js';
import { seededRandom } from '../../dsp/random.js';
import { hannTaper } from '../../dsp/taper.js';
import { defineStage } from '../define.js';
import type { Impulse } from '../records.js';

const MOST_VALUES = 2 ** 19;
const FEWEST_POSITIONS = 16;
const MOST_POSITIONS = 256;

/** The sweep that an impulse response was made from: the given one if their powers agree, or else by transforming back. */
function sweepOf(impulse: Impulse, given?: ComplexArray): ComplexArray {
  if (given && Math.abs(meanPower(given) / impulse.pathGain - 1) < 1e-12) return given;
  const tapered = dft(impulse);
  if (impulse.taper === 'none') return tapered;
  return scaled(
    tapered,
    hannTaper(tapered.re.length).map((weight) => 1 / weight),
  );
}

export const samplePositions = defineStage({
  name: 'sample-positions',
  summary: 'Keeps the sweeps and profiles of single positions for the stages that need more than their mean.',
  description:
    'It keeps up to 256 positions, fewer for sweeps of more than 2,048 points but at least 16. From more, it keeps ' +
    'a random choice that is the same in every run. It also notes the mean delay of the earliest ray. Wire it to ' +
    'the inputs of `average`, so that both leave out the same positions. `sweep`, the input of the measured ' +
    '`ifft`, spares it a transform.',
  inputs: {
    measured: { type: 'impulse' },
    traced: { type: 'impulse', optional: true },
    rays: { type: 'rays', optional: true },
    sweep: { type: 'sweep', optional: true },
  },
  output: 'position-sample',

  reduce() {
    const random = seededRandom('sample-positions');
    const powers: Float64Array[] = [];
    const sweeps: ComplexArray[] = [];
    const names: string[] = [];
    let [seen, withRays, firstRaysNs, earliestRayNs] = [0, 0, 0, Infinity];
    return {
      add({ measured, rays, sweep }, { name }) {
        const room = Math.max(FEWEST_POSITIONS, Math.min(MOST_POSITIONS, Math.floor(MOST_VALUES / measured.re.length)));
        // Reservoir sampling: every position has the same chance, however many follow.
        const slot = seen < room ? seen : Math.floor(random.uniform() * (seen + 1));
        if (slot < room) {
          powers[slot] = powerOf(measured);
          sweeps[slot] = sweepOf(measured, sweep);
          names[slot] = name;
        }
        seen++;
        const delayNs = rays && firstRayNs(rays);
        if (delayNs === undefined) return;
        firstRaysNs += delayNs;
        earliestRayNs = Math.min(earliestRayNs, delayNs);
        withRays++;
      },
      finish: () => ({
        powers,
        sweeps,
        names,
        ...(withRays > 0 && { firstRayNs: firstRaysNs / withRays, earliestRayNs }),
      }),
    };
  },
});
