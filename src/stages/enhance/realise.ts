import { powerSampler } from '../../dsp/fading/families.js';
import { seededRandom } from '../../dsp/random.js';
import { centreHzOf, type Tones } from '../../dsp/tones.js';
import { drawDiffuse } from '../../estimator/realisation.js';
import { withCarrierTerm } from '../../formats/rays/convention.js';
import { rayTableText } from '../../formats/rays/write-table.js';
import { touchstoneText } from '../../formats/sweeps/write-touchstone.js';
import { positionPath } from '../../results/file-name.js';
import { defineStage } from '../define.js';

const NOTICE = 'Synthetic channel from scatterflow: traced rays plus a random diffuse field. Not a measurement.';

function middleHz(tones: Tones): number {
  return Math.round(centreHzOf(tones));
}

/** The campaign.yaml that makes a folder of realisations a campaign. */
export function realisationsCampaign(tones: Tones): string {
  return (
    `# ${NOTICE}\nsweeps:\n  files: '{transmitter}/{position}.s2p'\n` +
    `rays:\n  files: '../rays/{transmitter}/{position}.txt'\n  carrier: ${middleHz(tones)} Hz\n`
  );
}

export const realise = defineStage({
  name: 'realise',
  summary: 'Writes random realisations of each modelled channel as Touchstone files.',
  description:
    "Each is the rays plus one random tap in every delay bin, with the model's power and fading. Positions are " +
    'drawn independently, and there is no noise. Draw N goes to `realisations/N`, and the rays to ' +
    '`realisations/rays`, so that each draw is a campaign. The files are synthetic, and say so.',
  inputs: { channel: { type: 'modelled-channel' } },
  output: 'modelled-channel',
  options: {
    count: {
      type: 'number',
      integer: true,
      min: 0,
      max: 10_000,
      default: 1,
      summary: 'Realisations of each position.',
    },
    seed: { type: 'number', integer: true, min: 0, default: 1, summary: 'The same seed gives the same files.' },
  },

  async map({ channel }, { count, seed }, { transmitter, write }, position) {
    const { model, rays, specular, diffuse } = channel;
    const { tones } = specular;
    const path = positionPath(transmitter.name, position.name);
    const fade = powerSampler(model.fading.at(0) ?? { family: 'rayleigh', shape: null });
    if (count > 0) {
      const atMiddle = withCarrierTerm({ ...rays, carrierHz: middleHz(tones) }, middleHz(tones) - rays.carrierHz);
      await write(`realisations/rays/${path}.txt`, rayTableText(atMiddle));
    }
    for (let draw = 1; draw <= count; draw++) {
      const field = drawDiffuse(diffuse, fade, seededRandom('realise', seed, draw, transmitter.name, position.name));
      const re = field.re.map((part, k) => part + specular.re[k]);
      const im = field.im.map((part, k) => part + specular.im[k]);
      const origin = `Transmitter ${transmitter.name}, position ${position.name}, seed ${seed}, draw ${draw}.`;
      await write(`realisations/${draw}/${path}.s2p`, touchstoneText({ tones, re, im }, [NOTICE, origin]));
    }
    return { ...channel, draws: count };
  },
});
