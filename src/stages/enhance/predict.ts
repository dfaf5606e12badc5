import { meanPower } from '../../dsp/complex.js';
import { argMax, sum } from '../../dsp/statistics.js';
import { thumbnailOf } from '../../dsp/thumbnail.js';
import { binNsOf, type Tones } from '../../dsp/tones.js';
import { LIGHT_M_PER_NS, powerToDb } from '../../dsp/units.js';
import { tailInRoom } from '../../channel/room/model.js';
import { masked, signalMaskOf } from '../../channel/signal-mask.js';
import { added, shownFrom } from '../../channel/tail/curve.js';
import { STANDARD_DEPTH_DB } from '../../channel/tail/model.js';
import { singleSlope } from '../../channel/tail/single-slope.js';
import { widebandOf } from '../../channel/wideband.js';
import type { PositionSummary, TransmitterAnalysis } from '../../results/analysis.js';
import { slopeResults } from '../../channel/room/own-result.js';
import type { PartState } from '../../graph/stage.js';
import { defineStage } from '../define.js';
import type { ModelledChannel } from './records.js';

/** Sums over some positions. */
interface Totals extends Pick<ModelledChannel, 'model' | 'draws'> {
  tones: Tones;
  traced: Float64Array;
  diffuse: Float64Array;
  pathGain: number;
  delayNs: number;
  earliestNs: number;
}

function together(a: Totals | undefined, b: Totals): Totals {
  if (!a) return b;
  return {
    ...a,
    traced: added(a.traced, b.traced),
    diffuse: added(a.diffuse, b.diffuse),
    pathGain: a.pathGain + b.pathGain,
    delayNs: a.delayNs + b.delayNs,
    earliestNs: Math.min(a.earliestNs, b.earliestNs),
  };
}

function analysisOf(name: string, totals: Totals, positions: PositionSummary[]): TransmitterAnalysis {
  const { model, tones } = totals;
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
  keepsNoArrays: true,

  reduce() {
    const positions: PositionSummary[] = [];
    let totals: Totals | undefined;
    return {
      add({ channel }, key) {
        const { model, draws, specular, tracedProfile: traced, diffuseProfile: diffuse, firstRayNs: delayNs } = channel;
        const pathGain = meanPower(specular) + sum(channel.diffuse);
        positions.push({ ...key, pathLossDb: -powerToDb(pathGain), thumbnail: thumbnailOf(added(traced, diffuse)) });
        totals = together(totals, {
          model,
          draws,
          tones: specular.tones,
          traced,
          diffuse,
          pathGain,
          delayNs,
          earliestNs: delayNs,
        });
      },
      finish: () => ({ totals, positions }),
    };
  },

  merge(parts: PartState<{ totals?: Totals; positions: PositionSummary[] }>[], _, { transmitter, reject }) {
    const totals = parts.flatMap(({ state }) => state.totals ?? []).reduce(together, undefined);
    if (!totals) return reject('none of its positions could be used.');
    const positions = parts.flatMap(({ state, offset }) =>
      state.positions.map((each) => ({ ...each, index: offset + each.index })),
    );
    return { model: totals.model, draws: totals.draws, analysis: analysisOf(transmitter.name, totals, positions) };
  },
});
