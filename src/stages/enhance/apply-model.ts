import type { Files } from '../../data/campaign/files.js';
import { firstRayNs } from '../../dsp/first-ray.js';
import { sumRays } from '../../dsp/ray-sum.js';
import { binNsOf, centreHzOf, isInBand, stopHzOf, type Tones } from '../../dsp/tones.js';
import { describeHz } from '../../dsp/units.js';
import { underHann } from '../../dsp/hann.js';
import { rayProfile } from '../../channel/synthesis/ray-profile.js';
import { powerPerBin } from '../../channel/synthesis/realisation.js';
import { tailInRoom } from '../../channel/room/model.js';
import { startLevel, tailPower } from '../../channel/tail/model.js';
import { oncePerUnit } from '../../graph/once.js';
import { SetupError, setupFaultIn } from '../../input/errors.js';
import { modelWraps, otherBand } from '../../channel/room/findings.js';
import { carrierOutsideBand } from '../../data/checks/rays.js';
import type { ModelFile, StoredModel } from '../../results/read-model-file.js';
import { defineStage, type Context } from '../define.js';

/** The tail should have decayed by 26 dB within the delay range. */
const MOST_LEFT = Math.exp(-6);

interface ModelOptions {
  file: string;
  start?: number;
  stop?: number;
  points?: number;
}

function tonesOf({ file, start, stop, points }: ModelOptions, stored?: Tones): Tones {
  // Impulse responses without a band are stored as starting at 0 Hz.
  const band = stored && stored.startHz > 0 ? stored : undefined;
  const [startHz, stopHz, count] = [start ?? band?.startHz, stop ?? (band && stopHzOf(band)), points ?? stored?.count];
  if (startHz === undefined || stopHz === undefined || count === undefined) {
    throw new SetupError(
      `${file} does not say in which band it holds. Give one, like --set "model.start=3 GHz" --set "model.stop=4 GHz" --set model.points=801.`,
    );
  }
  if (stopHz <= startHz) {
    throw new SetupError(
      `The band would run from ${describeHz(startHz)} to ${describeHz(stopHz)}. Set model.stop above model.start.`,
    );
  }
  return { startHz, stepHz: (stopHz - startHz) / (count - 1), count };
}

/** A stored model, and the band in which it is to be applied. */
async function readModel(files: Files, options: ModelOptions): Promise<{ stored: ModelFile; tones: Tones }> {
  const { readModelFile } = await import('../../results/read-model-file.js');
  const stored = await files.use(options.file, ({ bytes }) => readModelFile(bytes)).catch(setupFaultIn(options.file));
  return { stored, tones: tonesOf(options, stored.tones) };
}

const modelFor = oncePerUnit(
  async (context: Context, options: ModelOptions, carrierHz: number): Promise<{ model: StoredModel; tones: Tones }> => {
    const { stored, tones } = await readModel(context.transmitter.files, options);
    if (!isInBand(tones, carrierHz)) context.warn(carrierOutsideBand({ carrierHz, tones }));
    if (stored.tones?.startHz && !isInBand(stored.tones, centreHzOf(tones))) context.warn(otherBand(stored.tones));
    const [rangeNs, tail] = [1e9 / tones.stepHz, tailInRoom(stored.model, 0, 0, 1)];
    if (tailPower(tail, rangeNs) > MOST_LEFT * startLevel(tail.slopes)) context.warn(modelWraps(rangeNs));
    return { model: stored.model, tones };
  },
);

export const applyModel = defineStage({
  name: 'apply-model',
  summary: "Adds a stored room model to each position's rays.",
  description:
    'The diffuse power per nanosecond is `G exp(-beta tau)`, building up from the earliest ray of the position. The ' +
    'model must come from the robust or the paths pipeline. The band is that of its measurement, unless another is given.',
  inputs: { rays: { type: 'rays' } },
  output: 'modelled-channel',
  options: {
    file: { type: 'file', default: 'model.json', summary: 'The model. `run --model FILE` sets it.' },
    start: { type: 'quantity', unit: 'Hz', positive: true, optional: true, summary: 'The first frequency.' },
    stop: { type: 'quantity', unit: 'Hz', positive: true, optional: true, summary: 'The last frequency.' },
    points: { type: 'number', integer: true, min: 8, max: 2 ** 20, optional: true, summary: 'How many frequencies.' },
  },
  isCuttable: true,
  keepsNoArrays: true,
  band: async (options, files) => (await readModel(files, options)).tones,

  async map({ rays }, options, context) {
    const { model, tones } = await modelFor(context, options, rays.carrierHz);
    const firstNs = firstRayNs(rays);
    if (firstNs === undefined)
      return context.reject('it has no ray with any power, so there is no delay for the diffuse field to start at.');
    const binNs = binNsOf(tones);
    const diffuse = powerPerBin(tailInRoom(model, model.onsetNs, firstNs, binNs), firstNs / binNs, tones.count);
    const specular = { tones, ...sumRays(rays, tones) };
    const tracedProfile = rayProfile(rays, tones);
    return {
      model,
      rays,
      firstRayNs: firstNs,
      specular,
      diffuse,
      tracedProfile,
      diffuseProfile: underHann(diffuse),
      draws: 0,
    };
  },
});
