import { defineStage } from '../define.js';
import { calibration } from './load.js';
import type { CrossValidation, HeldOutTask } from './records.js';

export const crossValidate = defineStage({
  name: 'cross-validate',
  summary: 'Fits again with whole spots or transmitters left out, and chooses among the models by their errors there.',
  description: 'It waits for the loop of `fit`. Each transmitter gets the fits that left out some of its links.',
  inputs: { measured: { type: 'links' }, models: { type: 'link-models' }, fit: { type: 'plan-fit' } },
  output: 'cross-validation',

  async gather(units, _, { campaign, signal }) {
    const { Calibration, crossValidated, foldsOf, offsetsFor, paced, summaryOf, tailsOf } = await calibration();
    const whole = await Calibration.of(
      campaign,
      units.map(({ measured }) => measured),
    );
    const setting = whole.settingWith(units);
    const folds = foldsOf(setting.surrogate.links);
    const { fit, chosen, byFold } = await paced(crossValidated(setting, folds), signal);
    const proposals = byFold.map(({ x }) => whole.proposalAt(x));
    let first = 0;
    const tasks = units.map(({ measured: { links } }): [string, HeldOutTask[]] => {
      const [{ transmitter }] = links;
      const own = folds.ofLink.slice(first, (first += links.length));
      const taskOf = (fold: number): HeldOutTask => ({
        ...proposals[fold],
        links: [...own.keys()].filter((link) => own[link] === fold),
        usesPhase: byFold[fold].method === 'phase',
        delayNs: offsetsFor(whole.unknowns.stateAt(byFold[fold].x).sweeps, transmitter).delayNs,
      });
      return [transmitter, [...new Set(own)].map(taskOf)];
    });
    return {
      chosen,
      byFold,
      folds,
      summary: summaryOf(setting, fit, byFold, whole.band),
      tails: tailsOf(setting, fit.x),
      tasks: new Map(tasks),
    };
  },

  scatter: ({ tasks }: CrossValidation, transmitter) => tasks.get(transmitter),
});
