// Signs that a campaign's transmitters were not swept alike, so that one model cannot hold for them.
import { binNsOf, centreHzOf, type Tones } from '../../dsp/tones.js';
import { describeHz } from '../../dsp/units.js';
import { defineFinding, type Finding } from '../../results/define-finding.js';

/** Free-space loss alone changes by 1 dB over this ratio of frequencies. */
const MOST_CENTRE_RATIO = 1.12;
const MOST_WIDTH_RATIO = 1.01;

const mixedBands = defineFinding({
  code: 'mixed-bands',
  severity: 'warning',
  when: "The centres of the transmitters' bands differ by over 12 %.",
  message: ({ lowHz, highHz }: { lowHz: number; highHz: number }) =>
    `The transmitters were swept on different bands, centred from ${describeHz(lowHz)} to ${describeHz(highHz)}, and ` +
    'one model mixes them.',
  cure: 'Run each band as a campaign of its own.',
  doubts: ['model', 'pathLossLaw'],
});

const mixedBandwidths = defineFinding({
  code: 'mixed-bandwidths',
  severity: 'warning',
  when: "Classic: the transmitters' bandwidths differ by over 1 %.",
  message:
    'The transmitters were swept over different bandwidths. Alpha depends on the bandwidth, so its mean mixes unlike values.',
  cure: 'Cut them to one with "band" under sweeps: in campaign.yaml.',
  doubts: ['model'],
});

export const BAND_FINDINGS = [mixedBands, mixedBandwidths];

export function checkBands(bands: readonly Tones[]): Finding[] {
  // Impulse responses of unknown band start at 0 Hz.
  const centresHz = bands.flatMap((tones) => (tones.startHz > 0 ? centreHzOf(tones) : []));
  const [lowHz, highHz] = [Math.min(...centresHz), Math.max(...centresHz)];
  return highHz > MOST_CENTRE_RATIO * lowHz ? [mixedBands({ lowHz, highHz })] : [];
}

export function checkBandwidths(bands: readonly Tones[]): Finding[] {
  const binsNs = bands.map(binNsOf);
  return Math.max(...binsNs) > MOST_WIDTH_RATIO * Math.min(...binsNs) ? [mixedBandwidths()] : [];
}
