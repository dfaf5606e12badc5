import { fitPathLoss } from '../../dsp/path-loss.js';
import { meanModel } from '../../results/mean-model.js';
import { levelCurveOf } from '../../robust/level-curve.js';
import { defineStage } from '../define.js';
import { realisationsCampaign } from './realise.js';

export const collectPredictions = defineStage({
  name: 'collect-predictions',
  summary: 'Gathers the predicted transmitters, and writes a campaign.yaml beside each set of realisations.',
  inputs: { predicted: { type: 'predicted' } },
  output: 'analysis',

  async gather(units, _, { write }) {
    const { model, draws, analysis } = units[0].predicted;
    for (let draw = 1; draw <= draws; draw++) {
      await write(`realisations/${draw}/campaign.yaml`, realisationsCampaign(analysis.curves.tones));
    }
    const transmitters = units.map(({ predicted }) => predicted.analysis);
    const results = transmitters.map(({ result }) => result);
    return {
      method: 'enhance',
      transmitters,
      model: { ...meanModel(results.flatMap(({ diffuse }) => diffuse ?? [])), ...model, betaSdPerNs: null },
      pathLossLaw: fitPathLoss(results),
      levelCurve: levelCurveOf(model, transmitters),
    };
  },
});
