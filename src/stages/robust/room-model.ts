import { fitPathLoss } from '../../dsp/path-loss.js';
import { mean } from '../../dsp/statistics.js';
import { powerToDb } from '../../dsp/units.js';
import { toleranceBins } from '../../channel/observation.js';
import { roomIntervals, type UncertainSample } from '../../channel/room/intervals.js';
import {
  absorptionOf,
  fitRoomModel,
  leaveOneOutDb,
  slopesOf,
  tailInRoom,
  uncalibratedGainsDb,
  type RoomModel,
} from '../../channel/room/model.js';
import type { DiffuseTail, Slope } from '../../channel/tail/model.js';
import { checkBands } from '../../channel/room/band-findings.js';
import {
  cablesDiffer,
  checkPathLossLaw,
  checkRoom,
  levelOffset,
  noBandTail,
  noRays,
  wholeShare,
} from '../../channel/room/findings.js';
import type { Finding } from '../../results/define-finding.js';
import { checkUnresolved } from '../../channel/paths/findings.js';
import { CAMPAIGN_FIGURES } from '../../present/display/campaign-figures.js';
import { LINK_TABLES } from '../../present/display/link-tables.js';
import { ROOM_TABLES } from '../../present/display/room-tables.js';
import { POLARISATION_TABLES } from '../../present/display/polarisation.js';
import type { Analysis } from '../../results/analysis.js';
import { partsOfName } from '../../results/polarisation.js';
import { meanModel } from '../../results/mean-model.js';
import { bandResults } from '../../channel/room/bands.js';
import { levelCurveOf } from '../../channel/room/level-curve.js';
import { ownResult } from '../../channel/room/own-result.js';
import { pooledFading } from '../../channel/room/pooled-fading.js';
import { withPooledOnset } from '../../channel/room/pooled-onset.js';
import { offsetsOfOthers, withTails } from '../../channel/room/prediction.js';
import type { RobustRecords, TailEstimate } from '../../channel/records.js';
import { signalPowers, unresolvedShare } from '../../channel/room/share.js';
import { defineStage } from '../define.js';
import { eachPolarisation, type Analysing } from '../each-polarisation.js';
import { withSecondPass } from './second-pass.js';

function sampleOf({ flightNs, profiles, tail, peak }: TailEstimate, gainDb: number): UncertainSample[] {
  if (typeof tail === 'string') return [];
  const { binNs } = profiles.curves;
  const inRoom = ({ level, decayPerBin }: Slope): { densityDb: number; betaPerNs: number } => ({
    densityDb: powerToDb(level / binNs) - gainDb,
    betaPerNs: decayPerBin / binNs,
  });
  const errors = {
    level: tail.levelError,
    decay: tail.decayError,
    energy: tail.energyError,
    systematic: tail.systematic,
    correlation: tail.correlation,
  };
  const slopes = tail.slopes.length > 1 ? tail.slopes.map(inRoom) : undefined;
  return [{ ...inRoom(tail), delayNs: flightNs, alpha: tail.level / peak, slopes, errors }];
}

function checkCables(estimates: TailEstimate[]): Finding[] {
  const offsetsNs = estimates.flatMap(({ tracer }) => (tracer?.used ? tracer.delayOffsetNs : []));
  const { binNs } = estimates[0].profiles.curves;
  return Math.max(...offsetsNs) - Math.min(...offsetsNs) > 2.001 * toleranceBins(binNs) * binNs
    ? [cablesDiffer(offsetsNs)]
    : [];
}

interface Unit extends Pick<RobustRecords, 'tail' | 'wideband'> {
  fading?: RobustRecords['fading'];
  bands?: RobustRecords['sub-bands'];
}

/** The rays show the equipment's gain and cable best in the main polarisation, and the others were measured with the same. */
function namesakesIn(main: Unit[], units: Unit[]): TailEstimate[] {
  const stationOf = ({ tail }: Unit): string => partsOfName(tail.profiles.name).station;
  return units.map(
    (unit) => (units === main ? unit : (main.find((each) => stationOf(each) === stationOf(unit)) ?? unit)).tail,
  );
}

function withCableOf(namesake: TailEstimate, own: TailEstimate): TailEstimate {
  if (namesake === own || !namesake.tracer?.used) return own;
  const [ownNs, otherNs] = [own, namesake].map(({ arrivalBin, profiles }) => arrivalBin * profiles.curves.binNs);
  return { ...own, flightNs: Math.max(0, namesake.flightNs + ownNs - otherNs) };
}

function roomAnalysis(units: Unit[], { campaign, warn }: Analysing, main: Unit[]): Analysis {
  const namesakes = namesakesIn(main, units);
  const { onset, estimates } = withPooledOnset(units.map(({ tail }, i) => withCableOf(namesakes[i], tail)));
  const onsetNsOf = (room: RoomModel): number => onset / slopesOf(room)[0].betaPerNs;
  const { cableDelay } = campaign.settings.sweeps ?? {};
  const signals = signalPowers(estimates);
  const widebands = units.map(({ wideband: { ofPositions = [], ...whole } }) => ({ whole, ofPositions }));
  const results = estimates.map((estimate, i) => ownResult(estimate, widebands[i].whole, signals[i]));
  const gainsDb = uncalibratedGainsDb(
    namesakes.map(({ tracer, tracedPeaks = 1 }) =>
      tracer?.used ? { offsetDb: tracer.levelOffsetDb, peaks: tracedPeaks } : undefined,
    ),
  );
  const samples = estimates.map((estimate, i) => sampleOf(estimate, gainsDb[i]));
  const all = samples.flat();
  const room = all.length > 0 ? fitRoomModel(all) : undefined;

  const transmitters = estimates.map((estimate, i) => {
    const { flightNs, profiles } = estimate;
    const tailOf = (known?: RoomModel): DiffuseTail | undefined =>
      known && tailInRoom(known, onsetNsOf(known), flightNs, profiles.curves.binNs, gainsDb[i]);
    const others = all.filter((sample) => sample !== samples[i][0]);
    const { curves, prediction } = withTails(estimate, tailOf(room), {
      room: tailOf(others.length > 0 ? fitRoomModel(others) : undefined),
      ...offsetsOfOthers(estimates, gainsDb, i, cableDelay),
    });
    const sampled = new Map(widebands[i].ofPositions.map((each) => [each.name, each]));
    const positions = profiles.positions.map((position) => ({ ...position, ...sampled.get(position.name) }));
    return {
      result: { ...results[i], ...(prediction && { prediction }) },
      curves,
      positions,
      pictures: estimate.separated?.pictures,
    };
  });

  const fading = pooledFading(units.flatMap((unit) => unit.fading ?? []));
  const volumeM3 = campaign.settings.room?.volume;
  const intervals = room && roomIntervals(all);
  const model = room &&
    intervals && {
      ...meanModel(results.flatMap(({ diffuse }) => diffuse ?? [])),
      gainDbPerNs: room.gainDbPerNs,
      ...intervals,
      ...(volumeM3 !== undefined &&
        absorptionOf(volumeM3, 1 / room.betaPerNs, [1 / intervals.betaCi95[1], 1 / intervals.betaCi95[0]])),
      ...(room.slopes && { slopes: room.slopes }),
      onsetNs: onsetNsOf(room),
      leaveOneOutDb: leaveOneOutDb(all),
      fading: fading?.fits ?? [],
    };
  const { bands, lacking } = bandResults(
    estimates.map((estimate, i) => ({ estimate, bands: units[i].bands ?? [], gainDb: gainsDb[i] })),
    volumeM3,
  );
  const pathLossLaw = fitPathLoss(results);
  const hasPaths = estimates.some(({ separated }) => separated);
  const hasRays = namesakes.some(({ profiles }) => profiles.curves.traced);
  const findings = [
    ...estimates.flatMap(({ findings, profiles }) =>
      findings.map((finding) => ({ ...finding, transmitters: [profiles.name] })),
    ),
    ...estimates.flatMap((estimate, i) =>
      checkUnresolved(estimate.profiles.name, unresolvedShare(estimate, signals[i])),
    ),
    ...(gainsDb.some((gainDb) => gainDb !== 0) ? [levelOffset(gainsDb)] : []),
    ...results.flatMap(({ name, diffuse }) => (diffuse?.share === 1 ? wholeShare(undefined, [name]) : [])),
    ...checkCables(namesakes),
    ...(model
      ? [
          ...checkBands(estimates.map(({ profiles }) => profiles.curves.tones)),
          ...checkRoom(
            model,
            all.map(({ errors }) => errors),
          ),
        ]
      : []),
    ...checkPathLossLaw(pathLossLaw),
    ...(lacking.length > 0 ? [noBandTail(undefined, lacking)] : []),
    ...(model && !hasRays && !hasPaths ? [noRays(cableDelay !== undefined)] : []),
  ];
  findings.forEach((finding) => warn(finding));
  return {
    method: hasPaths ? 'paths' : 'robust',
    transmitters,
    model: model ?? null,
    pathLossLaw,
    bands: bands.length > 0 ? bands : undefined,
    fading: fading?.curves,
    levelCurve: room && levelCurveOf(room, transmitters, mean(gainsDb)),
  };
}

export const roomModel = defineStage({
  name: 'room-model',
  summary: 'Fits one model to all the transmitters of a room, and says how well it predicts each.',
  description:
    'The diffuse power per nanosecond is `G exp(-beta tau)` at the absolute delay `tau`, or the sum of two such slopes. ' +
    'It also pools the onset of the diffuse field, ranks the fading distributions, and fits the path-loss exponent. ' +
    'Where a pooled tail comes to it without `pool-tails` and `refit-tail`, those are added.',
  inputs: {
    tail: { type: 'tail' },
    wideband: { type: 'wideband' },
    fading: { type: 'fading', optional: true },
    bands: { type: 'sub-bands', optional: true },
  },
  output: 'analysis',
  tables: [...LINK_TABLES, ...ROOM_TABLES, ...POLARISATION_TABLES],
  figures: CAMPAIGN_FIGURES,
  completes: withSecondPass,

  gather: (units, _, context) => eachPolarisation(units, ({ tail }) => tail.profiles.name, context, roomAnalysis),
});
