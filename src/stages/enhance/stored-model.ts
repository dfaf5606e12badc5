// A model.json, as the stages that apply one take it.
import { posix } from 'node:path';
import { otherPolarisation } from '../../channel/polarisation/findings.js';
import { otherBand } from '../../channel/room/findings.js';
import { antennaRecordsOf, describeAntennas, diffuseRatio } from '../../data/antennas/record.js';
import type { Campaign } from '../../data/campaign/campaign.js';
import { Files } from '../../data/campaign/files.js';
import type { LoadedCampaign } from '../../data/campaign/load.js';
import { spelledIn } from '../../data/campaign/polarised.js';
import { ROOM_KEYS } from '../../data/campaign/room.js';
import { centreHzOf, isInBand, sameTones, stopHzOf, type Tones } from '../../dsp/tones.js';
import { describeHz, powerToDb } from '../../dsp/units.js';
import { checkSettings } from '../../input/check-settings.js';
import { SetupError, setupFaultIn } from '../../input/errors.js';
import type { Settings, ValuesOf } from '../../input/setting.js';
import type { AntennaRecords } from '../../results/model-file.js';
import { isCoPolar, type Polarisation } from '../../results/polarisation.js';
import type { ModelFile, StoredModel } from '../../results/read-model-file.js';
import { modelInDoubt, otherAntennas } from '../../tracer/prediction/findings.js';
import type { Applied } from '../../tracer/prediction/floor-transmitter.js';
import type { Context } from '../define.js';

export const MODEL_OPTIONS = {
  file: {
    type: 'file',
    default: 'model.json',
    summary: 'The model. `run --model FILE` and `predict --from DIR` set it.',
  },
  start: { type: 'quantity', unit: 'Hz', positive: true, optional: true, summary: 'The first frequency.' },
  stop: { type: 'quantity', unit: 'Hz', positive: true, optional: true, summary: 'The last frequency.' },
  points: { type: 'number', integer: true, min: 8, max: 2 ** 20, optional: true, summary: 'How many frequencies.' },
} as const satisfies Settings;

type ModelOptions = ValuesOf<typeof MODEL_OPTIONS>;
type Room = Campaign['settings']['room'];

/** As the options say, or else the room's keys, or else the model. */
function tonesOf({ file, start, stop, points }: ModelOptions, stored?: Tones, room?: Room): Tones {
  // Impulse responses without a band are stored as starting at 0 Hz.
  const band = stored && stored.startHz > 0 ? stored : undefined;
  const movedHz =
    band && room?.carrier !== undefined && !isInBand(band, room.carrier) ? room.carrier - centreHzOf(band) : 0;
  const startHz = start ?? room?.band?.start ?? (band && Math.max(band.stepHz, band.startHz + movedHz));
  const [stopHz, count] = [stop ?? room?.band?.stop ?? (band && stopHzOf(band) + movedHz), points ?? stored?.count];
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

/** A stored model, and the tones on which it is to be applied. */
interface ReadModel {
  stored: ModelFile;
  tones: Tones;
}

export async function readModel(files: Files, options: ModelOptions, room?: Room): Promise<ReadModel> {
  const { readModelFile } = await import('../../results/read-model-file.js');
  const stored = await files.use(options.file, ({ bytes }) => readModelFile(bytes)).catch(setupFaultIn(options.file));
  return { stored, tones: tonesOf(options, stored.tones, room) };
}

/** The campaign with no data, and with the plan that lies beside a calibration's model. */
export async function inFittedPlan(given: LoadedCampaign, options: ModelOptions): Promise<LoadedCampaign> {
  const { root, settings } = given.campaign;
  const { stored, tones } = await readModel(new Files(root), options, settings.room);
  if (!stored.floor) {
    throw new SetupError(
      `${options.file} does not come from "scatterflow calibrate". Give --from the folder that calibrate wrote, or apply this model with "run --pipeline enhance --model".`,
    );
  }
  const usual = checkSettings(ROOM_KEYS, { value: {}, placeOf: () => ({}) }, []);
  const room = usual && {
    ...usual,
    ...settings.room,
    ...stored.floor.orders,
    file: posix.join(posix.dirname(options.file), 'room.yaml'),
    carrier: undefined,
    band: { start: tones.startHz, stop: stopHzOf(tones) },
  };
  const { antennas, positions, transmitters } = settings;
  return {
    ...given,
    campaign: {
      ...given.campaign,
      settings: { antennas, positions, transmitters, room },
      unusedPlan: settings.room?.file,
    },
  };
}

export interface OpenModel {
  /** At the level that the campaign's antennas give it. */
  model: StoredModel;
  tones: Tones;
  applied?: Applied;
}

/** The model of this polarisation if there is one, or else one that is co-polar or cross-polar as it is, or else the main one. */
function modelFor(
  stored: ModelFile,
  main: Polarisation,
  wanted: Polarisation,
): Pick<ModelFile, 'model' | 'doubts'> & { polarisation: Polarisation } {
  const held = (stored.polarisations ?? []).flatMap(({ name, model, doubts }) =>
    model ? { polarisation: name, model, doubts } : [],
  );
  return (
    held.find(({ polarisation }) => polarisation === wanted) ??
    held.find(({ polarisation }) => isCoPolar(polarisation) === isCoPolar(wanted)) ?? { ...stored, polarisation: main }
  );
}

/** An antenna counts as horizontal once it is rolled by more than 45 degrees. */
function polarisationBetween({ transmit, receive }: AntennaRecords): Polarisation {
  const [sent, taken] = [transmit, receive].map(({ polarisation, rollDeg }) =>
    (rollDeg ? Math.cos((rollDeg * Math.PI) / 90) < 0 : polarisation === 'horizontal') ? 'H' : 'V',
  );
  return `${sent}${taken}`;
}

/** It says what stands against using the model in this campaign. */
export async function openModel(
  { campaign, transmitter, warn }: Context,
  { stored, tones }: ReadModel,
): Promise<OpenModel> {
  const { floor, antennas: then } = stored;
  const recordsOf = (only = campaign.settings.only): Promise<AntennaRecords> =>
    antennaRecordsOf(transmitter.files, { ...campaign.settings, only }, centreHzOf(tones));
  const { only, rays } = campaign.settings;
  const wanted = only?.polarisation ?? spelledIn(rays?.files) ?? polarisationBetween(await recordsOf());
  const measured = stored.polarisation ?? (then ? polarisationBetween(then) : 'VV');
  const { model, doubts, polarisation } = modelFor(stored, measured, wanted);
  if (isCoPolar(polarisation) !== isCoPolar(wanted)) warn(otherPolarisation({ then: polarisation, now: wanted }));
  // The stored antennas are those of the main polarisation.
  const now = await recordsOf(stored.polarisations && polarisation === wanted ? { polarisation: measured } : only);
  const measuredIn = stored.tones?.startHz ? stored.tones : tones;
  const [isSameBand, areSameAntennas] = [
    isInBand(measuredIn, centreHzOf(tones)),
    !then || describeAntennas(then) === describeAntennas(now),
  ];
  if (!isSameBand) warn(otherBand(measuredIn));
  if (then && !areSameAntennas) warn(otherAntennas({ then: describeAntennas(then), now: describeAntennas(now) }));
  if (doubts.length > 0) warn(modelInDoubt(doubts));
  const raised = <Slope extends { gainDbPerNs: number }>(slope: Slope): Slope =>
    then ? { ...slope, gainDbPerNs: slope.gainDbPerNs + powerToDb(diffuseRatio(now, then)) } : slope;
  const band =
    floor && sameTones(tones, floor.tones) ? floor.band : { startHz: tones.startHz, stopHz: stopHzOf(tones) };
  return {
    model: { ...raised(model), ...(model.slopes && { slopes: model.slopes.map(raised) }) },
    tones,
    applied: floor && { floor, band, isAsMeasured: isSameBand && areSameAntennas },
  };
}
