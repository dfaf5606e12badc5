import { modelWraps } from '../../channel/room/findings.js';
import { tailInRoom } from '../../channel/room/model.js';
import { rayProfile } from '../../channel/synthesis/ray-profile.js';
import { powerPerBin } from '../../channel/synthesis/realisation.js';
import { startLevel, tailPower } from '../../channel/tail/model.js';
import { carrierOutsideBand } from '../../data/checks/rays.js';
import type { TracedRays } from '../../data/rays/write-traced.js';
import { sumOverBand } from '../../dsp/band-sum.js';
import { firstRayNs } from '../../dsp/first-ray.js';
import { underHann } from '../../dsp/hann.js';
import { binNsOf, isInBand } from '../../dsp/tones.js';
import { oncePerUnit } from '../../graph/once.js';
import type { ValuesOf } from '../../input/setting.js';
import { oneLevel } from '../../tracer/prediction/findings.js';
import type { Applied } from '../../tracer/prediction/floor-transmitter.js';
import { calibration } from '../calibrate/load.js';
import { defineStage, type Context } from '../define.js';
import type { ModelledChannel } from './records.js';
import { inFittedPlan, MODEL_OPTIONS, openModel, readModel, type OpenModel } from './stored-model.js';

/** The tail should have decayed by 26 dB within the delay range. */
const MOST_LEFT = Math.exp(-6);

const OPTIONS = {
  ...MODEL_OPTIONS,
  plan: {
    type: 'choice',
    of: ['own', 'fitted'],
    default: 'own',
    summary: "The campaign's own plan and rays; or the plan beside a calibration's model, with no data files at all.",
  },
} as const;

type Applier = (
  rays: TracedRays,
  position: number,
) => Omit<ModelledChannel, 'model' | 'specular' | 'diffuseProfile' | 'draws'> | undefined;

function inOneRoom({ model, tones }: OpenModel, { warn }: Context): Applier {
  const binNs = binNsOf(tones);
  return (rays) => {
    const firstNs = firstRayNs(rays);
    if (firstNs === undefined) return undefined;
    if (rays.isBehindWall) warn(oneLevel(false));
    const diffuse = powerPerBin(tailInRoom(model, model.onsetNs, firstNs, binNs), firstNs / binNs, tones.count);
    return {
      rays,
      firstRayNs: firstNs,
      flightNs: firstNs - (rays.firstInsideNs ?? 0),
      diffuse,
      tracedProfile: rayProfile(rays, tones),
    };
  };
}

async function onFloor({ tones }: OpenModel, applied: Applied, context: Context): Promise<Applier> {
  const { floorChannelOf, positionsOnFloor } = await calibration();
  const { predictor, from, places, echograms } = await positionsOnFloor(context, applied);
  const { gainDb, delayNs } = predictor.offsets;
  return (traced, position) => {
    const [at, echogram] = [places[position], echograms[position]];
    const near = predictor.nearby(at);
    const { rays, rayPowers, diffuse, moments } = floorChannelOf(traced, echogram, applied.floor.scatterers, tones, {
      gainDb: gainDb + near.db,
      delayNs,
    });
    if (!(moments.power > 0)) return undefined;
    return {
      rays,
      firstRayNs: firstRayNs(rays) ?? echogram.flightNs + delayNs,
      flightNs: echogram.flightNs,
      diffuse,
      // Phases that the calibration could not bear out would only add their fading.
      tracedProfile: applied.floor.method === 'phase' ? rayProfile(rays, tones) : rayPowers,
      local: { ...predictor.localMean(moments, near), from, at, sentDbm: predictor.sentDbm },
    };
  };
}

const modelFor = oncePerUnit(
  async (
    context: Context,
    options: ValuesOf<typeof OPTIONS>,
    carrierHz: number,
  ): Promise<OpenModel & { apply: Applier }> => {
    const { room, transmitters, positions } = context.campaign.settings;
    const read = await readModel(context.transmitter.files, options, options.plan === 'fitted' ? room : undefined);
    if (!isInBand(read.tones, carrierHz)) context.warn(carrierOutsideBand({ carrierHz, tones: read.tones }));
    const opened = await openModel(context, read);
    const { model, tones, applied } = opened;
    const [rangeNs, tail] = [1e9 / tones.stepHz, tailInRoom(model, 0, 0, 1)];
    if (tailPower(tail, rangeNs) > MOST_LEFT * startLevel(tail.slopes)) context.warn(modelWraps(rangeNs));
    if (applied && room?.file !== undefined && transmitters && positions)
      return { ...opened, apply: await onFloor(opened, applied, context) };
    if (applied) context.warn(oneLevel(true));
    return { ...opened, apply: inOneRoom(opened, context) };
  },
);

export const applyModel = defineStage({
  name: 'apply-model',
  summary: "Adds a stored model's diffuse field to each position's rays.",
  description:
    'With a model of the robust or the paths pipeline, the diffuse power per nanosecond is `G exp(-beta tau)`, building ' +
    "up from the position's earliest ray. With one of calibrate it follows the plan, and the rays lose what is scattered. " +
    'The band is that of the measurement, unless another is given.',
  inputs: { rays: { type: 'rays' } },
  output: 'modelled-channel',
  options: OPTIONS,
  isCuttable: true,
  keepsNoArrays: true,
  prepare: (loaded, _, options) =>
    options.plan === 'fitted' ? inFittedPlan(loaded, options) : Promise.resolve(loaded),
  band: async (options, files, { settings }) =>
    (await readModel(files, options, options.plan === 'fitted' ? settings.room : undefined)).tones,

  async map({ rays }, options, context, { index }) {
    const { model, tones, apply } = await modelFor(context, options, rays.carrierHz);
    const channel = apply(rays, index);
    if (!channel)
      return context.reject('it has no ray with any power, so there is no delay for the diffuse field to start at.');
    return {
      ...channel,
      model,
      specular: { tones, ...sumOverBand(channel.rays, tones) },
      diffuseProfile: underHann(channel.diffuse),
      draws: 0,
    };
  },
});
