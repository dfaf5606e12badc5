// Where the classic method, which subtracts the rays and fits a line in a fixed window, does not suit the data.
import { argMax, fitLine, mean, median, sum } from '../dsp/statistics.js';
import { MAIN_LOBE } from '../dsp/hann.js';
import { powerToDb } from '../dsp/units.js';
import type { Curves } from '../results/analysis.js';
import { defineFinding, type Finding } from '../results/define-finding.js';

/** Beyond antennas and cables. Normalizing hides any gain, but not magnitudes that are really powers. */
const MOST_LEVEL_OFFSET_DB = 30;
/** Three metres of path: a wider bin holds the direct path and the first reflections together. */
const WIDEST_BIN_NS = 10;
// These only word a warning, at sizes that a reader sees in the plot: 3 dB, a half, a fifth.
const LATE_PART_OF_RANGE = 0.9;
const POOR_R2 = 0.5;
const MOST_AT_FLOOR = 0.2;
const NOISE_MARGIN_DB = 1.5;
const FEWEST_NOISE_BINS = 16;
const LEAST_BEND_DB = 3;
// With a good tracer the residual exceeds the measurement only by chance, in weak bins.
const MOST_ADDED_POWER = 0.05;

const USE_ROBUST = 'Use --pipeline robust.';
const ROBUST_WINDOW = 'The robust pipeline chooses its window from the data.';

const levelsApart = defineFinding({
  code: 'levels-apart',
  severity: 'warning',
  when: `Sweeps and rays differ in level by over ${MOST_LEVEL_OFFSET_DB} dB.`,
  message: `sweeps and rays differ in level by over ${MOST_LEVEL_OFFSET_DB} dB.`,
  cure: "Check the calibration, and that the rays' magnitudes are not powers.",
  doubts: ['level', 'share', 'pathLoss'],
});

const latePeak = defineFinding({
  code: 'late-peak',
  severity: 'error',
  when: 'The strongest path lies in the last tenth of the delay range.',
  message:
    'the strongest path lies at the end of the delay range, so what follows it wraps round and is lost. A long ' +
    'cable does that, as does a calibration that takes out too much delay.',
  cure: USE_ROBUST,
  doubts: ['distance', 'decay', 'level', 'share', 'spread', 'model'],
  explains: ['windows-cut', 'windows-dropped', 'no-line', 'poor-line', 'subtraction-adds-power'],
});

const wideBins = defineFinding({
  code: 'wide-bins',
  severity: 'warning',
  when: `A delay bin is over ${WIDEST_BIN_NS} ns wide.`,
  message: (binNs: number) =>
    `a delay bin is ${binNs.toFixed(0)} ns wide, so the direct path fades with its neighbours, and alpha and the ` +
    'share, which are relative to it, read high.',
  cure: 'Sweep a wider band.',
  doubts: ['level', 'share'],
});

export const windowsCut = defineFinding({
  code: 'windows-cut',
  severity: 'note',
  when: 'A candidate window runs past the end of the delay range.',
  message: ({ lastNs, windows }: { lastNs: number; windows: string[] }) =>
    `the delay range ends ${lastNs.toFixed(1)} ns after the direct path, so the windows ${windows.join(', ')} ns were cut there.`,
  cure: 'Set shorter ones with window.ranges, or sweep with a finer frequency step.',
});

export const windowsDropped = defineFinding({
  code: 'windows-dropped',
  severity: 'note',
  when: 'A candidate window holds too few delay bins to fit.',
  message: ({ fewestBins, windows }: { fewestBins: number; windows: string[] }) =>
    `the windows ${windows.join(', ')} ns hold under ${fewestBins} delay bins, and were dropped.`,
  cure: 'Set others with window.ranges.',
});

const poorLine = defineFinding({
  code: 'poor-line',
  severity: 'warning',
  when: `The line in the chosen window has an R² under ${POOR_R2}.`,
  message: (r2: number) => `one exponential fits poorly (R² ${r2.toFixed(2)}), so there may be no diffuse tail.`,
  cure: ROBUST_WINDOW,
  doubts: ['decay', 'level', 'model'],
});

const flatWindow = defineFinding({
  code: 'flat-window',
  severity: 'warning',
  when: 'The chosen window runs into the floor, the noise or a slower slope.',
  message: (cause: string) => `${cause}, which makes beta too small.`,
  cure: ROBUST_WINDOW,
  doubts: ['decay', 'level', 'model'],
  explains: ['poor-line'],
});

export const noLine = defineFinding({
  code: 'no-line',
  severity: 'warning',
  when: 'The profile does not decay in the chosen window, or ends before it.',
  message: (reason: string) => `no diffuse tail: ${reason}`,
  cure: ROBUST_WINDOW,
});

const subtractionAddsPower = defineFinding({
  code: 'subtraction-adds-power',
  severity: 'error',
  when: 'What is left after subtracting the rays is stronger than the measurement.',
  message: ({ isOverall, cause }: { isOverall: boolean; cause: string }) =>
    `subtracting the rays added power instead of removing it${isOverall ? '' : ' at some delays'}: ` +
    `${cause}, so alpha and the share are too high.`,
  cure: USE_ROBUST,
  doubts: ['level', 'share'],
});

export const nothingSubtracted = defineFinding({
  code: 'nothing-subtracted',
  severity: 'note',
  when: 'The campaign has no rays, or the pipeline does not subtract them.',
  message: (hasRays: boolean) =>
    `${hasRays ? 'The pipeline subtracts no rays' : 'There are no rays'}, so the fit is made to the measured profile, specular paths included, and there is no share.`,
  cure: (hasRays) =>
    hasRays
      ? 'Wire read-rays, sample-rays and subtract as pipelines/classic.yaml does.'
      : 'Add rays: to campaign.yaml, or use --pipeline robust, which gives a share without them.',
});

const delaysIgnored = defineFinding({
  code: 'delays-ignored',
  severity: 'warning',
  when: 'campaign.yaml gives `sweeps.delays` or `sweeps.cableDelay`, which the classic method has no use for.',
  message: (keys: string[]) => `The classic method ignores ${keys.join(' and ')} of campaign.yaml.`,
  cure: USE_ROBUST,
  doubts: ['distance'],
});

export const CLASSIC_FINDINGS = [
  ...[levelsApart, latePeak, wideBins, windowsCut, windowsDropped],
  ...[poorLine, flatWindow, noLine, subtractionAddsPower, nothingSubtracted, delaysIgnored],
];

export function checkIgnoredKeys({ delays, cableDelay }: { delays?: object; cableDelay?: number } = {}): Finding[] {
  const keys = [...(delays ? ['sweeps.delays'] : []), ...(cableDelay ? ['sweeps.cableDelay'] : [])];
  return keys.length > 0 ? [delaysIgnored(keys)] : [];
}

export function checkLevels(measuredGain: number, tracedGain: number): Finding[] {
  return Math.abs(powerToDb(measuredGain / tracedGain)) > MOST_LEVEL_OFFSET_DB ? [levelsApart()] : [];
}

export function checkDelayAxis(directBin: number, bins: number, binNs: number): Finding[] {
  return [
    ...(directBin > LATE_PART_OF_RANGE * bins ? [latePeak()] : []),
    ...(binNs > WIDEST_BIN_NS ? [wideBins(binNs)] : []),
  ];
}

/** The level of the quietest quarter of what follows a window: the last one holds leakage from the first paths. */
function noiseDbIn(rest: Float64Array): number | undefined {
  const quarter = rest.length >> 2;
  if (quarter < FEWEST_NOISE_BINS) return undefined;
  return powerToDb(Math.min(...[0, 1, 2, 3].map((i) => median(rest.subarray(i * quarter, (i + 1) * quarter)))));
}

/** Whether the later half of a window decays under half as fast as the earlier, and by more than fading explains. */
function flattens(excessNs: Float64Array, levelsDb: Float64Array): boolean {
  const half = levelsDb.length >> 1;
  const [earlyDb, lateDb] = [0, half].map((from) => {
    const { slope } = fitLine(excessNs.subarray(from, from + half), levelsDb.subarray(from, from + half));
    return -slope * (excessNs[half] - excessNs[0]);
  });
  return lateDb < earlyDb / 2 && earlyDb - lateDb > LEAST_BEND_DB;
}

/** `rest` is the linear power that follows the window. */
export function checkLine(
  { excessNs, levelsDb }: { excessNs: Float64Array; levelsDb: Float64Array },
  { r2, floorDb, rest }: { r2: number; floorDb: number; rest: Float64Array },
): Finding[] {
  const atFloor = levelsDb.filter((levelDb) => levelDb <= floorDb).length / levelsDb.length;
  const endDb = mean(levelsDb.subarray(Math.floor(0.8 * levelsDb.length)));
  const noiseDb = noiseDbIn(rest) ?? -Infinity;
  const cause =
    (atFloor > MOST_AT_FLOOR && `${Math.round(100 * atFloor)} % of the window is at the ${floorDb} dB floor`) ||
    (endDb < noiseDb + NOISE_MARGIN_DB && `the window runs into the noise at ${noiseDb.toFixed(0)} dB`) ||
    (flattens(excessNs, levelsDb) && 'the profile flattens within the window, into noise or a second slope');
  return [...(r2 < POOR_R2 ? [poorLine(r2)] : []), ...(cause ? [flatWindow(cause)] : [])];
}

/** `residual` is the profile of what subtracting left, as far as the share counts it. */
export function checkSubtraction(
  { measured, traced, binNs }: Curves & { measured: Float64Array },
  residual: Float64Array,
  directBin: number,
): Finding[] {
  const measuredPower = sum(measured.subarray(0, residual.length));
  const isOverall = sum(residual) > measuredPower;
  const addedPower = sum(residual.map((power, n) => Math.max(0, power - measured[n])));
  if (!(isOverall || addedPower > MOST_ADDED_POWER * measuredPower)) return [];
  const tracedBin = traced ? argMax(traced) : directBin;
  const cause =
    Math.abs(tracedBin - directBin) > MAIN_LOBE
      ? `the strongest path is measured at ${(directBin * binNs).toFixed(1)} ns but traced at ` +
        `${(tracedBin * binNs).toFixed(1)} ns, as with an uncalibrated cable or the wrong rays`
      : 'the traced path lengths are off, or the rays are of other positions';
  return [subtractionAddsPower({ isOverall, cause })];
}
