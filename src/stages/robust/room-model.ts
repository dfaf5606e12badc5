import { fitPathLoss } from '../../dsp/path-loss.js';
import { mean } from '../../dsp/statistics.js';
import { powerToDb } from '../../dsp/units.js';
import { toleranceBins } from '../../estimator/observation.js';
import { roomIntervals, type UncertainSample } from '../../estimator/room-intervals.js';
import {
  fitRoomModel,
  leaveOneOutDb,
  slopesOf,
  tailInRoom,
  uncalibratedGainsDb,
  type RoomModel,
} from '../../estimator/room-model.js';
import type { Diffuse, Slope } from '../../estimator/tail/model.js';
import { checkBands } from '../../quality/bands.js';
import { cablesDiffer, checkPathLossLaw, checkRoom, levelOffset, noRays } from '../../quality/estimate/room.js';
import type { Finding } from '../../quality/finding.js';
import { meanModel } from '../../results/mean-model.js';
import { defineStage } from '../define.js';
import { levelCurveOf } from './level-curve.js';
import { ownResult, signalPowers } from './own-result.js';
import { pooledFading } from './pooled-fading.js';
import { pooledOnset, withOnset, withSharedRoom } from './pooled-tails.js';
import { withTails } from './prediction.js';
import type { TailEstimate } from './records.js';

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

export const roomModel = defineStage({
  name: 'room-model',
  summary: 'Fits one model to all the transmitters of a room, and says how well it predicts each.',
  description:
    'The diffuse power per nanosecond is `G exp(-beta tau)` at the absolute delay `tau`, or the sum of two such slopes. ' +
    'It first brings the transmitters to one cable and one pair of slopes, where their data allows. It also pools the onset of ' +
    'the diffuse field, ranks the fading distributions, and fits the path-loss exponent.',
  inputs: { tail: { type: 'tail' }, wideband: { type: 'wideband' }, fading: { type: 'fading', optional: true } },
  output: 'analysis',

  gather(units, _, { campaign, warn }) {
    const links = withSharedRoom(units);
    const onset = pooledOnset(links.map(({ tail }) => tail));
    const onsetNsOf = (room: RoomModel): number => onset / slopesOf(room)[0].betaPerNs;
    const estimates = links.map(({ tail }) => withOnset(tail, onset));
    const signals = signalPowers(estimates);
    const results = estimates.map((estimate, i) => ownResult(estimate, links[i].wideband, signals[i]));
    const gainsDb = uncalibratedGainsDb(
      estimates.map(({ tracer, tracedPeaks = 1 }) =>
        tracer?.used ? { offsetDb: tracer.levelOffsetDb, peaks: tracedPeaks } : undefined,
      ),
    );
    const samples = estimates.map((estimate, i) => sampleOf(estimate, gainsDb[i]));
    const all = samples.flat();
    const room = all.length > 0 ? fitRoomModel(all) : undefined;

    const transmitters = estimates.map((estimate, i) => {
      const { flightNs, profiles } = estimate;
      const tailOf = (known?: RoomModel): Diffuse | undefined =>
        known && tailInRoom(known, onsetNsOf(known), flightNs, profiles.curves.binNs, gainsDb[i]);
      const others = all.filter((sample) => sample !== samples[i][0]);
      const { curves, prediction } = withTails(
        estimate,
        tailOf(room),
        tailOf(others.length > 0 ? fitRoomModel(others) : undefined),
      );
      return { result: { ...results[i], ...(prediction && { prediction }) }, curves, positions: profiles.positions };
    });

    const fading = pooledFading(units.flatMap((unit) => unit.fading ?? []));
    const model = room && {
      ...meanModel(results.flatMap(({ diffuse }) => diffuse ?? [])),
      gainDbPerNs: room.gainDbPerNs,
      ...roomIntervals(all),
      ...(room.slopes && { slopes: room.slopes }),
      onsetNs: onsetNsOf(room),
      leaveOneOutDb: leaveOneOutDb(all),
      fading: fading?.fits ?? [],
    };
    const pathLossLaw = fitPathLoss(results);
    const hasRays = estimates.some(({ profiles }) => profiles.curves.traced);
    const findings = [
      ...estimates.flatMap(({ findings, profiles }) =>
        findings.map((finding) => ({ ...finding, transmitters: [profiles.name] })),
      ),
      ...(gainsDb.some((gainDb) => gainDb !== 0) ? [levelOffset(gainsDb)] : []),
      ...checkCables(estimates),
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
      ...(model && !hasRays ? [noRays(campaign.settings.sweeps?.cableDelay !== undefined)] : []),
    ];
    findings.forEach((finding) => warn(finding));
    return {
      method: 'robust',
      transmitters,
      model: model ?? null,
      pathLossLaw,
      fading: fading?.curves,
      levelCurve: room && levelCurveOf(room, transmitters, mean(gainsDb)),
    };
  },
});
