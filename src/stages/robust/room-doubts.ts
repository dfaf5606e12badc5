import { mean } from '../../dsp/statistics.js';
import type { Model } from '../../results/results.js';
import { checkBands } from '../../quality/bands.js';
import type { Finding } from '../../quality/finding.js';
import type { TailEstimate } from './records.js';

/** A tracer's guesses at reflection losses can be off by this much; a larger offset is taken for a gain. */
const TRACER_DOUBT_DB = 3;
/** Delay offsets further apart than this, and than two bins, are no error of alignment. */
const MOST_OFFSET_SPREAD_NS = 2;
const MOST_BETA_SPREAD = 0.2;
const MOST_MODEL_ERROR_DB = 3;

/** The uncalibrated gain in each measurement: its level offset, if those of the campaign are beyond the tracer's doubt. */
export function uncalibratedGainsDb(estimates: TailEstimate[]): number[] {
  const known = estimates.flatMap(({ tracer }) => (tracer?.used ? tracer.levelOffsetDb : []));
  const isBeyondDoubt = Math.sqrt(mean(known.map((offsetDb) => offsetDb ** 2))) > TRACER_DOUBT_DB;
  return estimates.map(({ tracer }) => (!isBeyondDoubt ? 0 : tracer?.used ? tracer.levelOffsetDb : mean(known)));
}

function describeRange(values: number[], unit: string): string {
  const [least, most] = [Math.min(...values).toFixed(1), Math.max(...values).toFixed(1)];
  return least === most ? `${least} ${unit}` : `${least} to ${most} ${unit}`;
}

/** What a user should know before trusting a campaign's room model. */
export function roomDoubts(estimates: TailEstimate[], gainsDb: number[], model: Model | null): (Finding | string)[] {
  const doubts = [];
  if (model && estimates.every(({ profiles }) => !profiles.curves.traced)) {
    doubts.push(
      'There are no rays. Paths too weak to stand out count as diffuse, so the level and the share read a little ' +
        'high, beyond their intervals; and distances include any delay in cables.',
    );
  }
  if (gainsDb.some((gainDb) => gainDb !== 0)) {
    doubts.push(
      `The measurement differs from the rays in level by ${describeRange(gainsDb, 'dB')}. Check the antenna gains and ` +
        "the calibration. Each levelDb is as measured; the room model's gain is on the tracer's scale.",
    );
  }
  const offsetsNs = estimates.flatMap(({ tracer }) => (tracer?.used ? tracer.delayOffsetNs : []));
  const toleranceNs = Math.max(MOST_OFFSET_SPREAD_NS, 2 * estimates[0].profiles.curves.binNs);
  if (Math.max(...offsetsNs) - Math.min(...offsetsNs) > toleranceNs) {
    doubts.push(
      `The delay offsets differ between transmitters, from ${describeRange(offsetsNs, 'ns')}. Unless their cables differ, ` +
        'some rays are of another transmitter or place, and the distances are wrong.',
    );
  }
  if (!model) return doubts;
  doubts.push(...checkBands(estimates.map(({ profiles }) => profiles.curves.tones)));
  const isBetaSpread = (model.betaSdPerNs ?? 0) > MOST_BETA_SPREAD * model.betaPerNs;
  if (isBetaSpread || (model.leaveOneOutDb?.roomModel ?? 0) > MOST_MODEL_ERROR_DB) {
    doubts.push(
      `The transmitters differ too much in ${isBetaSpread ? 'decay time' : 'level'} for one room model. ` +
        'If they are in different rooms or bands, run each as a campaign of its own.',
    );
  }
  return doubts;
}
