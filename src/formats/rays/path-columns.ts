// From the three columns of some paths, read from a table or from arrays, to their delays and complex gains.
import type { RayLink } from '../ray-file.js';
import { complexOf, delaysNsOf, isAbsolutePower, type ReadColumn, type Reading } from '../text/column-values.js';
import { quoted } from '../text/lines.js';
import type { RaySettings } from './settings.js';

export const ELSEWHERE =
  ', or name the columns under rays: in campaign.yaml, as in "columns: [delay (ns), magnitude, phase (deg)]"';

export interface Paths extends Omit<RayLink, 'name'> {
  assumesTransmitPower: boolean;
}

export function pathsOf([delay, first, second]: ReadColumn[], settings: RaySettings, warnings: string[]): Paths {
  const reading: Reading = { warnings, elsewhere: ELSEWHERE };
  const assumesTransmitPower = isAbsolutePower(first) && settings.transmitPower === undefined;
  if (assumesTransmitPower) {
    warnings.push(
      `the column ${quoted(first.name)} is a received power, and 0 dBm was taken as transmitted. ` +
        'Write the true figure under rays:, as in "transmitPower: 10 dBm".',
    );
  }
  const delaysNs = delaysNsOf(delay, reading);
  return { delaysNs, ...complexOf(first, second, reading, settings.transmitPower), assumesTransmitPower };
}
