import { frequencyCorrelation } from '../../dsp/delay-spread.js';
import { dbToPower, powerToDb } from '../../dsp/units.js';
import { median } from '../../dsp/statistics.js';
import { multiplied } from '../../dsp/arrays.js';
import { cyclic, delayed } from '../../dsp/circular.js';
import { masked } from '../signal-mask.js';
import { added, shownFrom, tailCurve } from '../tail/curve.js';
import type { DiffuseTail } from '../tail/model.js';
import { rmsSpreadNs } from '../wideband.js';
import type { Curves } from '../../results/analysis.js';
import type { Prediction, PredictionScore, TracerOffsets } from '../../results/robust-results.js';
import type { TailEstimate } from '../records.js';

/** Compares from the first arrival to the end of the fit window, with the measured noise added to the prediction. */
function errorDbOf(predicted: Float64Array, { profiles, arrivalBin, gate }: TailEstimate, endX: number): number {
  const { measured } = profiles.curves;
  const count = Math.floor(endX);
  let squares = 0;
  for (let i = 0, bin = Math.round(arrivalBin); i < count; i++, bin++) {
    squares += powerToDb((cyclic(predicted, bin) + gate.noise) / (cyclic(measured, bin) || gate.noise)) ** 2;
  }
  return Math.sqrt(squares / count);
}

/** What the other transmitters tell of one: the room's tail on its scale, and the offsets that they have. */
interface FromOthers extends Pick<TracerOffsets, 'delayOffsetNs' | 'levelOffsetDb'> {
  room?: DiffuseTail;
  /** By how much that tail is higher on their scale. */
  roomOffsetDb: number;
}

/** The medians over the others whose rays were used, or none. `gainsDb` are the uncalibrated gains, and `cableNs` the user's. */
export function offsetsOfOthers(
  estimates: readonly TailEstimate[],
  gainsDb: readonly number[],
  own: number,
  cableNs?: number,
): FromOthers {
  const others = estimates.flatMap(({ tracer }, i) =>
    i !== own && tracer?.used ? { tracer, gainDb: gainsDb[i] } : [],
  );
  const usual = (of: (other: (typeof others)[0]) => number): number => (others.length > 0 ? median(others.map(of)) : 0);
  return {
    delayOffsetNs: cableNs ?? usual(({ tracer }) => tracer.delayOffsetNs),
    levelOffsetDb: usual(({ tracer }) => tracer.levelOffsetDb),
    roomOffsetDb: usual(({ gainDb }) => gainDb) - gainsDb[own],
  };
}

/** A transmitter's curves with its own tail and the room's, and how well each of them predicts the measurement. */
export function withTails(
  estimate: TailEstimate,
  room: DiffuseTail | undefined,
  others: FromOthers,
): { curves: Curves; prediction?: Prediction } {
  const { profiles, arrivalBin, tracer, tail } = estimate;
  const { measured, tones, binNs, noise = 0 } = profiles.curves;
  const traced = tracer?.used ? profiles.curves.traced : undefined;
  const curveOf = (diffuse?: DiffuseTail, startBin = arrivalBin): Float64Array | undefined =>
    diffuse && tailCurve(diffuse, startBin, tones.count, estimate.end?.kind !== 'cut-short');
  const [own, model] = [typeof tail === 'string' ? undefined : tail, room].map((each) => curveOf(each));
  const [enhancedOwn, enhancedModel] = [own, model].map((curve) => traced && curve && added(traced, curve));
  const curves = {
    ...profiles.curves,
    diffuse: (estimate.separated?.profile ?? (traced && measured.map((power, bin) => power - traced[bin])))?.map(
      (power) => (power > noise ? power - noise : NaN),
    ),
    fit: own && shownFrom(own, arrivalBin),
    model: model && shownFrom(model, arrivalBin),
    enhancedOwn,
    enhancedModel,
    correlation: frequencyCorrelation(masked(measured, estimate.gate), binNs, 'hann'),
  };
  if (typeof tail === 'string' || !tracer || !traced || !enhancedOwn) return { curves };

  const errorDb = (predicted: Float64Array): number => errorDbOf(predicted, estimate, tail.windowBins[1]);
  const score = (predicted: Float64Array, unaligned?: Float64Array): PredictionScore => ({
    pdpErrorDb: errorDb(predicted),
    rmsDelaySpreadNs: rmsSpreadNs(masked(predicted, { ...estimate.gate, noise: 0 }), binNs) || 0,
    ...(unaligned && { unalignedErrorDb: errorDb(unaligned) }),
  });
  const shiftBins = (others.delayOffsetNs - tracer.delayOffsetNs) / binNs;
  const unaligned = multiplied(delayed(traced, shiftBins), dbToPower(others.levelOffsetDb - tracer.levelOffsetDb));
  const [alignedTail, unalignedTail] = [0, shiftBins].map((bins) => curveOf(others.room, arrivalBin + bins));
  const roomModel =
    alignedTail && unalignedTail
      ? score(added(traced, alignedTail), added(unaligned, multiplied(unalignedTail, dbToPower(others.roomOffsetDb))))
      : null;
  return { curves, prediction: { tracer: score(traced, unaligned), ownFit: score(enhancedOwn), roomModel } };
}
