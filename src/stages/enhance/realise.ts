import type { Campaign } from '../../data/campaign/campaign.js';
import { loadCoordinates } from '../../data/campaign/coordinates.js';
import { isPolarised } from '../../data/campaign/polarised.js';
import { knownSite } from '../../data/campaign/transmitter-sites.js';
import { powerSampler } from '../../dsp/fading/families.js';
import { centreHzOf, type Tones } from '../../dsp/tones.js';
import { minus } from '../../dsp/vector.js';
import { diffuseField } from '../../channel/synthesis/diffuse-field.js';
import { withCarrierTerm } from '../../data/rays/convention.js';
import { rayTableText } from '../../data/rays/write-table.js';
import { touchstoneText } from '../../data/sweeps/write-touchstone.js';
import { oncePerUnit } from '../../graph/once.js';
import { defineStage, type Context } from '../define.js';

const NOTICE = 'Synthetic channel from scatterflow: traced rays plus a random diffuse field. Not a measurement.';

function middleHz(tones: Tones): number {
  return Math.round(centreHzOf(tones));
}

/** The campaign.yaml that makes a folder of realisations a campaign. */
export function realisationsCampaign(tones: Tones, settings: Campaign['settings']): string {
  const path = `{transmitter}${isPolarised(settings) ? '-{polarisation}' : ''}/{position}`;
  const tables = (['positions', 'transmitters'] as const).filter((key) => settings[key]);
  return (
    `# ${NOTICE}\nsweeps:\n  files: '${path}.s2p'\n` +
    `rays:\n  files: '../rays/${path}.txt'\n  carrier: ${middleHz(tones)} Hz\n` +
    tables.map((key) => `${key}:\n  file: ../${key}.csv\n`).join('')
  );
}

/** What draws the transmitter's diffuse field, and its positions' places if they are known. */
const fieldFor = oncePerUnit(async ({ campaign: { settings }, transmitter }: Context, tones: Tones, seed: number) => {
  const { name, files } = transmitter;
  const places = settings.positions && (await transmitter.places());
  const first = settings.positions && (await loadCoordinates(files, settings.positions)).sitesOf(name)[0];
  const from = (await knownSite(files, settings, name))?.at;
  // A field of its own starts at the first planned position, and so is the same whichever of them are present.
  const origin = from ? undefined : first?.at;
  return {
    drawAt: diffuseField(tones, seed, { name, from, polarisation: settings.only?.polarisation }),
    places: places?.map((at) => (origin ? minus(at, origin) : at)),
  };
});

export const realise = defineStage({
  name: 'realise',
  summary: 'Writes random realisations of each modelled channel as Touchstone files.',
  description:
    "Each is the rays plus one random tap in every delay bin, with the model's power and fading. The taps come from one " +
    'isotropic field: two positions, or two transmitters, d apart have the correlation `sinc(2 d / wavelength)`. An ' +
    'end without coordinates in campaign.yaml is drawn independently. There is no noise. Draw N goes to `realisations/N`, and the rays to ' +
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
  isCuttable: true,
  keepsNoArrays: true,

  async map({ channel }, { count, seed }, context, position) {
    const { transmitter, write } = context;
    const { model, rays, specular, diffuse } = channel;
    const { tones } = specular;
    const { drawAt, places } = await fieldFor(context, tones, seed);
    const path = await transmitter.pathOf(position.name);
    const fade = powerSampler(model.fading.at(0) ?? { family: 'rayleigh', shape: null });
    if (count > 0) {
      const atMiddle = withCarrierTerm({ ...rays, carrierHz: middleHz(tones) }, middleHz(tones) - rays.carrierHz);
      await write(`realisations/rays/${path}.txt`, rayTableText(atMiddle));
    }
    for (let draw = 1; draw <= count; draw++) {
      const field = drawAt({ name: position.name, at: places?.[position.index] }, draw, diffuse, fade);
      const re = field.re.map((part, k) => part + specular.re[k]);
      const im = field.im.map((part, k) => part + specular.im[k]);
      const origin = `Transmitter ${transmitter.name}, position ${position.name}, seed ${seed}, draw ${draw}.`;
      await write(`realisations/${draw}/${path}.s2p`, touchstoneText({ tones, re, im }, [NOTICE, origin]));
    }
    return { ...channel, draws: count };
  },
});
