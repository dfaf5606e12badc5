import { defineStage } from '../define.js';
import { calibration } from './load.js';

export const modelLinks = defineStage({
  name: 'model-links',
  summary: "Finds the ways that each link's power takes through the plan: traced paths, and packets of diffuse energy.",
  description:
    'At first it does so in the plan as given, and in each further pass in the plan that `fit-plan` proposes.',
  inputs: { links: { type: 'links' }, fit: { type: 'plan-fit', optional: true } },
  output: 'link-models',
  isHeavy: true,

  async map({ links: { links }, fit }, _, { campaign, transmitter, signal }) {
    const { byKind, modelsOf, setupOf, Trial, USUAL_SCATTERERS } = await calibration();
    const trial = await Trial.of(await setupOf(campaign, transmitter), fit ?? { scatterers: USUAL_SCATTERERS }, signal);
    return {
      centre: fit?.x,
      links: await byKind(links, (alike) => modelsOf(trial, alike)),
      slabs: trial.enclosure.slabs,
    };
  },
});
