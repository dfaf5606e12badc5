import { loadCoordinates } from '../../data/campaign/coordinates.js';
import { powerSampler } from '../../dsp/fading/families.js';
import { seededRandom } from '../../dsp/random.js';
import { centreHzOf, type Tones } from '../../dsp/tones.js';
import { minus, type Vector } from '../../dsp/vector.js';
import { drawDiffuse, shapeDiffuse } from '../../channel/synthesis/realisation.js';
import { withCarrierTerm } from '../../data/rays/convention.js';
import { rayTableText } from '../../data/rays/write-table.js';
import { touchstoneText } from '../../data/sweeps/write-touchstone.js';
import { oncePerUnit } from '../../graph/once.js';
import { isotropicField } from '../../channel/synthesis/isotropic-field.js';
import { positionPath } from '../../results/file-name.js';
import { defineStage, type Context } from '../define.js';

const NOTICE = 'Synthetic channel from scatterflow: traced rays plus a random diffuse field. Not a measurement.';
/** Fields of so many bins in all take 50 MB. */
const KEPT_FIELD_BINS = 2 ** 16;

function middleHz(tones: Tones): number {
  return Math.round(centreHzOf(tones));
}

/** The campaign.yaml that makes a folder of realisations a campaign. */
export function realisationsCampaign(tones: Tones, hasPositions: boolean): string {
  return (
    `# ${NOTICE}\nsweeps:\n  files: '{transmitter}/{position}.s2p'\n` +
    `rays:\n  files: '../rays/{transmitter}/{position}.txt'\n  carrier: ${middleHz(tones)} Hz\n` +
    (hasPositions ? 'positions:\n  file: ../positions.csv\n' : '')
  );
}

/** Where each position is, from the first that is planned: a field is then the same whichever of them are present. */
const offsetsFor = oncePerUnit(async ({ campaign, transmitter }: Context): Promise<Vector[] | undefined> => {
  const { positions } = campaign.settings;
  if (!positions) return undefined;
  const places = await transmitter.places();
  const [first] = (await loadCoordinates(transmitter.files, positions)).sitesOf(transmitter.name);
  return places.map((at) => minus(at, first.at));
});

/** Each draw's field. The first few are kept; the others are drawn again for each position. */
const fieldsFor = oncePerUnit(({ transmitter }: Context, tones: Tones, seed: number) => {
  const kept: ReturnType<typeof isotropicField>[] = [];
  return (draw: number): (typeof kept)[number] => {
    const field = kept[draw] ?? isotropicField(tones, seededRandom('field', seed, draw, transmitter.name));
    if (draw * tones.count <= KEPT_FIELD_BINS) kept[draw] = field;
    return field;
  };
});

export const realise = defineStage({
  name: 'realise',
  summary: 'Writes random realisations of each modelled channel as Touchstone files.',
  description:
    "Each is the rays plus one random tap in every delay bin, with the model's power and fading. With `positions:` in " +
    'campaign.yaml the taps come from one isotropic field, so that positions d apart have the correlation ' +
    '`sinc(2 d / wavelength)`; without it they are drawn independently. There is no noise. Draw N goes to `realisations/N`, and the rays to ' +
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
    const offset = (await offsetsFor(context))?.[position.index];
    const { model, rays, specular, diffuse } = channel;
    const { tones } = specular;
    const path = positionPath(transmitter.name, position.name);
    const fade = powerSampler(model.fading.at(0) ?? { family: 'rayleigh', shape: null });
    if (count > 0) {
      const atMiddle = withCarrierTerm({ ...rays, carrierHz: middleHz(tones) }, middleHz(tones) - rays.carrierHz);
      await write(`realisations/rays/${path}.txt`, rayTableText(atMiddle));
    }
    for (let draw = 1; draw <= count; draw++) {
      const field = offset
        ? shapeDiffuse(diffuse, fade, fieldsFor(context, tones, seed)(draw)(offset))
        : drawDiffuse(diffuse, fade, seededRandom('realise', seed, draw, transmitter.name, position.name));
      const re = field.re.map((part, k) => part + specular.re[k]);
      const im = field.im.map((part, k) => part + specular.im[k]);
      const origin = `Transmitter ${transmitter.name}, position ${position.name}, seed ${seed}, draw ${draw}.`;
      await write(`realisations/${draw}/${path}.s2p`, touchstoneText({ tones, re, im }, [NOTICE, origin]));
    }
    return { ...channel, draws: count };
  },
});
