import { sameTones } from '../dsp/tones.js';
import { SetupError } from '../input/errors.js';
import type { Impulse } from './records.js';

/** Stops a pipeline that would compare responses on different scales, and so give wrong numbers. */
export function requireAlike(stage: string, a: Impulse, b: Impulse): void {
  const difference =
    (a.taper !== b.taper &&
      'different tapers. Give every ifft the same taper, for instance with --set ifft.taper=hann') ||
    (!a.normalizedBy !== !b.normalizedBy && 'a normalized and an absolute response. Normalize both, or neither') ||
    (!sameTones(a.tones, b.tones) &&
      'different frequency grids. Sample the rays on the same sweep that is transformed');
  if (difference) throw new SetupError(`The pipeline gives ${stage} ${difference}.`);
}
