import { LIGHT_M_PER_NS } from '../../dsp/units.js';
import { distance } from '../../dsp/vector.js';
import type { Predicted } from '../../tracer/calibration/held-out.js';
import type { MeasuredLink } from '../../tracer/calibration/measured-links.js';
import { defineStage } from '../define.js';
import { calibration } from './load.js';

const NO_SCATTERERS = { clutterPerM: 0, albedo: 0, scattering: 0, diffuseDb: 0, directShare: 0 };

export const predictHeldOut = defineStage({
  name: 'predict-held-out',
  summary: 'Predicts each link afresh: from the plan as given, and from the fit that left it out.',
  inputs: { links: { type: 'links' }, tasks: { type: 'cross-validation', isShare: true } },
  output: 'held-out',
  isHeavy: true,

  async map({ links: { links }, tasks }, _, { campaign, transmitter, signal }) {
    const { byKind, setupOf, Trial, wholeWindow } = await calibration();
    const setup = await setupOf(campaign, transmitter);
    const delaysNs = new Map(tasks.flatMap((task) => task.links.map((l) => [links[l], task.delayNs])));
    const delayNsOf = (link: MeasuredLink): number => delaysNs.get(link) ?? 0;
    const asGiven = await Trial.of(setup, { scatterers: NO_SCATTERERS }, signal);
    const before = await byKind(links, (alike) => asGiven.predicted(alike, false, delayNsOf));
    const after: Predicted[] = [];
    for (const task of tasks) {
      const trial = await Trial.of(setup, task, signal);
      const predicted = await byKind(
        task.links.map((l) => links[l]),
        (alike) => trial.predicted(alike, task.usesPhase, delayNsOf),
      );
      task.links.forEach((l, n) => (after[l] = predicted[n]));
    }
    return links.map((link, l) => ({
      before: before[l],
      after: after[l],
      window: link.sweeps && wholeWindow(link.sweeps, distance(link.from, link.to) / LIGHT_M_PER_NS + delayNsOf(link)),
    }));
  },
});
