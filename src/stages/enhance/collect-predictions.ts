import type { Campaign } from '../../data/campaign/campaign.js';
import { coordinatesOf, type Coordinates } from '../../data/campaign/coordinates.js';
import { Files } from '../../data/campaign/files.js';
import { knownSite } from '../../data/campaign/transmitter-sites.js';
import { fitPathLoss } from '../../dsp/path-loss.js';
import type { Analysis, TransmitterAnalysis } from '../../results/analysis.js';
import { toCsv } from '../../results/csv.js';
import { positionPath } from '../../results/file-name.js';
import { meanModel } from '../../results/mean-model.js';
import { levelCurveOf } from '../../channel/room/level-curve.js';
import { defineStage } from '../define.js';
import { eachPolarisation } from '../each-polarisation.js';
import { realisationsCampaign } from './realise.js';
import type { Predicted } from './records.js';

/** The coordinates of some transmitters' positions, under the names that their realisations have. */
function positionsCsv(transmitters: readonly TransmitterAnalysis[], coordinates: Coordinates): string {
  const rows = transmitters.flatMap(({ result, positions }) => {
    const names = positions.map(({ name }) => name);
    const sites = coordinates.match(result.name, names);
    return sites.flatMap((site, i) => (site ? [[...positionPath(result.name, names[i]).split('/'), ...site.at]] : []));
  });
  return toCsv(['transmitter', 'position', 'x (m)', 'y (m)', 'z (m)'], rows);
}

async function transmittersCsv(
  transmitters: readonly TransmitterAnalysis[],
  { root, settings }: Campaign,
): Promise<string> {
  const rows = [];
  for (const { result } of transmitters) {
    const site = await knownSite(new Files(root), settings, result.name);
    if (site) rows.push([positionPath(result.name, '').split('/')[0], ...site.at]);
  }
  return toCsv(['transmitter', 'x (m)', 'y (m)', 'z (m)'], rows);
}

function predictedAnalysis(units: { predicted: Predicted }[]): Analysis {
  const { model } = units[0].predicted;
  const transmitters = units.map(({ predicted }) => predicted.analysis);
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
}

export const collectPredictions = defineStage({
  name: 'collect-predictions',
  summary: 'Gathers the predicted transmitters, and writes a campaign.yaml beside each set of realisations.',
  inputs: { predicted: { type: 'predicted' } },
  output: 'analysis',

  async gather(units, _, context) {
    const { campaign, write } = context;
    const { draws, analysis } = units[0].predicted;
    const transmitters = units.map(({ predicted }) => predicted.analysis);
    const coordinates = await coordinatesOf(campaign);
    if (coordinates && draws > 0) await write('realisations/positions.csv', positionsCsv(transmitters, coordinates));
    if (campaign.settings.transmitters && draws > 0)
      await write('realisations/transmitters.csv', await transmittersCsv(transmitters, campaign));
    for (let draw = 1; draw <= draws; draw++)
      await write(`realisations/${draw}/campaign.yaml`, realisationsCampaign(analysis.curves.tones, campaign.settings));
    return eachPolarisation(units, ({ predicted }) => predicted.analysis.result.name, context, predictedAnalysis);
  },
});
