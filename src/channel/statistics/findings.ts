import { someOf } from '../../input/some-of.js';
import { defineFinding } from '../../results/define-finding.js';
import { plural } from '../../results/format.js';

/** A path and its reflection, unresolved and in phase, are 6 dB over free space. */
export const MOST_OVER_FREE_SPACE_DB = 8;
/** Noise is independent at each antenna. This part of the power lifts the least eigenvalues enough to matter at 10 dB. */
export const MOST_NOISE_SHARE = 0.05;

export const inferredSight = defineFinding({
  code: 'inferred-sight',
  severity: 'note',
  when: 'Statistics: no table says whether a link has line of sight.',
  message: ({ of, inSight }: { of: number; inSight: number }) =>
    `Line of sight was inferred for ${plural(of, 'link')}: ${inSight} with it and ${of - inSight} without. It takes a first arrival ` +
    'within 6 dB of the strongest and of free space, and no wall of a floor plan in the way.',
  cure: 'If you know better, list them in a table headed "transmitter,sight", under "links: { file: links.csv }" in campaign.yaml.',
});

export const unknownLinks = defineFinding({
  code: 'unknown-links',
  severity: 'warning',
  when: "Statistics: the links' table names a transmitter that was not analysed.",
  message: ({ file, names }: { file: string; names: string[] }) =>
    `${file} lists ${someOf(names)}, but no such transmitter was analysed, so those rows were not used.`,
  cure: 'Spell the names as link-statistics.csv does.',
});

export const gainInSweeps = defineFinding({
  code: 'gain-in-sweeps',
  severity: 'warning',
  when: `Statistics: the links' first arrivals are over ${MOST_OVER_FREE_SPACE_DB} dB stronger than free space allows.`,
  message: (gainDb: number) =>
    `The first arrivals are ${gainDb.toFixed(0)} dB stronger than in free space, so the path loss holds a gain, or the distances a cable.`,
  cure: 'Give the gains under "antennas:", or "reference" or "cableDelay" under sweeps:, in campaign.yaml.',
  doubts: ['pathLoss'],
});

export const unevenResponse = defineFinding({
  code: 'uneven-response',
  severity: 'warning',
  when: "Statistics: the diffuse tail's power is so uneven over the band that K is over 1 dB too low.",
  message: (rippleDb: number) =>
    `the antennas or cables shape the band by ${rippleDb.toFixed(1)} dB rms or more, which passes for fading: K is too low, and the variance of the MIMO gain too high.`,
  cure: 'Give tables of gain under "antennas:", or a "reference" or a narrower "band" under sweeps:, in campaign.yaml.',
  doubts: ['kFactor', 'mimo'],
});

export const noiseLimited = defineFinding({
  code: 'noise-limited',
  severity: 'note',
  when: 'Statistics: the threshold above the noise is the higher one at some links.',
  message: ({ links, of, underPeakDb, leastDb }: Record<'links' | 'of' | 'underPeakDb' | 'leastDb', number>) =>
    `At ${links} of ${plural(of, 'link')} the noise ends the delay spread before ${underPeakDb} dB under the peak, at worst ` +
    `after ${Math.floor(leastDb)} dB.`,
  cure: 'For one range at all links, lower it, as in --set "statistics.underPeak=20 dB". threshold-effect.csv shows what that does.',
});

export const usersDiffer = defineFinding({
  code: 'users-differ',
  severity: 'warning',
  when: 'Statistics: transmitters do not share their tones and positions.',
  message: ({ how, isUser }: { how: string; isUser: boolean }) =>
    isUser
      ? `${how}, so the MIMO figures do without those antennas.`
      : `left out of the MIMO figures, for it has ${how}.`,
  cure: 'Measure all users on one grid and one band, or choose some with --set "users.names=[tx1, tx2]".',
});

export const noisyUsers = defineFinding({
  code: 'noisy-users',
  severity: 'warning',
  when: `Statistics: over ${100 * MOST_NOISE_SHARE} % of a user's measured power is noise.`,
  message: (share: number) =>
    `Up to ${(100 * share).toFixed(0)} % of a user's power is noise, which makes the measured MIMO figures too much like Rayleigh's.`,
  cure: 'Measure with more power or a narrower IF bandwidth, or keep the quiet tones with "band" under sweeps:.',
  doubts: ['mimo'],
});

export const STATISTICS_FINDINGS = [
  inferredSight,
  unknownLinks,
  gainInSweeps,
  unevenResponse,
  noiseLimited,
  usersDiffer,
  noisyUsers,
];
