import { defineStage } from '../define.js';
import { calibration } from './load.js';

export const fitPlan = defineStage({
  name: 'fit-plan',
  summary: "Fits the plan's materials and places, the scatterers and the equipment to all the links.",
  description:
    'It weighs the ways of `model-links` anew, which holds only near the plan that they were found in. `stepDb` says how far it went.',
  inputs: { measured: { type: 'links' }, models: { type: 'link-models' } },
  output: 'plan-fit',

  async gather(units, _, { campaign, signal }) {
    const { Calibration, fitsTo, foldsOf, paced, stepDbOf } = await calibration();
    const whole = await Calibration.of(
      campaign,
      units.map(({ measured }) => measured),
    );
    const setting = whole.settingWith(units);
    foldsOf(setting.surrogate.links);
    let x: number[] = [];
    await paced(fitsTo(setting, setting.surrogate.links), signal, (fit) => (x = [...fit.x]));
    return { ...whole.proposalAt(x), x, stepDb: stepDbOf(setting, x) };
  },
});
