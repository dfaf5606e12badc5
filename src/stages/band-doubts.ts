import { centreHzOf, type Tones } from '../dsp/tones.js';
import { describeHz } from '../dsp/units.js';

/** Free-space loss alone changes by 1 dB over this ratio of frequencies. */
const MOST_CENTRE_RATIO = 1.12;

/** A model holds for one band. */
export function doubtAboutBands(bands: readonly Tones[]): string | undefined {
  // Impulse responses of unknown band start at 0 Hz.
  const centresHz = bands.flatMap((tones) => (tones.startHz > 0 ? centreHzOf(tones) : []));
  const [lowHz, highHz] = [Math.min(...centresHz), Math.max(...centresHz)];
  if (!(highHz > MOST_CENTRE_RATIO * lowHz)) return undefined;
  return (
    `The transmitters were swept on different bands, centred from ${describeHz(lowHz)} to ${describeHz(highHz)}, and ` +
    'one model mixes them. Run each band as a campaign of its own.'
  );
}
