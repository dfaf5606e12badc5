import { cpSync } from 'node:fs';
import { expect, test } from 'vitest';
import { loadCampaign } from '../../src/data/campaign/load.js';
import { scratch } from '../support/scratch.js';
import { corpus, makeCampaign } from './reference.js';

function guessFor(source) {
  const copy = scratch();
  cpSync(source, copy, { recursive: true, filter: (path) => !path.endsWith('campaign.yaml') });
  return loadCampaign(copy);
}

test.each([
  ['lab-6ghz', { files: '{transmitter}.mat' }, '3 positions of 40000 points from 4 GHz to 8 GHz'],
  ['indoor-60ghz', { files: 'CTF.mat', axis: 3 }, 'To fill in: frequencies'],
  ['factory-cir', { files: 'cir_m_test_35G1G_1_1.mat', axis: 1 }, 'To fill in: delayStep'],
  ['outdoor-pna', { files: '{position}.csv', parameter: 'S43' }, 'Assumed: the channel is S43'],
  [
    'uwb-structs',
    { files: 'SIRADEL_08-07-31_P001.mat', variable: 'DECONV_DATA.FREQ_DOMAIN.CH4' },
    'Assumed: the sweeps are in',
  ],
])('%s is guessed as far as its files tell', async (name, sweeps, said) => {
  const { campaign, guesses } = await guessFor(corpus('measured', name));
  expect(campaign.settings).toEqual({ sweeps });
  expect(guesses.join('\n')).toContain(said);
});

test("the guess for the NumPy generator's synthetic campaign is its own campaign.yaml", async () => {
  const folder = makeCampaign('--transmitters', '2', '--grid', '2');
  expect((await guessFor(folder)).campaign.settings).toEqual((await loadCampaign(folder)).campaign.settings);
});
