import { estimateTail, type Alignment, type Estimate } from '../../dsp/tail/estimate.js';
import { gateOf } from '../../dsp/tail/gate.js';
import { tailPower } from '../../dsp/tail/model.js';
import { onsetEvidence } from '../../dsp/tail/onset.js';
import { powerToDb } from '../../dsp/units.js';
import { SetupError } from '../../input/errors.js';
import type { TracerOffsets } from '../../results/robust-results.js';
import { defineStage } from '../define.js';
import type { FittedTail } from './records.js';
import { doubtAboutDistance, doubtAboutOffset, doubtAboutRays, doubtsAbout, NO_TAIL } from './tail-doubts.js';

function fittedTail(outcome: Exclude<Estimate['outcome'], string>, arrivalBin: number): FittedTail {
  const { data, scatter, fit, quality, uncertainty } = outcome;
  return {
    ...fit.tail,
    windowBins: [fit.start + data.firstX, fit.end - 1 + data.firstX],
    r2: quality.r2,
    looks: scatter.looks,
    levelError: uncertainty.level,
    decayError: uncertainty.decay,
    onsetEvidence: onsetEvidence(data, scatter, fit.tail),
    diffuseBins: quality.diffuseBins.map((i) => i + Math.round(arrivalBin)),
    expected: quality.diffuseBins.map((i) => fit.expected[i]),
  };
}

function offsetsOf({ offsetBins, gain, match, isUsed }: Alignment, binNs: number): TracerOffsets {
  return { delayOffsetNs: offsetBins * binNs, levelOffsetDb: powerToDb(gain), match, used: isUsed };
}

export const fitTail = defineStage({
  name: 'fit-tail',
  summary: "Finds a transmitter's first arrival, noise and diffuse tail, by comparing powers with the tracer's.",
  description:
    'It aligns the traced profile to the measured one in delay and level, and fits ' +
    '`level exp(-beta x) + noise + traced` over a window that it chooses. Bins count less the more specular they ' +
    'are, and for nothing if they hold a path that the tracer missed. It has no options. The profiles must be ' +
    'Hann-tapered and not normalized.',
  inputs: { profiles: { type: 'profiles' }, sample: { type: 'position-sample' } },
  output: 'tail',

  map({ profiles, sample: { firstRayNs } }, _, { warn }) {
    const { measured, traced, binNs, isNormalized } = profiles.curves;
    if (profiles.taper !== 'hann' || isNormalized) {
      throw new SetupError(
        'fit-tail needs absolute, tapered profiles. Give every ifft "taper: hann", and leave out normalize.',
      );
    }
    const positions = profiles.positions.length;
    const rays = traced && firstRayNs !== undefined ? { traced, firstBin: firstRayNs / binNs } : undefined;
    if (traced && !rays) warn('no ray with any power reached sample-positions, so the fit is made without rays.');

    const { arrivalBin, flightBins, noise, alignment, outcome } = estimateTail({ measured, positions, rays });
    const tracer = alignment && offsetsOf(alignment, binNs);
    // Rays that count from their first path say nothing of the distance.
    const leadBins = rays && rays.firstBin > 0.5 ? rays.firstBin - flightBins : 0;
    const mismatch =
      tracer && (doubtAboutRays(tracer) ?? doubtAboutDistance(tracer, leadBins, binNs) ?? doubtAboutOffset(alignment));
    if (mismatch) warn(mismatch);
    if (typeof outcome === 'string') warn(`no diffuse tail: ${NO_TAIL[outcome]}`);
    else doubtsAbout(outcome, binNs, tracer?.used ?? false).forEach((doubt) => warn(doubt));
    const tail = typeof outcome === 'string' ? undefined : outcome.fit.tail;

    const isNoiseSeen = noise > (tail ? tailPower(tail, measured.length, Infinity) / 2 : 0);
    return {
      profiles: {
        ...profiles,
        curves: {
          ...profiles.curves,
          traced: alignment?.isUsed ? alignment.aligned : traced,
          noise: isNoiseSeen ? noise : undefined,
        },
      },
      arrivalBin,
      flightNs: Math.max(0, flightBins) * binNs,
      gate: gateOf(measured, positions, arrivalBin, outcome === 'no-signal' ? 0 : noise, tail),
      tracer,
      tail: typeof outcome === 'string' ? NO_TAIL[outcome] : fittedTail(outcome, arrivalBin),
    };
  },
});
