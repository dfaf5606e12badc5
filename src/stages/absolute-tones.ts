import type { Tones } from '../dsp/tones.js';
import type { Sweep } from '../formats/sweep-file.js';
import { SetupError } from '../input/errors.js';

/** A sweep's tones, for a stage that must know the real band. `purpose` completes "... is needed to". */
export function absoluteTones(sweep: Sweep, purpose: string): Tones {
  if (!sweep.isBaseband) return sweep.tones;
  throw new SetupError(
    `The band of the impulse responses is needed to ${purpose}. Add its first frequency to campaign.yaml under ` +
      'sweeps, like "frequencies: { start: 3 GHz }".',
  );
}
