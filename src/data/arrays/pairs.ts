// Two real arrays that make one complex one: H_re and H_im, or mag_dB and phase_deg, in one file or in two.
import type { DataFile } from '../data-file.js';
import { wholeOf, inCompanion, partIn, partsOfFile, SECOND_OF, type OwnWords, type Part } from '../parts.js';
import { describeColumn, isFillerWord, type Column } from '../text/column-names.js';
import { describeColumns } from '../text/header.js';
import { LEVELS } from '../text/pick-column.js';
import { wordsIn } from '../vocabulary.js';
import { withArrays } from './read.js';
import { sizeOf, valuesOf, type ArrayFile, type StoredArray } from './stored-array.js';

export interface ArrayPair {
  /** What the two names share. */
  stem: string;
  isPolar: boolean;
  parts: [StoredArray, StoredArray];
}

/** PathLoss goes with PhaseShift. */
function withoutFillers(stem: string): string {
  const fillers = wordsIn(stem).filter(({ word }) => isFillerWord(word));
  const left = fillers.reduceRight((text, { start, end }) => text.slice(0, start) + text.slice(end), stem);
  return left.replace(/[_.]/g, '').toLowerCase();
}

export function pairsAmong(arrays: readonly StoredArray[]): ArrayPair[] {
  const real = arrays.filter(({ kind }) => kind === 'real').map((array) => ({ array, ...partIn(array.name) }));
  const keyOf = (stem: string, part: Part | undefined, { shape }: StoredArray): string =>
    `${part} ${shape.join()} ${withoutFillers(stem)}`;
  const byKey = new Map(real.map(({ stem, part, array }) => [keyOf(stem, part, array), array]));
  return real.flatMap(({ array, stem, part }): ArrayPair[] => {
    const secondPart = part && SECOND_OF[part];
    const second = secondPart && byKey.get(keyOf(stem, secondPart, array));
    return second ? [{ stem, isPolar: part === 'level', parts: [array, second] }] : [];
  });
}

/** What the name of one part says of its quantity and unit. `names`, from campaign.yaml, overrule it. */
export function columnOfPart({ name }: Pick<StoredArray, 'name'>, names: readonly string[] = []): Column {
  const own = describeColumn(partIn(name).words, 0);
  const classOf = ({ quantity }: Column): string | undefined =>
    quantity && (LEVELS.includes(quantity) ? 'level' : quantity === 'angle' ? 'phase' : quantity);
  return { ...(describeColumns(names).find((other) => classOf(other) === classOf(own)) ?? own), name };
}

/**
 * As `withArrays`. If the file's name marks it as one part, the arrays of the other parts' files are among its own.
 * Each file's main array then goes by the words that mark the file, such as "delay".
 */
export async function withAllParts<Result>(
  file: DataFile,
  words: OwnWords,
  use: (arrays: ArrayFile) => Result,
): Promise<Result> {
  if (!partsOfFile(file.name, words)[0].part) return withArrays(file, use);
  const isOnePart = await withArrays(file, ({ arrays }) => {
    const lists = arrays.filter(({ shape }) => sizeOf(shape) > 1);
    // A part may come with its frequencies.
    return (
      lists.length <= 1 ||
      (lists.length === 2 && lists.some(isFrequencies) && lists.every(({ kind }) => kind === 'real'))
    );
  });
  if (!isOnePart) return withArrays(file, use);
  const [self, ...beside] = await wholeOf(file, words);
  const companions = beside.filter(({ part }) => part);
  if (companions.length === 0) return withArrays(file, use);
  const others: StoredArray[] = [];
  for (const companion of companions) {
    // HDF5 lends one file at a time, so the values are copied out.
    const load = (opened: ArrayFile): StoredArray[] =>
      asPart(opened.arrays, companion.words)
        .slice(0, 1)
        .map((array) => {
          const values = valuesOf(array);
          return { ...array, read: () => values };
        });
    others.push(
      ...(await withArrays(companion, load).catch((error: unknown) => {
        throw inCompanion(companion.name, error);
      })),
    );
  }
  return withArrays(file, (opened) => use({ ...opened, arrays: [...asPart(opened.arrays, self.words), ...others] }));
}

function isFrequencies({ name }: StoredArray): boolean {
  return describeColumn(name, 0).quantity === 'frequency';
}

/** The main array first, under its new name: the one that is marked as a part too, or else the largest. */
function asPart(arrays: readonly StoredArray[], name: string): StoredArray[] {
  const numeric = arrays.filter(({ read }) => read).sort((a, b) => sizeOf(b.shape) - sizeOf(a.shape));
  const marked = numeric.find((array) => partIn(array.name).part === partIn(name).part);
  const main = marked ?? numeric.find((array) => numeric.length === 1 || !isFrequencies(array));
  if (!main) return [];
  const own = marked ? partIn(marked.name).words : '';
  return [{ ...main, name: own.length > name.length ? own : name }, ...arrays.filter((array) => array !== main)];
}
