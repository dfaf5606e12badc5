import { defineFinding } from '../../results/define-finding.js';

export const patternOfOtherBand = defineFinding({
  code: 'pattern-of-other-band',
  severity: 'warning',
  when: "The band reaches more than a quarter beyond the frequencies of an antenna's pattern.",
  message: ({ file, known, used }: { file: string; known: string; used: string }) =>
    `${file} holds the pattern at ${known}, and the nearest of that was taken for ${used}.`,
  cure: 'Unless the antenna changes little, export its pattern over the whole band.',
  doubts: ['level'],
});

export const raysWithoutDirections = defineFinding({
  code: 'rays-without-directions',
  severity: 'warning',
  when: 'An antenna has a pattern, and the rays of another tracer have no directions.',
  message:
    "the rays have no directions, so they could not take the antennas' patterns. Only the peak gains were applied.",
  cure: 'Export the angles of departure and arrival too. If the tracer applied the patterns, write "antennas: included" under rays:.',
  doubts: ['share'],
});

export const raysOfOtherPolarisation = defineFinding({
  code: 'rays-of-other-polarisation',
  severity: 'warning',
  when: "Most of an antenna's field is at right angles to the polarisation in which another tracer's rays are taken to be.",
  message: (polarisation: string) =>
    `the rays were taken to be ${polarisation}, but an antenna mostly is not, so most of its field is left out.`,
  cure: 'Set room.polarisation to that of the rays, or trace them from a floor plan, which follows both.',
  doubts: ['share'],
});

export const ANTENNA_FINDINGS = [patternOfOtherBand, raysWithoutDirections, raysOfOtherPolarisation];
