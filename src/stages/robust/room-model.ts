import { fitPathLoss } from '../../dsp/path-loss.js';
import { fitRoomModel, leaveOneOutDb, type RoomSample } from '../../dsp/room-model.js';
import { mean, sum } from '../../dsp/statistics.js';
import { tailInRoom, type Diffuse } from '../../dsp/tail/curve.js';
import { onsetFraction } from '../../dsp/tail/onset.js';
import { powerToDb } from '../../dsp/units.js';
import type { TransmitterResult } from '../../results/results.js';
import { defineStage } from '../define.js';
import { meanModel } from '../../results/mean-model.js';
import { levelCurveOf } from './level-curve.js';
import { ownResult, signalPowers } from './own-result.js';
import { pooledFading } from './pooled-fading.js';
import { withTails } from './prediction.js';
import type { TailEstimate } from './records.js';
import { roomDoubts, uncalibratedGainsDb } from './room-doubts.js';

/** The onset over the decay time. Rays hide most of it from any one transmitter, so their evidence is pooled. */
function pooledOnset(estimates: TailEstimate[]): number {
  const all = estimates.flatMap(({ tail }) => (typeof tail === 'string' ? [] : [tail.onsetEvidence]));
  return all.length > 0 ? onsetFraction(all[0].map((_, candidate) => sum(all.map((each) => each[candidate])))) : 0;
}

function withOnset(estimate: TailEstimate, fraction: number): TailEstimate {
  const { tail } = estimate;
  return typeof tail === 'string'
    ? estimate
    : { ...estimate, tail: { ...tail, onsetBins: fraction / tail.decayPerBin } };
}

function sampleOf({ flightNs, profiles }: TailEstimate, { diffuse }: TransmitterResult, gainDb: number): RoomSample[] {
  if (diffuse?.levelDb === undefined) return [];
  const densityDb = diffuse.levelDb - powerToDb(profiles.curves.binNs) - gainDb;
  return [{ delayNs: flightNs, densityDb, betaPerNs: diffuse.betaPerNs, alpha: diffuse.alpha }];
}

export const roomModel = defineStage({
  name: 'room-model',
  summary: 'Fits one model to all the transmitters of a room, and says how well it predicts each.',
  description:
    'The diffuse power per nanosecond is `G exp(-beta tau)` at the absolute delay `tau`. It also pools the onset of ' +
    'the diffuse field, ranks the fading distributions, and fits the path-loss exponent.',
  inputs: { tail: { type: 'tail' }, wideband: { type: 'wideband' }, fading: { type: 'fading', optional: true } },
  output: 'analysis',

  gather(units, _, { warn }) {
    const onset = pooledOnset(units.map(({ tail }) => tail));
    const estimates = units.map(({ tail }) => withOnset(tail, onset));
    const signals = signalPowers(estimates);
    const results = estimates.map((estimate, i) => ownResult(estimate, units[i].wideband, signals[i]));
    const gainsDb = uncalibratedGainsDb(estimates);
    const samples = estimates.map((estimate, i) => sampleOf(estimate, results[i], gainsDb[i]));

    const transmitters = estimates.map((estimate, i) => {
      const tailFrom = (known: RoomSample[]): Diffuse | undefined => {
        if (known.length === 0) return undefined;
        const { betaPerNs, gainDbPerNs } = fitRoomModel(known);
        const asMeasured = { betaPerNs, gainDbPerNs: gainDbPerNs + gainsDb[i] };
        return tailInRoom(asMeasured, onset / betaPerNs, estimate.flightNs, estimate.profiles.curves.binNs);
      };
      const { curves, prediction } = withTails(
        estimate,
        tailFrom(samples.flat()),
        tailFrom(samples.toSpliced(i, 1).flat()),
      );
      return {
        result: { ...results[i], ...(prediction && { prediction }) },
        curves,
        positions: estimate.profiles.positions,
      };
    });

    const room = samples.flat().length > 0 ? fitRoomModel(samples.flat()) : undefined;
    const fading = pooledFading(units.flatMap((unit) => unit.fading ?? []));
    const model = !room
      ? null
      : {
          ...meanModel(results.flatMap(({ diffuse }) => diffuse ?? [])),
          gainDbPerNs: room.gainDbPerNs,
          onsetNs: onset / room.betaPerNs,
          leaveOneOutDb: leaveOneOutDb(samples.flat()),
          fading: fading?.fits ?? [],
        };
    roomDoubts(estimates, gainsDb, model).forEach((doubt) => warn(doubt));
    return {
      method: 'robust',
      transmitters,
      model,
      pathLossLaw: fitPathLoss(results),
      fading: fading?.curves,
      levelCurve: room && levelCurveOf(room, transmitters, mean(gainsDb)),
    };
  },
});
