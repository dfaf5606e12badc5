import { extent } from 'd3-array';
import { tailInRoom } from '../../channel/room/model.js';
import { slopeResults } from '../../channel/room/own-result.js';
import { masked, signalMaskOf } from '../../channel/signal-mask.js';
import { added, shownFrom } from '../../channel/tail/curve.js';
import { STANDARD_DEPTH_DB, type DiffuseTail } from '../../channel/tail/model.js';
import { singleSlope } from '../../channel/tail/single-slope.js';
import { meanWideband, widebandOf, type Wideband } from '../../channel/wideband.js';
import { meanPower } from '../../dsp/complex.js';
import { argMax, mean, sum } from '../../dsp/statistics.js';
import { thumbnailOf } from '../../dsp/thumbnail.js';
import { binNsOf, type Tones } from '../../dsp/tones.js';
import { dbToPower, LIGHT_M_PER_NS, powerToDb } from '../../dsp/units.js';
import type { PartState } from '../../graph/stage.js';
import type { PositionSummary, TransmitterAnalysis } from '../../results/analysis.js';
import { coverageOf, enter, type Coverage } from '../../results/calibration.js';
import { farFromMeasurements, scatteredPositions } from '../../tracer/prediction/findings.js';
import { defineStage } from '../define.js';
import type { ModelledChannel } from './records.js';

/** Positions share a profile while their first rays lie within a metre, or within two bins. */
const [GRID_NS, GRID_BINS] = [1 / LIGHT_M_PER_NS, 2];

/** Sums over some positions. */
interface Totals extends Pick<ModelledChannel, 'model' | 'draws'> {
  tones: Tones;
  traced: Float64Array;
  diffuse: Float64Array;
}

interface Position extends Pick<ModelledChannel, 'firstRayNs' | 'flightNs' | 'local'> {
  summary: PositionSummary;
  wideband: Wideband;
}

function together(a: Totals | undefined, b: Totals): Totals {
  return a ? { ...a, traced: added(a.traced, b.traced), diffuse: added(a.diffuse, b.diffuse) } : b;
}

function widebandFrom(
  profile: Float64Array,
  binNs: number,
  earliestNs: number,
  directNs = earliestNs,
  positions = 1,
): Wideband {
  const mask = signalMaskOf(profile, positions, earliestNs / binNs, { slopes: [], onsetBins: 0, noise: 0 });
  return widebandOf(masked(profile, mask), binNs, directNs / binNs - mask.start);
}

/** The one exponential with the energy and the mean delay of a diffuse profile. */
function equivalentSlopes(diffuse: Float64Array, directBin: number): DiffuseTail['slopes'] {
  const lateness = sum(diffuse.map((power, bin) => power * Math.max(0, bin - directBin))) / sum(diffuse);
  const decayPerBin = 1 / Math.max(1, lateness || 0);
  return [{ level: Math.max(1e-30, sum(diffuse)) * decayPerBin, decayPerBin }];
}

function analysisOf(
  name: string,
  totals: Totals,
  positions: Position[],
): TransmitterAnalysis & { isScattered: boolean } {
  const { model, tones } = totals;
  const binNs = binNsOf(tones);
  const [traced, diffuse] = [totals.traced, totals.diffuse].map((total) =>
    total.map((power) => power / positions.length),
  );
  const enhanced = added(traced, diffuse);
  const directDelayNs = mean(positions.map(({ firstRayNs }) => firstRayNs));
  const [earliestNs = 0, latestNs = 0] = extent(positions, ({ firstRayNs }) => firstRayNs);
  const isScattered = latestNs - earliestNs > Math.max(GRID_NS, GRID_BINS * binNs);
  const followsPlan = positions[0].local !== undefined;
  const slopes = followsPlan
    ? equivalentSlopes(diffuse, directDelayNs / binNs)
    : tailInRoom(model, model.onsetNs, directDelayNs, binNs).slopes;
  const { level, decayPerBin } = singleSlope(slopes);
  const betaPerNs = model.slopes || followsPlan ? decayPerBin / binNs : model.betaPerNs;
  const pathGain = mean(positions.map(({ summary }) => dbToPower(-summary.pathLossDb)));
  return {
    isScattered,
    result: {
      name,
      positions: positions.length,
      directDelayNs,
      distanceM: mean(positions.map(({ flightNs }) => flightNs)) * LIGHT_M_PER_NS,
      pathLossDb: -powerToDb(pathGain),
      ...(isScattered
        ? meanWideband(positions.map(({ wideband }) => wideband))
        : widebandFrom(enhanced, binNs, earliestNs, directDelayNs, positions.length)),
      diffuse: {
        alpha: level / enhanced[argMax(enhanced)],
        betaPerNs,
        reverberationNs: 1 / betaPerNs,
        r2: null,
        share: Math.min(1, sum(diffuse) / pathGain),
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
      model: shownFrom(diffuse, earliestNs / binNs),
      enhancedModel: enhanced,
    },
    positions: positions.map(({ summary }) => summary),
  };
}

function coverageIn(transmitter: string, positions: Position[]): Coverage | undefined {
  const placed = positions.flatMap(({ summary: { name }, local }) => (local ? { name, ...local } : []));
  if (placed.length === 0) return undefined;
  const coverage = coverageOf(placed.length);
  placed.forEach((local, i) => enter(coverage, i, local));
  const [{ from, sentDbm }] = placed;
  return { ...coverage, transmitter, from, sentDbm, sites: placed.map(({ name, at }) => ({ name, at })) };
}

export const predict = defineStage({
  name: 'predict',
  summary: "Averages a transmitter's modelled channels, and computes the wideband parameters of the improved profile.",
  inputs: { channel: { type: 'modelled-channel' } },
  output: 'predicted',
  keepsNoArrays: true,

  reduce() {
    const positions: Position[] = [];
    let totals: Totals | undefined;
    return {
      add({ channel }, key) {
        const {
          model,
          draws,
          specular,
          tracedProfile: traced,
          diffuseProfile: diffuse,
          firstRayNs,
          flightNs,
          local,
        } = channel;
        const profile = added(traced, diffuse);
        const wideband = widebandFrom(profile, binNsOf(specular.tones), firstRayNs);
        const pathLossDb = local?.pathLossDb ?? -powerToDb(meanPower(specular) + sum(channel.diffuse));
        const { rmsDelaySpreadNs, kFactorDb } = wideband;
        positions.push({
          summary: { ...key, pathLossDb, rmsDelaySpreadNs, kFactorDb, thumbnail: thumbnailOf(profile) },
          wideband,
          firstRayNs,
          flightNs,
          local,
        });
        totals = together(totals, { model, draws, tones: specular.tones, traced, diffuse });
      },
      finish: () => ({ totals, positions }),
    };
  },

  merge(parts: PartState<{ totals?: Totals; positions: Position[] }>[], _, { transmitter: { name }, reject, warn }) {
    const totals = parts.flatMap(({ state }) => state.totals ?? []).reduce(together, undefined);
    if (!totals) return reject('none of its positions could be used.');
    const positions = parts.flatMap(({ state, offset }) =>
      state.positions.map((each) => ({ ...each, summary: { ...each.summary, index: offset + each.summary.index } })),
    );
    const { isScattered, ...analysis } = analysisOf(name, totals, positions);
    const farShare = mean(positions.map(({ local }) => Number(local?.isFar ?? false)));
    if (isScattered) warn(scatteredPositions());
    if (farShare > 0) warn(farFromMeasurements(farShare));
    return { model: totals.model, draws: totals.draws, analysis, coverage: coverageIn(name, positions) };
  },
});
