import { frequencyCorrelation } from '../../dsp/delay-spread.js';
import { powerToDb } from '../../dsp/units.js';
import { cyclic } from '../../dsp/circular.js';
import { masked } from '../signal-mask.js';
import { added, shownFrom, tailCurve } from '../tail/curve.js';
import type { DiffuseTail } from '../tail/model.js';
import { rmsSpreadNs } from '../wideband.js';
import type { Curves } from '../../results/analysis.js';
import type { Prediction, PredictionScore } from '../../results/robust-results.js';
import type { TailEstimate } from '../records.js';

/** Compares from the first arrival to the end of the fit window, with the measured noise added to the prediction. */
function scoreOf(predicted: Float64Array, { profiles, arrivalBin, gate }: TailEstimate, endX: number): PredictionScore {
  const { measured, binNs } = profiles.curves;
  const count = Math.floor(endX);
  let squares = 0;
  for (let i = 0, bin = Math.round(arrivalBin); i < count; i++, bin++) {
    squares += powerToDb((cyclic(predicted, bin) + gate.noise) / (cyclic(measured, bin) || gate.noise)) ** 2;
  }
  return {
    pdpErrorDb: Math.sqrt(squares / count),
    rmsDelaySpreadNs: rmsSpreadNs(masked(predicted, { ...gate, noise: 0 }), binNs) || 0,
  };
}

/** A transmitter's curves with its own tail and the room's, and how well each of them predicts the measurement. */
export function withTails(
  estimate: TailEstimate,
  room?: DiffuseTail,
  roomOfOthers?: DiffuseTail,
): { curves: Curves; prediction?: Prediction } {
  const { profiles, arrivalBin, tracer, tail } = estimate;
  const { measured, tones, noise = 0 } = profiles.curves;
  const traced = tracer?.used ? profiles.curves.traced : undefined;
  const curveOf = (diffuse?: DiffuseTail): Float64Array | undefined =>
    diffuse && tailCurve(diffuse, arrivalBin, tones.count, estimate.end?.kind !== 'cut-short');
  const [own, model] = [typeof tail === 'string' ? undefined : tail, room].map(curveOf);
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
    correlation: frequencyCorrelation(masked(measured, estimate.gate), profiles.curves.binNs, 'hann'),
  };
  if (typeof tail === 'string' || !traced || !enhancedOwn) return { curves };

  const score = (predicted: Float64Array): PredictionScore => scoreOf(predicted, estimate, tail.windowBins[1]);
  const others = curveOf(roomOfOthers);
  const roomModel = others ? score(added(traced, others)) : null;
  return { curves, prediction: { tracer: score(traced), ownFit: score(enhancedOwn), roomModel } };
}
