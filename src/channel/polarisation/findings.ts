import { defineFinding, WHOLE_PROFILE, FAILED_FIT } from '../../results/define-finding.js';
import type { Polarisation } from '../../results/polarisation.js';

const CURE = 'Put {polarisation} where "files" in campaign.yaml has these letters, and each gets a fit of its own.';

export const averagedPolarisations = defineFinding({
  code: 'averaged-polarisations',
  severity: 'error',
  when: "The names of one transmitter's sweeps spell different polarisations.",
  message: (names: Polarisation[]) =>
    `going by their names, its sweeps are of ${names.join(' and ')}, and were averaged as one.`,
  cure: CURE,
  doubts: [...WHOLE_PROFILE, 'pathLoss', 'pathLossLaw', 'kFactor', 'mimo'],
  explains: [...FAILED_FIT, 'suspect-positions'],
});

export const pooledPolarisations = defineFinding({
  code: 'pooled-polarisations',
  severity: 'warning',
  when: "The transmitters' names spell different polarisations.",
  message: (names: Polarisation[]) =>
    `Going by their names, the transmitters are of ${names.join(' and ')}, and one model mixes them.`,
  cure: CURE,
  doubts: ['model', 'pathLossLaw', 'pathLoss', 'mimo'],
  explains: ['rooms-differ', 'odd-exponent'],
});

export const otherPolarisation = defineFinding({
  code: 'other-polarisation',
  severity: 'warning',
  when: 'Enhance and predict: a co-polar model is applied to a cross-polar link, or the reverse.',
  message: ({ then, now }: Record<'then' | 'now', string>) =>
    `the model is of ${then}, and this link is ${now}. Its diffuse level is off by the tail's cross-polar ratio, which the model does not hold.`,
  cure: 'Measure this polarisation too, with {polarisation} in "files" under sweeps:, and use that model.',
  doubts: ['level', 'share', 'spread', 'pathLoss'],
  explains: ['other-antennas'],
});

export const POLARISATION_FINDINGS = [averagedPolarisations, pooledPolarisations, otherPolarisation];
