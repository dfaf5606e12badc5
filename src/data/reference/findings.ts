import { defineFinding } from '../../results/define-finding.js';

/** Of what is left after filtering. Noise in the reference lays a floor under every profile, and moves its level. */
export const LEAST_SNR_DB = 30;
/** It ripples the band by 1.5 dB either way. */
export const MOST_ECHO_SHARE = 0.03;
export const DEEPEST_NOTCH_DB = 30;

export const noisyReference = defineFinding({
  code: 'noisy-reference',
  severity: 'warning',
  when: `The reference sweep is under ${LEAST_SNR_DB} dB above the noise that filtering leaves, or has a notch over ${DEEPEST_NOTCH_DB} dB deep.`,
  message: ({ file, fault }: { file: string; fault: string }) =>
    `the reference ${file} ${fault}, and dividing by it spreads noise over every delay.`,
  cure: 'Measure it with less attenuation or more averages, give it a gate, or leave a notch out with "band".',
  doubts: ['decay', 'level', 'share', 'spread'],
});

export const coarseReference = defineFinding({
  code: 'coarse-reference',
  severity: 'warning',
  when: 'The reference sweep has a wider frequency step than the sweeps, or too narrow a band for its gate.',
  message: ({ file, fault }: { file: string; fault: string }) => `the reference ${file} ${fault}.`,
  cure: 'Measure it on the same frequencies. If it is gated, sweep a wider band, or keep its echoes farther off.',
  doubts: ['distance', 'pathLoss', 'level'],
});

export const echoInReference = defineFinding({
  code: 'echo-in-reference',
  severity: 'warning',
  when: `Over ${100 * MOST_ECHO_SHARE} % of the power in the gate of a reference over the air lies well off its direct path.`,
  message: ({ file, share }: { file: string; share: number }) =>
    `${(100 * share).toFixed(0)} % of the gated power of the reference ${file} comes after its direct path. If that is the room's echo, and not the antennas' ringing, it is in every sweep now.`,
  cure: 'Narrow the gate, or measure with the antennas farther from the floor, the walls and the scanner.',
  doubts: ['pathLoss', 'level', 'share'],
});

export const REFERENCE_FINDINGS = [noisyReference, coarseReference, echoInReference];
