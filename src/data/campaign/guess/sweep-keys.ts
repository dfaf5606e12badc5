import { meanPower } from '../../../dsp/complex.js';
import { describeHz } from '../../../dsp/units.js';
import { withAllParts } from '../../arrays/pairs.js';
import { describeArray, requireArray, sizeOf, valuesOf, type StoredArray } from '../../arrays/stored-array.js';
import type { SweepFile } from '../../sweep-file.js';
import { ChoiceError, isTransmission, parameterIn } from '../../sweeps/choose.js';
import { frequencyCandidates } from '../../sweeps/matrix-axis.js';
import { withJoinedParts } from '../../sweeps/matrix-columns.js';
import { chooseDimension } from '../../sweeps/matrix-dimension.js';
import { lastNameOf } from '../../sweeps/matrix-variable.js';
import { readSweepFile } from '../../sweeps/read.js';
import { looksLike } from '../../sweeps/reflection.js';
import type { SweepSettings } from '../../sweeps/settings.js';
import { someOf } from '../../../input/some-of.js';
import type { Files } from '../files.js';
import { Draft } from './draft.js';
import { IMPULSE_NAME } from './layout.js';
import { probe } from './probe.js';
import { channelsAmong } from './trace-choice.js';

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
  /** The arrays that could be the sweeps, the strongest first. */
  rivals: Pick<StoredArray, 'name' | 'shape' | 'kind'>[];
  /** The names of all that are complex. */
  names: string[];
  hasFrequencies: boolean;
}

const UNITS = [undefined, 'GHz', 'MHz'] as const;

/** Reads a sample file with ever bolder assumptions, and keeps the first that work. */
export async function guessSweepKeys(files: Files, paths: readonly string[]): Promise<SweepGuess> {
  const keys = new Draft();
  const { result: matrix } = await probe(files, paths, (file) =>
    withAllParts(file, {}, ({ arrays }) => matrixIn(withJoinedParts(arrays))),
  );
  const array = matrix && (await chooseArray(files, paths, matrix, keys));
  const known: SweepSettings = array && matrix.names.length > 1 ? { variable: array.name } : {};
  const first = await probe(files, paths, (file) => readSweepFile(file, known));
  if (first.error instanceof ChoiceError) known.parameter = await chooseParameter(files, paths, first.error, keys);
  let fault: string | undefined;
  for (const frequencyUnit of UNITS) {
    const { result, ...failure } = await probe(files, paths, (file) =>
      readSweepFile(file, { ...known, frequencyUnit }),
    );
    fault ??= failure.fault;
    const band = result && bandOf(result);
    if (!result || !band || (frequencyUnit && (band.stopHz < LOWEST_HZ || band.stopHz >= HIGHEST_HZ))) continue;
    if (frequencyUnit) {
      keys.say(`Assumed: the frequencies are in ${frequencyUnit}; the files do not say.`);
      keys.set('frequencyUnit', frequencyUnit);
    }
    if (!known.parameter && !matrix && result.available.length > 1) keys.offer(`parameter: ${result.selected}`);
    if (!matrix && result.available.length < 2 && !parameterIn(result.selected) && looksLike(result) === 'reflection') {
      keys.say(
        'Assumed: the one trace is the channel, though it is as strong and as early as a reflection. Check that it is not S11.',
      );
    }
    const [start, stop] = [band.startHz, band.stopHz].map(describeHz);
    keys.offer(`band: { start: ${start}, stop: ${stop} }    # to use only a part`);
    const each = result.positions > 1 ? `${result.positions} positions of ` : '';
    const contents = `${result.format}, ${result.selected}, ${each}${band.count} points from ${start} to ${stop}`;
    return { keys, contents, holdMany: result.positions > 1, centreHz: (band.startHz + band.stopHz) / 2 };
  }
  const holdMany = array !== undefined && array.shape.filter((length) => length > 1).length > 1;
  if (array && !matrix.hasFrequencies) {
    const areImpulses = IMPULSE_NAME.test(array.name) || IMPULSE_NAME.test(paths[0]);
    offerFrequencies(keys, array.name, areImpulses);
    if (holdMany) await guessAxis(files, paths, { name: array.name, areImpulses }, keys);
  } else keys.say(`To fill in: ${fault}`);
  return { keys, contents: array ? describeArray(array) : 'not readable yet', holdMany };
}

/** The names that could be the channel, going by the values under the first unit in which they can be read. */
async function channelsIn(
  files: Files,
  paths: readonly string[],
  key: 'parameter' | 'variable',
  names: string[],
): Promise<string[]> {
  for (const frequencyUnit of UNITS) {
    const { result = [] } = await probe(files, paths, (file) => channelsAmong(file, key, names, { frequencyUnit }));
    if (result.length > 0) return result;
  }
  return [];
}

async function chooseParameter(
  files: Files,
  paths: readonly string[],
  { available, suggested }: ChoiceError,
  keys: Draft,
): Promise<string | undefined> {
  const isNamed = isTransmission(suggested);
  const [parameter, rival] = isNamed
    ? [suggested]
    : await channelsIn(
        files,
        paths,
        'parameter',
        available.filter((name) => !parameterIn(name)),
      );
  if (parameter === undefined || rival !== undefined) {
    keys.offer(`parameter: ${JSON.stringify(parameter ?? suggested)}`);
    return undefined;
  }
  keys.say(
    isNamed
      ? `Assumed: the channel is ${parameter}; the files have no single S21, but ${someOf(available)}.`
      : `Assumed: the channel is the trace "${parameter}". Of ${someOf(available)}, the others look like reflections, are empty, or repeat it.`,
  );
  keys.set('parameter', parameter);
  return parameter;
}

async function chooseArray(
  files: Files,
  paths: readonly string[],
  { rivals, names }: Matrix,
  keys: Draft,
): Promise<Matrix['rivals'][number]> {
  const channels =
    rivals.length > 1
      ? await channelsIn(
          files,
          paths,
          'variable',
          rivals.map(({ name }) => name),
        )
      : [];
  const chosen = rivals.find(({ name }) => name === channels[0]) ?? rivals[0];
  if (names.length > 1) {
    const others = someOf(names.filter((name) => name !== chosen.name));
    keys.say(
      `Assumed: the sweeps are in ${chosen.name}, the strongest array that is likely to be a channel. There are also ${others}.`,
    );
    keys.set('variable', chosen.name);
  }
  return chosen;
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
  if (rivals.length === 0) return undefined;
  const ranked = [...rivals.keys()].sort((a, b) => powers[b] - powers[a]).map((n) => rivals[n]);
  return {
    rivals: ranked.map(({ name, shape, kind }) => ({ name, shape, kind })),
    names: [...new Set([...likely, ...complex])].map(({ name }) => name),
    hasFrequencies: hasFrequencies(ranked[0]),
  };
}

function offerFrequencies(keys: Draft, name: string, areImpulses: boolean): void {
  keys.say(
    areImpulses
      ? `To fill in: delayStep. By its name ${name} holds impulse responses, and the file does not say how far apart their samples are.`
      : `To fill in: frequencies. The file does not say at which frequencies ${name} was measured.`,
  );
  const offers = [
    'frequencies: { start: 3 GHz, stop: 4 GHz }    # for frequency responses: your band, or a variable',
    'delayStep: 1 ns    # for impulse responses: the time between samples',
  ];
  (areImpulses ? offers.reverse() : offers).forEach((line) => keys.offer(line));
}

async function guessAxis(
  files: Files,
  paths: readonly string[],
  { name, areImpulses }: { name: string; areImpulses: boolean },
  keys: Draft,
): Promise<void> {
  const { result, fault } = await probe(files, paths, (file) =>
    withAllParts(file, {}, ({ arrays, isColumnMajor }) => {
      const array = requireArray(withJoinedParts(arrays), name, 'variable');
      const dimension = chooseDimension(array, { isColumnMajor, areImpulses }, []);
      return {
        dimension,
        said: `axis ${dimension + 1} of ${describeArray(array)}, and has ${array.shape[dimension]} points`,
      };
    }),
  );
  keys.say(result ? `Assumed: each response runs along ${result.said}.` : `To fill in: ${fault}`);
  if (result) keys.set('axis', String(result.dimension + 1));
  else keys.offer('axis: 1');
}
