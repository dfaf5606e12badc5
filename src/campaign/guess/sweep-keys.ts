import { meanPower } from '../../dsp/complex.js';
import { describeHz } from '../../dsp/units.js';
import { withArrays } from '../../formats/arrays/read.js';
import { describeArray, sizeOf, valuesOf, type StoredArray } from '../../formats/arrays/stored-array.js';
import type { SweepFile } from '../../formats/sweep-file.js';
import { ChoiceError } from '../../formats/sweeps/choose.js';
import { frequencyCandidates } from '../../formats/sweeps/matrix-axis.js';
import { withJoinedParts } from '../../formats/sweeps/matrix-columns.js';
import { lastNameOf } from '../../formats/sweeps/matrix-variable.js';
import { readSweepFile } from '../../formats/sweeps/read.js';
import type { SweepSettings } from '../../formats/sweeps/settings.js';
import { someOf } from '../../input/some-of.js';
import type { Files } from '../files.js';
import { Draft } from './draft.js';
import { IMPULSE_NAME } from './layout.js';
import { probe } from './probe.js';

/** Where radio channels are measured: a unit that puts the band elsewhere is the wrong one. */
const [LOWEST_HZ, HIGHEST_HZ] = [3e8, 3e11];

export interface SweepGuess {
  /** The keys other than `files`. */
  keys: Draft;
  /** What one file holds, in words. */
  contents: string;
  holdMany: boolean;
  centreHz?: number;
}

interface Matrix {
  chosen: Pick<StoredArray, 'name' | 'shape' | 'kind'>;
  others: string[];
  hasFrequencies: boolean;
}

/** Reads a sample file with ever bolder assumptions, and keeps the first that work. */
export async function guessSweepKeys(files: Files, paths: readonly string[]): Promise<SweepGuess> {
  const keys = new Draft();
  const { result: matrix } = await probe(files, paths, (file) =>
    withArrays(file, ({ arrays }) => matrixIn(withJoinedParts(arrays))),
  );
  if (matrix?.others.length) {
    keys.say(
      `Assumed: the sweeps are in ${matrix.chosen.name}, the strongest likely array. There are also ${someOf(matrix.others)}.`,
    );
    keys.set('variable', matrix.chosen.name);
  }
  const known = matrix?.others.length ? { variable: matrix.chosen.name } : {};
  const units = (['GHz', 'MHz'] as const).map((frequencyUnit) => ({ frequencyUnit }));
  const attempts: SweepSettings[] = [{}, ...units];
  let firstFault: string | undefined;
  for (const attempt of attempts) {
    const { result, fault, error } = await probe(files, paths, (file) => readSweepFile(file, { ...known, ...attempt }));
    firstFault ??= fault;
    if (error instanceof ChoiceError && attempt === attempts[0]) attempts.push({ parameter: error.suggested });
    const band = result && bandOf(result);
    if (!result || !band || (attempt.frequencyUnit && (band.stopHz < LOWEST_HZ || band.stopHz >= HIGHEST_HZ))) continue;
    if (attempt.frequencyUnit) {
      keys.say(`Assumed: the frequencies are in ${attempt.frequencyUnit}; the files do not say.`);
      keys.set('frequencyUnit', attempt.frequencyUnit);
    } else if (attempt.parameter) {
      keys.say(
        `Assumed: the channel is ${attempt.parameter}; the files have no single S21, but ${someOf(result.available)}.`,
      );
      keys.set('parameter', attempt.parameter);
    } else if (!matrix && result.available.length > 1) keys.offer(`parameter: ${result.selected}`);
    const [start, stop] = [band.startHz, band.stopHz].map(describeHz);
    keys.offer(`band: { start: ${start}, stop: ${stop} }    # to use only a part`);
    const each = result.positions > 1 ? `${result.positions} positions of ` : '';
    const contents = `${result.format}, ${result.selected}, ${each}${band.count} points from ${start} to ${stop}`;
    return { keys, contents, holdMany: result.positions > 1, centreHz: (band.startHz + band.stopHz) / 2 };
  }
  if (matrix && !matrix.hasFrequencies) offerAxis(keys, matrix, paths[0]);
  else keys.say(`To fill in: ${firstFault}`);
  const holdMany = matrix !== undefined && matrix.chosen.shape.filter((length) => length > 1).length > 1;
  return { keys, contents: matrix ? describeArray(matrix.chosen) : 'not readable yet', holdMany };
}

function bandOf({ axis }: SweepFile): { startHz: number; stopHz: number; count: number } | undefined {
  if (!('frequenciesHz' in axis) || axis.frequenciesHz.length === 0) return undefined;
  const sorted = axis.frequenciesHz.toSorted();
  return { startHz: sorted[0], stopHz: sorted[sorted.length - 1], count: sorted.length };
}

/** Those that are wanted, or all if none is. */
function preferring<Item>(items: Item[], isWanted: (item: Item) => boolean): Item[] {
  const wanted = items.filter(isWanted);
  return wanted.length > 0 ? wanted : items;
}

function matrixIn(arrays: readonly StoredArray[]): Matrix | undefined {
  const complex = arrays.filter(({ kind, shape }) => kind === 'complex' && sizeOf(shape) > 1).slice(0, 100);
  const hasFrequencies = (array: StoredArray): boolean => frequencyCandidates(array, arrays).length > 0;
  const likely = [
    (array: StoredArray) => /^s21$/i.test(lastNameOf(array)),
    (array: StoredArray) => !/(?<![a-z])(cal|ref|thru|noise)|atten|s(\d)\2/i.test(array.name),
    hasFrequencies,
  ].reduce((left, isLikely) => preferring(left, isLikely), complex);
  const largest = Math.max(...likely.map(({ shape }) => sizeOf(shape)));
  const rivals = likely.filter(({ shape }) => sizeOf(shape) === largest);
  const powers = rivals.map((array) => {
    if (rivals.length === 1) return 0;
    const { re, im = re } = valuesOf(array);
    return meanPower({ re, im }) || 0;
  });
  const chosen = rivals.at(powers.indexOf(Math.max(...powers)));
  if (!chosen) return undefined;
  const { name, shape, kind } = chosen;
  const others = [...new Set([...likely, ...complex])].filter((other) => other !== chosen).map((other) => other.name);
  return { chosen: { name, shape, kind }, others, hasFrequencies: hasFrequencies(chosen) };
}

function offerAxis(keys: Draft, { chosen }: Matrix, path: string): void {
  const areImpulses = IMPULSE_NAME.test(chosen.name) || IMPULSE_NAME.test(path);
  keys.say(
    areImpulses
      ? `To fill in: delayStep. By its name ${chosen.name} holds impulse responses, and the file does not say how far apart their samples are.`
      : `To fill in: frequencies. The file does not say at which frequencies ${chosen.name} was measured.`,
  );
  const offers = [
    'frequencies: { start: 3 GHz, stop: 4 GHz }    # for frequency responses: your band, or a variable',
    'delayStep: 1 ns    # for impulse responses: the time between samples',
  ];
  (areImpulses ? offers.reverse() : offers).forEach((line) => keys.offer(line));
  if (chosen.shape.filter((length) => length > 1).length > 1) {
    const longest = Math.max(...chosen.shape);
    keys.say(
      `Assumed: each response runs along the longest axis of ${describeArray(chosen)}, and has ${longest} points.`,
    );
    keys.set('axis', String(chosen.shape.indexOf(longest) + 1));
  }
}
