// Signs that a transmitter's positions must not be averaged as they are.
import { cyclic } from '../../dsp/circular.js';
import type { ComplexArray } from '../../dsp/complex.js';
import { argMax } from '../../dsp/statistics.js';
import { powerToDb } from '../../dsp/units.js';
import { someOf } from '../../input/some-of.js';
import type { PositionSummary } from '../../results/analysis.js';
import { defineFinding, FAILED_FIT, WHOLE_PROFILE, type Finding } from '../../results/define-finding.js';
import { stepAmong } from './suspects.js';

/** Fading moves a position's first bin above one level; it does not move it past another's first bin above the other. */
const [FAINT_OF_PEAK, STRONG_OF_PEAK] = [0.01, 0.25];
/** Three metres, which is wider than a grid of positions, and the width of a tapered peak. */
const [MOST_SHIFT_NS, PEAK_BINS] = [10, 3];
/** A peak that stands lower over the far side of the delay range shows no start: noise would pass for one. */
const CLEAR_OF_NOISE = 100;
/** The two sides of the peak are compared at three scales, and differ by more than one position's fading. */
const SIDE_BINS = [16, 64, 256];
const REVERSED_DB = 6;

const suspectPositions = defineFinding({
  code: 'suspect-positions',
  severity: 'warning',
  when: "A position's path loss is far from its neighbours': over 3 dB, and over six times their spread.",
  message: (suspects: string[]) => `suspect, but kept in the averages: ${someOf(suspects)}.`,
  cure: 'Check the cables, or remove the file.',
  doubts: ['pathLoss', 'level'],
});

const levelStep = defineFinding({
  code: 'level-step',
  severity: 'warning',
  when: 'The path loss steps from one position to the next, and stays there: by over 6 dB, and six times its spread.',
  message: ({ name, db }: { name: string; db: number }) =>
    `from ${name} on, the sweeps are ${Math.abs(db).toFixed(0)} dB ${db > 0 ? 'weaker' : 'stronger'}, as when a cable works loose. All are kept in the averages.`,
  cure: 'Check the connectors, and measure the weaker positions again, or remove their files. If a wall lies between, give each side a {transmitter} of its own.',
  doubts: ['pathLoss', 'level', 'model'],
  explains: ['suspect-positions', 'level-offset'],
});

const copiedSweeps = defineFinding({
  code: 'copied-sweeps',
  severity: 'warning',
  when: 'Two positions have exactly the same sweep.',
  message: (copies: string[]) =>
    `some sweeps are exact copies: ${someOf(copies)}. They count twice in the averages, but add nothing.`,
  cure: 'Check that the analyser swept again at each position, or remove the copies.',
  explains: ['repeated-positions'],
});

const shiftedPositions = defineFinding({
  code: 'shifted-positions',
  severity: 'warning',
  when: `The responses of two positions start over ${MOST_SHIFT_NS} ns apart.`,
  message: ({ earliest, latest, shiftNs }: { earliest: string; latest: string; shiftNs: number }) =>
    `the response of ${latest} starts at least ${shiftNs.toFixed(0)} ns after that of ${earliest}, so ` +
    'their mean is smeared, and the share and the delay spread are too high.',
  cure:
    'Check for a changed cable, calibration or trigger. Give positions that lie metres apart a {transmitter} of ' +
    'their own.',
  doubts: ['distance', 'share', 'spread'],
  explains: ['subtraction-adds-power', 'precursor', 'smeared-arrival', 'poor-fit'],
});

const timeReversed = defineFinding({
  code: 'time-reversed',
  severity: 'error',
  when: 'The echoes come before the strongest path.',
  message: 'the echoes come before the strongest path, so time runs backwards and no result holds.',
  cure:
    'The phases have the other sign, or the real and imaginary parts are swapped: set "conjugate: true" under ' +
    'sweeps: in campaign.yaml, or remove it if it is set.',
  doubts: WHOLE_PROFILE,
  explains: ['late-peak', ...FAILED_FIT],
});

export const POSITION_FINDINGS = [suspectPositions, levelStep, copiedSweeps, shiftedPositions, timeReversed];

export function checkSuspects(positions: readonly PositionSummary[]): Finding[] {
  const suspects = positions.flatMap(({ name, suspect }) => (suspect ? `${name} (${suspect})` : []));
  const step = stepAmong(positions);
  return [
    ...(step ? [levelStep({ name: positions[step.at].name, db: step.db })] : []),
    ...(suspects.length > 0 ? [suspectPositions(suspects)] : []),
  ];
}

/** The few numbers by which a position is compared with the others. */
export interface PositionMarks {
  name: string;
  /** Equal only for copies of a sweep. */
  print: string;
  /** Delays are circular, so the other two count from `originBin`, half the range before the peak. None in noise. */
  start?: { originBin: number; faintBin: number; strongBin: number };
}

export function marksOf(
  name: string,
  { pathGain, re, im }: ComplexArray & { pathGain: number },
  power: Float64Array,
): PositionMarks {
  const peakBin = argMax(power);
  const { length } = power;
  const print = `${pathGain} ${peakBin} ${re[peakBin]} ${im[peakBin]}`;
  const originBin = (peakBin + (length >> 1)) % length;
  let farPower = 0;
  const farBins = Math.ceil(length / 16);
  for (let bin = 0; bin < farBins; bin++) farPower += power[(originBin + bin) % length];
  if (power[peakBin] < (CLEAR_OF_NOISE * farPower) / farBins) return { name, print };
  const firstAbove = (part: number, bin: number): number => {
    while (bin < length && cyclic(power, originBin + bin) < part * power[peakBin]) bin++;
    return bin;
  };
  const faintBin = firstAbove(FAINT_OF_PEAK, 0);
  const strongBin = firstAbove(STRONG_OF_PEAK, faintBin);
  return { name, print, start: { originBin, faintBin, strongBin } };
}

export function checkCopies(positions: readonly PositionMarks[]): Finding[] {
  const namesByPrint = new Map<string, string>();
  const copies: string[] = [];
  for (const { name, print } of positions) {
    const original = namesByPrint.get(print);
    if (original === undefined) namesByPrint.set(print, name);
    else copies.push(`${name} of ${original}`);
  }
  return copies.length > 0 ? [copiedSweeps(copies)] : [];
}

export function checkStarts(positions: readonly PositionMarks[], bins: number, binNs: number): Finding[] {
  let firstOriginBin: number | undefined;
  let earliest = { name: '', bin: Infinity };
  let latest = { name: '', bin: -Infinity };
  for (const { name, start } of positions) {
    if (!start) continue;
    const apart = start.originBin - (firstOriginBin ??= start.originBin);
    const shift = apart - bins * Math.round(apart / bins);
    if (shift + start.strongBin < earliest.bin) earliest = { name, bin: shift + start.strongBin };
    if (shift + start.faintBin > latest.bin) latest = { name, bin: shift + start.faintBin };
  }
  const shiftNs = (latest.bin - earliest.bin) * binNs;
  if (!(shiftNs > MOST_SHIFT_NS + PEAK_BINS * binNs)) return [];
  return [shiftedPositions({ earliest: earliest.name, latest: latest.name, shiftNs })];
}

/** Echoes follow the strongest path. A conjugated sweep mirrors them, and puts them at the end of the delay range. */
export function checkDirection(power: Float64Array): Finding[] {
  const { length } = power;
  const peakBin = argMax(power);
  if (peakBin > PEAK_BINS && peakBin < length / 2) return [];
  const leadsDb = SIDE_BINS.filter((bins) => bins <= length / 4).map((bins) => {
    let leadDb = 0;
    for (let by = 1; by <= bins; by++)
      leadDb += powerToDb(power[(peakBin - by + length) % length] / power[(peakBin + by) % length]) / bins;
    return leadDb;
  });
  const isReversed = leadsDb.some((leadDb) => leadDb > REVERSED_DB) && !leadsDb.some((leadDb) => leadDb < -1);
  return isReversed ? [timeReversed()] : [];
}
