// From the three columns of some paths, read from a table or from arrays, to their delays and complex gains.
import type { RayLink } from '../ray-file.js';
import { complexOf, delaysNsOf, isAbsolutePower, type ReadColumn, type Reading } from '../text/column-values.js';
import { quoted } from '../text/lines.js';
import type { RaySettings } from './settings.js';

export const ELSEWHERE =
  ', or name the columns under rays: in campaign.yaml, as in "columns: [delay (ns), magnitude, phase (deg)]"';

interface Paths extends Omit<RayLink, 'name'> {
  assumesTransmitPower: boolean;
  /** The convention that the names of the columns imply. */
  usualPhase?: 'negated';
}

export function pathsOf([delay, first, second]: ReadColumn[], settings: RaySettings, warnings: string[]): Paths {
  const reading: Reading = { warnings, elsewhere: ELSEWHERE };
  const usualPhase = takeCommRayUnits([delay, first, second], settings, warnings);
  const assumesTransmitPower = isAbsolutePower(first) && settings.transmitPower === undefined;
  if (assumesTransmitPower) {
    warnings.push(
      `the column ${quoted(first.name)} is a received power, and 0 dBm was taken as transmitted. ` +
        'Write the true figure under rays:, as in "transmitPower: 10 dBm".',
    );
  }
  const delaysNs = delaysNsOf(delay, reading);
  const { re, im } = complexOf(first, second, reading, settings.transmitPower);
  return { delaysNs, re, im, assumesTransmitPower, usualPhase };
}

/** Gives the properties of MATLAB's comm.Ray their units, and returns the convention of their phases. */
function takeCommRayUnits(
  [delay, level, phase]: ReadColumn[],
  settings: RaySettings,
  warnings: string[],
): 'negated' | undefined {
  if (!/^phase[_ ]?shift$/i.test(phase.name) || level.quantity !== 'loss') return undefined;
  delay.unit ??= /^propagation[_ ]?delay$/i.test(delay.name) ? 's' : undefined;
  level.unit ??= 'db';
  phase.unit ??= 'rad';
  if (!settings.phase) {
    warnings.push(
      "the columns are named as in MATLAB's comm.Ray, so PhaseShift was negated. " +
        'Write "phase: negated" under rays: to confirm that, or "phase: with-carrier" to undo it.',
    );
  }
  return 'negated';
}
