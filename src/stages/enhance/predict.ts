import { meanPower } from '../../dsp/complex.js';
import { argMax, sum } from '../../dsp/statistics.js';
import { thumbnailOf } from '../../dsp/thumbnail-of.js';
import { binNsOf } from '../../dsp/tones.js';
import { LIGHT_M_PER_NS, powerToDb } from '../../dsp/units.js';
import { tailInRoom } from '../../channel/room/model.js';
import { masked, signalMaskOf } from '../../channel/signal-mask.js';
import { added, shownFrom } from '../../channel/tail/curve.js';
import { STANDARD_DEPTH_DB } from '../../channel/tail/model.js';
import { singleSlope } from '../../channel/tail/single-slope.js';
import { widebandOf } from '../../channel/wideband.js';
import type { PositionSummary, TransmitterAnalysis } from '../../results/analysis.js';
import { slopeResults } from '../../channel/room/own-result.js';
import { defineStage } from '../define.js';
import type { ModelledChannel } from './records.js';

/** Sums over a transmitter's positions. */
interface Totals {
  first: ModelledChannel;
  traced: Float64Array;
  diffuse: Float64Array;
  pathGain: number;
  delayNs: number;
  earliestNs: number;
}

function analysisOf(name: string, totals: Totals, positions: PositionSummary[]): TransmitterAnalysis {
  const {
    model,
    specular: { tones },
  } = totals.first;
  const binNs = binNsOf(tones);
  const [traced, diffuse] = [totals.traced, totals.diffuse].map((total) =>
    total.map((power) => power / positions.length),
  );
  const enhanced = added(traced, diffuse);
  const directDelayNs = totals.delayNs / positions.length;
  const { slopes } = tailInRoom(model, model.onsetNs, directDelayNs, binNs);
  const { level, decayPerBin } = singleSlope(slopes);
  const betaPerNs = model.slopes ? decayPerBin / binNs : model.betaPerNs;
  const mask = signalMaskOf(enhanced, positions.length, totals.earliestNs / binNs, {
    slopes: [],
    onsetBins: 0,
    noise: 0,
  });
  return {
    result: {
      name,
      positions: positions.length,
      directDelayNs,
      distanceM: directDelayNs * LIGHT_M_PER_NS,
      pathLossDb: -powerToDb(totals.pathGain / positions.length),
      ...widebandOf(masked(enhanced, mask), binNs, directDelayNs / binNs - mask.start),
      diffuse: {
        alpha: level / enhanced[argMax(enhanced)],
        betaPerNs,
        reverberationNs: 1 / betaPerNs,
        r2: null,
        share: sum(totals.diffuse) / totals.pathGain,
        windowNs: [0, ((STANDARD_DEPTH_DB / 10) * Math.LN10) / betaPerNs],
        levelDb: powerToDb(level),
        slopes: slopeResults(slopes, binNs),
      },
    },
    curves: {
      tones,
      binNs,
      isNormalized: false,
      traced,
      model: shownFrom(diffuse, totals.earliestNs / binNs),
      enhancedModel: enhanced,
    },
    positions,
  };
}

export const predict = defineStage({
  name: 'predict',
  summary: "Averages a transmitter's modelled channels, and computes the wideband parameters of the improved profile.",
  inputs: { channel: { type: 'modelled-channel' } },
  output: 'predicted',

  reduce(_, { transmitter, reject }) {
    const positions: PositionSummary[] = [];
    let totals: Totals | undefined;
    return {
      add({ channel }, key) {
        const { specular, diffuse, tracedProfile, diffuseProfile, firstRayNs } = channel;
        const pathGain = meanPower(specular) + sum(diffuse);
        positions.push({
          ...key,
          pathLossDb: -powerToDb(pathGain),
          thumbnail: thumbnailOf(added(tracedProfile, diffuseProfile)),
        });
        totals = {
          first: totals?.first ?? channel,
          traced: totals ? added(totals.traced, tracedProfile) : tracedProfile,
          diffuse: totals ? added(totals.diffuse, diffuseProfile) : diffuseProfile,
          pathGain: (totals?.pathGain ?? 0) + pathGain,
          delayNs: (totals?.delayNs ?? 0) + firstRayNs,
          earliestNs: Math.min(totals?.earliestNs ?? Infinity, firstRayNs),
        };
      },
      finish() {
        if (!totals) return reject('none of its positions could be used.');
        const { model, draws } = totals.first;
        return { model, draws, analysis: analysisOf(transmitter.name, totals, positions) };
      },
    };
  },
});
