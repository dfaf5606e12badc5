import { binNsOf } from '../../dsp/tones.js';
import { powerToDb } from '../../dsp/units.js';
import { summaryOf } from '../../channel/room/reconcile.js';
import { atResolution } from '../../channel/conditioning/occupied-band.js';
import { estimateTail } from '../../channel/estimate.js';
import type { Observation } from '../../channel/observation.js';
import { SetupError } from '../../input/errors.js';
import { noRayPower } from '../../channel/alignment/findings.js';
import type { Profiles } from '../../results/analysis.js';
import { defineTable } from '../../present/display/declaration.js';
import { DECAY_TIME, inDb, inNs, SHARE } from '../../present/display/link-tables.js';
import { TAIL_FIGURES } from '../../present/display/tail-figures.js';
import type { PositionSample } from '../../channel/records.js';
import { tailRecordOf } from '../../channel/tail/record.js';
import { defineStage } from '../define.js';

const FEWEST_WINDOW_BINS = 16;

function correctedProfiles(profiles: Profiles, { corrected }: PositionSample): Profiles {
  if (!corrected) return profiles;
  const { tones, measured, gainChange } = corrected;
  const { traced } = profiles.curves;
  return {
    ...profiles,
    pathLossDb: profiles.pathLossDb - powerToDb(gainChange),
    curves: {
      ...profiles.curves,
      tones,
      binNs: binNsOf(tones),
      measured,
      traced: traced && traced.length > tones.count ? atResolution(traced, tones.count) : traced,
    },
  };
}

function requireOrder(what: string, start = -Infinity, stop = Infinity): void {
  if (start >= stop)
    throw new SetupError(`${what} would run from ${start} ns to ${stop} ns. Give a stop after the start.`);
}

const CALIBRATION = defineTable({
  id: 'calibration',
  title: 'Noise, offsets and confidence',
  note: 'Offsets are measured less traced.',
  place: 'report',
  needs: 'noiseDb',
  columns: {
    noise_db: {
      label: 'noise',
      ...inDb(1),
      value: 'noiseDb',
      meaning: 'The noise power per bin. Empty where the tail hides it.',
    },
    delay_offset_ns: {
      label: 'delay offset',
      ...inNs(2),
      value: 'tracer.delayOffsetNs',
      doubt: 'distance',
      meaning: "The measured delays less the rays', as a cable adds. The traced profiles include it.",
    },
    level_offset_db: {
      label: 'level offset',
      ...inDb(1),
      value: 'tracer.levelOffsetDb',
      meaning: "The measured peaks' level less the rays'. The traced profiles include it.",
    },
    match: {
      label: 'match of the rays',
      decimals: 2,
      value: 'tracer.match',
      meaning: "The correlation of the traced profile's rises and falls with those measured. Empty with too few peaks.",
    },
    looks: {
      label: 'independent looks',
      decimals: 1,
      value: 'diffuse.looks',
      meaning: 'How many independent positions the grid is worth, from the roughness of the profile.',
    },
    level_low_db: {
      label: 'diffuse level, 95 % low',
      ...inDb(2),
      value: 'diffuse.levelCi95.0',
      doubt: 'level',
      meaning: 'The low end of the 95 % interval of the diffuse level.',
    },
    level_high_db: {
      label: 'diffuse level, 95 % high',
      ...inDb(2),
      value: 'diffuse.levelCi95.1',
      doubt: 'level',
      meaning: 'The high end of the 95 % interval of the diffuse level.',
    },
    share_low_percent: {
      ...SHARE,
      label: 'diffuse share, 95 % low',
      value: 'diffuse.shareCi95.0',
      meaning: 'The low end of the 95 % interval of the diffuse share.',
    },
    share_high_percent: {
      ...SHARE,
      label: 'diffuse share, 95 % high',
      value: 'diffuse.shareCi95.1',
      meaning: 'The high end of the 95 % interval of the diffuse share.',
    },
  },
});

const SLOPES = defineTable({
  id: 'slopes',
  title: 'Two slopes',
  note: 'The tail is their sum.',
  needs: 'diffuse.slopes.1',
  columns: {
    fast_level_db: {
      label: 'level, fast slope',
      ...inDb(2),
      value: 'diffuse.slopes.0.levelDb',
      doubt: 'level',
      meaning: "The faster slope's power per bin at the first arrival.",
    },
    fast_reverberation_ns: {
      ...DECAY_TIME,
      label: 'decay time, fast slope',
      value: 'diffuse.slopes.0.reverberationNs',
      meaning: 'Its decay time.',
    },
    slow_level_db: {
      label: 'level, slow slope',
      ...inDb(2),
      value: 'diffuse.slopes.1.levelDb',
      doubt: 'level',
      meaning: "The slower slope's power per bin at the first arrival.",
    },
    slow_reverberation_ns: {
      ...DECAY_TIME,
      label: 'decay time, slow slope',
      value: 'diffuse.slopes.1.reverberationNs',
      meaning: 'Its decay time.',
    },
  },
});

export const fitTail = defineStage({
  name: 'fit-tail',
  summary: "Finds a transmitter's first arrival, noise and diffuse tail, by comparing powers with the tracer's.",
  description:
    'It decides which delays can be trusted, aligns the traced profile to the measured one in delay and level, and ' +
    'fits `traced + tail + noise`, where the tail has one slope or two; see [Method](method.md#the-robust-pipeline). ' +
    '`sweeps.delays` and `sweeps.cableDelay` in campaign.yaml overrule the first two steps. The profiles must be ' +
    'Hann-tapered and not normalized. After `find-paths`, the tail is fitted to what the paths leave.',
  inputs: { profiles: { type: 'profiles' }, sample: { type: 'position-sample' } },
  output: 'tail',
  tables: [CALIBRATION, SLOPES],
  figures: TAIL_FIGURES,
  options: {
    start: {
      type: 'quantity',
      unit: 'ns',
      min: 0,
      optional: true,
      summary: 'The start of the fit window, after the first arrival. By default, from the data.',
    },
    stop: {
      type: 'quantity',
      unit: 'ns',
      positive: true,
      optional: true,
      summary: 'Its end. By default, from the data.',
    },
    slopes: {
      type: 'number',
      integer: true,
      min: 1,
      max: 2,
      optional: true,
      summary: 'How many slopes. By default, two where the data demands it.',
    },
    crosstalk: {
      type: 'choice',
      of: ['remove', 'keep'],
      default: 'remove',
      summary: 'Whether a lone peak before the channel is left out, or taken as the first arrival.',
    },
    pooled: {
      type: 'boolean',
      default: false,
      summary:
        'Lets `refit-tail` fit it again with what the transmitters share, and leaves its findings to `room-model`.',
    },
  },

  map({ profiles: given, sample }, { start, stop, slopes, crosstalk, pooled }, { campaign, warn }) {
    if (given.taper !== 'hann' || given.curves.isNormalized) {
      throw new SetupError(
        'fit-tail needs absolute, tapered profiles. Give every ifft "taper: hann", and leave out normalize.',
      );
    }
    const profiles = correctedProfiles(given, sample);
    const { measured, traced, binNs } = profiles.curves;
    const { delays, cableDelay } = campaign.settings.sweeps ?? {};
    const rangeNs = measured.length * binNs;
    requireOrder('The fit window', start, stop);
    requireOrder('"delays" under sweeps: in campaign.yaml', delays?.start, delays?.stop);
    if ((delays?.start ?? 0) >= rangeNs) {
      throw new SetupError(
        `sweeps.delays starts after the ${rangeNs.toFixed(0)} ns that the sweeps can show. Correct it in campaign.yaml.`,
      );
    }
    const inBins = (ns?: number, round = (bins: number): number => bins): number | undefined =>
      ns === undefined ? undefined : round(ns / binNs);

    const { firstRayNs, earliestRayNs = firstRayNs, corrected, residual, separated } = sample;
    const hasRays = traced && firstRayNs !== undefined && earliestRayNs !== undefined;
    if (traced && !hasRays) warn(noRayPower());
    const observation: Observation = {
      measured,
      diffuse: residual?.profile,
      binNs,
      positions: corrected ? sample.powers.length : profiles.positions.length,
      sweeps: sample.sweeps,
      gate: corrected?.gate,
      isCorrected: corrected !== undefined,
      given: { start: inBins(delays?.start, Math.ceil), stop: inBins(delays?.stop, Math.ceil) },
      keepsCrosstalk: crosstalk === 'keep',
      rays: hasRays ? { traced, firstBin: firstRayNs / binNs, earliestBin: earliestRayNs / binNs } : undefined,
      choices: { start: inBins(start), stop: inBins(stop), slopes },
    };
    const estimate = estimateTail(
      observation,
      cableDelay === undefined ? undefined : { bins: cableDelay / binNs, isExact: true },
    );
    const available = (estimate.delays.trusted.stop - estimate.arrivalBin) * binNs;
    if (
      (start !== undefined || stop !== undefined) &&
      Math.min(stop ?? Infinity, available) - (start ?? 0) < FEWEST_WINDOW_BINS * binNs
    ) {
      throw new SetupError(
        `The fit window of ${profiles.name} would hold under ${FEWEST_WINDOW_BINS} bins of ${binNs.toPrecision(3)} ns. Its profile ends ` +
          `${available.toFixed(0)} ns after the first arrival. Set tail.start and tail.stop further apart, within that.`,
      );
    }
    const record = {
      ...tailRecordOf(profiles, observation, estimate),
      insideNs: sample.firstInsideNs,
      separated: separated && residual && { ...separated, profile: residual.profile },
    };
    if (pooled)
      return { ...record, pooling: { summary: summaryOf(observation, estimate), pathLossDb: profiles.pathLossDb } };
    record.findings.forEach((finding) => warn(finding));
    return { ...record, findings: [] };
  },
});
