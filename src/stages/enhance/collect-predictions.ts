import { coordinatesOf, type Coordinates } from '../../data/campaign/coordinates.js';
import { fitPathLoss } from '../../dsp/path-loss.js';
import type { TransmitterAnalysis } from '../../results/analysis.js';
import { toCsv } from '../../results/csv.js';
import { positionPath } from '../../results/file-name.js';
import { meanModel } from '../../results/mean-model.js';
import { levelCurveOf } from '../../channel/room/level-curve.js';
import { defineStage } from '../define.js';
import { realisationsCampaign } from './realise.js';

/** The coordinates of some transmitters' positions, under the names that their realisations have. */
function positionsCsv(transmitters: readonly TransmitterAnalysis[], coordinates: Coordinates): string {
  const rows = transmitters.flatMap(({ result, positions }) => {
    const names = positions.map(({ name }) => name);
    const sites = coordinates.match(result.name, names);
    return sites.flatMap((site, i) => (site ? [[...positionPath(result.name, names[i]).split('/'), ...site.at]] : []));
  });
  return toCsv(['transmitter', 'position', 'x (m)', 'y (m)', 'z (m)'], rows);
}

export const collectPredictions = defineStage({
  name: 'collect-predictions',
  summary: 'Gathers the predicted transmitters, and writes a campaign.yaml beside each set of realisations.',
  inputs: { predicted: { type: 'predicted' } },
  output: 'analysis',

  async gather(units, _, { campaign, write }) {
    const { model, draws, analysis } = units[0].predicted;
    const transmitters = units.map(({ predicted }) => predicted.analysis);
    const coordinates = await coordinatesOf(campaign);
    if (coordinates && draws > 0) await write('realisations/positions.csv', positionsCsv(transmitters, coordinates));
    for (let draw = 1; draw <= draws; draw++) {
      await write(
        `realisations/${draw}/campaign.yaml`,
        realisationsCampaign(analysis.curves.tones, coordinates !== undefined),
      );
    }
    const results = transmitters.map(({ result }) => result);
    const coverage = units.flatMap(({ predicted }) => predicted.coverage ?? []);
    return {
      method: 'enhance',
      transmitters,
      model: {
        ...meanModel(results.flatMap(({ diffuse }) => diffuse ?? [])),
        ...(coverage.length === 0 && { ...model, betaSdPerNs: null }),
      },
      pathLossLaw: fitPathLoss(results),
      ...(coverage.length > 0 ? { coverage } : { levelCurve: levelCurveOf(model, transmitters) }),
    };
  },
});
