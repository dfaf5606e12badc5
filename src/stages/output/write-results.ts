import { antennaRecordsOf } from '../../data/antennas/record.js';
import { Files } from '../../data/campaign/files.js';
import { spelledIn } from '../../data/campaign/polarised.js';
import { centreHzOf } from '../../dsp/tones.js';
import { campaignTones } from '../../results/band.js';
import { modelFileOf } from '../../results/model-file.js';
import { defineStage } from '../define.js';

export const writeResults = defineStage({
  name: 'write-results',
  summary: 'Writes results.json and model.json.',
  inputs: { analysis: { type: 'analysis' } },
  rate: 'run',
  takesResults: true,

  async map({ analysis }, _, { campaign, write, resultsOf }) {
    const results = resultsOf(analysis);
    const tones = analysis.floor?.tones ?? campaignTones(analysis.transmitters);
    const { root, settings } = campaign;
    const polarisation = analysis.polarisations?.[0].name ?? spelledIn(settings.sweeps?.files);
    const only = analysis.polarisations && polarisation && { polarisation };
    const antennas = tones && (await antennaRecordsOf(new Files(root), { ...settings, only }, centreHzOf(tones)));
    await write(
      'model.json',
      `${JSON.stringify(modelFileOf(analysis, results, { antennas, polarisation }), null, 2)}\n`,
    );
    await write('results.json', `${JSON.stringify(results, null, 2)}\n`);
  },
});
