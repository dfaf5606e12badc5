// Checks that stop a run, since going on could only give wrong numbers.
import { sameTones, type Tones } from '../dsp/tones.js';
import type { Sweep } from '../data/sweep-file.js';
import { SetupError } from '../input/errors.js';

interface Scale {
  tones: Tones;
  taper: string;
  normalizedBy?: number;
}

/** Stops a pipeline that would compare impulse responses on different scales. */
export function requireAlike(stage: string, a: Scale, b: Scale): void {
  const difference =
    (a.taper !== b.taper &&
      'different tapers. Give every ifft the same taper, for instance with --set ifft.taper=hann') ||
    (!a.normalizedBy !== !b.normalizedBy && 'a normalized and an absolute response. Normalize both, or neither') ||
    (!sameTones(a.tones, b.tones) &&
      'different frequency grids. Sample the rays on the same sweep that is transformed');
  if (difference) throw new SetupError(`The pipeline gives ${stage} ${difference}.`);
}

/** A sweep's tones, for a stage that must know the real band. `purpose` completes "... is needed to". */
export function absoluteTones(sweep: Pick<Sweep, 'tones' | 'isBaseband'>, purpose: string): Tones {
  if (!sweep.isBaseband) return sweep.tones;
  throw new SetupError(
    `The band of the impulse responses is needed to ${purpose}. Add its first frequency to campaign.yaml under ` +
      'sweeps, like "frequencies: { start: 3 GHz }".',
  );
}
