import type { Campaign } from '../../data/campaign/campaign.js';
import { loadCoordinates } from '../../data/campaign/coordinates.js';
import type { Transmitter } from '../../data/campaign/transmitter.js';
import type { Band } from '../../dsp/band-factors.js';
import { powerToDb } from '../../dsp/units.js';
import type { Vector } from '../../dsp/vector.js';
import type { FloorModel } from '../../results/calibration.js';
import type { Finding } from '../../results/define-finding.js';
import { openRoom } from '../links/open-room.js';
import { paced } from '../links/paced.js';
import { roomOf, setupOf, type TraceSetup } from '../links/survey.js';
import { Enclosure, flatOverTapered } from '../transport/enclosure.js';
import type { Launch } from '../transport/packets.js';
import { echogramsOf, type Echogram } from './channel.js';
import { otherPlan, spreadUnchecked } from './findings.js';
import { Predictor } from './local-mean.js';
import { planDigestOf } from './plan-digest.js';

interface Work {
  campaign: Campaign;
  transmitter: Transmitter;
  signal: AbortSignal;
  warn: (finding: Finding) => void;
}

/** A floor model as it is to be applied. */
export interface Applied {
  floor: FloorModel;
  band: Band;
  /** Whether the band and the antennas are those of the calibration. */
  isAsMeasured: boolean;
}

/** A transmitter in its campaign's plan, ready to send packets. */
export interface FloorTransmitter extends Pick<Launch, 'enclosure' | 'scatterers' | 'from'> {
  setup: TraceSetup;
  predictor: Predictor;
}

/** `places` are all that it will serve, or the corners of a box round them. */
export async function floorTransmitterOf(
  { campaign, transmitter, warn }: Work,
  { floor, band, isAsMeasured }: Applied,
  places: readonly Vector[],
): Promise<FloorTransmitter> {
  const setup = await setupOf(campaign, transmitter);
  const { from, antennas, plan, scene, file } = setup;
  const isFitted = planDigestOf(plan.facets) === floor.plans.fitted;
  if (!isFitted) warn(otherPlan({ file, isUsed: true }));
  if (campaign.unusedPlan !== undefined) {
    const unused = planDigestOf((await openRoom(transmitter.files, campaign.unusedPlan)).plan.facets);
    if (![floor.plans.given, floor.plans.fitted, planDigestOf(plan.facets)].includes(unused))
      warn(otherPlan({ file: campaign.unusedPlan, isUsed: false }));
  }
  if (!floor.sweeps) warn(spreadUnchecked());
  return {
    setup,
    enclosure: new Enclosure(scene, band, [from.at, ...places]),
    scatterers: floor.scatterers,
    from: { at: from.at, antenna: antennas.transmit.at(from) },
    predictor: new Predictor(
      floor,
      transmitter.name,
      from.at,
      powerToDb(flatOverTapered(band)),
      isAsMeasured && isFitted,
    ),
  };
}

/** The echogram of each of a transmitter's positions. The packets go the same ways for every part of it. */
export async function positionsOnFloor(
  work: Work,
  applied: Applied,
): Promise<{ predictor: Predictor; from: Vector; places: Vector[]; echograms: Echogram[] }> {
  const {
    campaign: { settings },
    transmitter,
    signal,
  } = work;
  const all = (await loadCoordinates(transmitter.files, settings.positions ?? {})).sitesOf(transmitter.name);
  const sender = await floorTransmitterOf(
    work,
    applied,
    all.map(({ at }) => at),
  );
  const { positions, antennas } = sender.setup;
  const to = positions.map((position) => ({ at: position.at, antenna: antennas.receive.at(position) }));
  // Another tracer's rays are taken to hold all the mirror paths.
  const known = settings.rays ? { reflections: Infinity, transmissions: Infinity } : roomOf(settings);
  const echograms = await paced(echogramsOf({ ...sender, to, known }), signal);
  return { predictor: sender.predictor, from: sender.from.at, places: to.map(({ at }) => at), echograms };
}
