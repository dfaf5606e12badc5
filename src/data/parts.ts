// Complex values are often saved as two real parts, and rays as three: in arrays or in files whose names differ in a word.
import { DataError } from '../input/errors.js';
import type { DataFile } from './data-file.js';
import { isUnitWord } from './text/column-names.js';
import { byWord, LEVEL_FILE_WORDS, PART_WORDS, WEAK_PART_WORDS, wordsIn } from './vocabulary.js';

export type Part = keyof typeof PART_WORDS;

export interface PartName {
  part?: Part;
  /** The words that say so, such as mag_dB. */
  words: string;
  /** The name without them. */
  stem: string;
}

/** A file that holds another part of the same data. */
export interface Companion extends PartName {
  name: string;
  bytes: Uint8Array;
}

/** Further words for the parts, from campaign.yaml. */
export type OwnWords = Partial<Record<Part, string>>;

const PART_OF = byWord(PART_WORDS);
const WEAK_PART_OF = byWord(WEAK_PART_WORDS);
const LEVEL_WORDS = new Set(LEVEL_FILE_WORDS.split(' '));
/** The first half of a mark of two words, as in LogMag. */
const QUALIFIER = /(?<![a-z])(log|lin|linear|(un)?wrap(ped)?)[_ -]?$/i;
export const SECOND_OF: Partial<Record<Part, Part>> = { real: 'imaginary', level: 'phase' };

interface Mark {
  part: Part;
  start: number;
  end: number;
}

/** The words of a name that could mark a part, the likeliest first. */
function marksIn(name: string, own: OwnWords): Mark[] {
  const stated = (Object.keys(own) as Part[]).flatMap((part) => {
    const word = own[part]?.toLowerCase() ?? '';
    const start = name.toLowerCase().lastIndexOf(word);
    const isWhole = !/\p{L}/u.test((name[start - 1] ?? '') + (name[start + word.length] ?? ''));
    return word && start >= 0 && isWhole ? [{ part, start, end: start + word.length }] : [];
  });
  const [known, weak] = [PART_OF, WEAK_PART_OF].map((parts: Map<string, Part>) =>
    wordsIn(name)
      .reverse()
      .flatMap(({ word, start, end }) => {
        const part = parts.get(word);
        return part ? [{ part, start, end }] : [];
      }),
  );
  // The digits of S21 are no number.
  const standsAlone = ({ start, end }: Mark): boolean =>
    !/(?<![s\d])\d+$/i.test(name.slice(0, start)) && !/^[_ -]?\d/.test(name.slice(end));
  // A lone "a" is often a label, so it yields to any other word.
  const [labels, others] = [true, false].map((isLabel) => known.filter(({ part }) => (part === 'gains') === isLabel));
  return [...others, ...stated, ...(others.length > 0 ? [] : weak.filter(standsAlone)), ...labels];
}

/** A name without one of its marks, and without the unit that follows that. */
function partedAt(name: string, mark: Mark): PartName {
  const unit = wordsIn(name).find(({ start }) => start >= mark.end && /^[_ -]?$/.test(name.slice(mark.end, start)));
  const end = unit && unit.word.length > 1 && isUnitWord(unit.word) ? unit.end : mark.end;
  const stem = name.slice(0, mark.start) + name.slice(end).replace(/^[_ -]+/, '');
  return { part: mark.part, words: name.slice(mark.start, end), stem: stem.replace(/^[_.]+|[_. -]+$/g, '') };
}

/** Further ways to read the name of a file or a folder. They count only where a companion bears them out. */
function looseReadings(name: string, marks: Mark[]): PartName[] {
  const widened = marks.flatMap((mark) => {
    const start = QUALIFIER.exec(name.slice(0, mark.start))?.index;
    return start === undefined ? [] : { ...mark, start };
  });
  const levels = wordsIn(name).filter(({ word }) => LEVEL_WORDS.has(word));
  return [...widened, ...levels.map((word): Mark => ({ ...word, part: 'level' }))].map((mark) => partedAt(name, mark));
}

/** Reads a name such as H_re, phase_deg or run_tau. The last word that marks a part counts. */
export function partIn(name: string): PartName {
  const mark = marksIn(name, {}).at(0);
  return mark ? partedAt(name, mark) : { words: '', stem: name };
}

/**
 * The ways to read a path, as phase2_a.npy has two. Under the right one, the files of one whole have one stem:
 * run_a_real.npy and run_tau.npy have run.npy.
 */
export function partsOfFile(path: string, own: OwnWords = {}): PartName[] {
  const [, name, extension] = /^(.+)(\.[^./]*)$/s.exec(path) ?? ['', path, ''];
  const marks = marksIn(name, own);
  const readings = marks.map((mark) => {
    const found = partedAt(name, mark);
    const isHalf = mark.part === 'real' || mark.part === 'imaginary';
    const inner = isHalf ? marksIn(found.stem, own).find(({ part }) => part === 'gains') : undefined;
    return inner ? { ...found, stem: partedAt(found.stem, inner).stem } : found;
  });
  return [...(readings.length > 0 ? readings : [{ words: '', stem: name }]), ...looseReadings(name, marks)].map(
    (reading) => ({
      ...reading,
      stem: (reading.stem.replace(/[_ .-]+/g, '_').replace(/^_|_$/g, '') + extension).toLowerCase(),
    }),
  );
}

/** Whether a file of the second part is read along with one of the first. */
function follows(second: PartName, first: PartName): boolean {
  if (second.part === 'delay')
    return first.part !== undefined && first.part !== 'delay' && /\.(mat|np[yz]|h5|hdf5)$/.test(second.stem);
  // Magnitudes often go without a word, beside a file that says "phase".
  if (first.part === undefined) return second.part === 'phase' && PART_OF.has(wordsIn(second.words)[0].word);
  return second.part !== undefined && SECOND_OF[first.part] === second.part;
}

const MAY_FOLLOW = new RegExp(
  `${PART_WORDS.imaginary} ${PART_WORDS.phase} ${PART_WORDS.delay} ${WEAK_PART_WORDS.phase}`.replaceAll(' ', '|'),
  'i',
);

/** The files that are no positions of their own, since they are read along with another of the list. */
export function followersAmong(paths: readonly string[]): Set<string> {
  // A Touchstone or CITI file is always whole.
  const candidates = paths.filter((path) => !/\.([syzhg](\d+|n)p|ts|citi?|cti|p2m|str|jsonl?)$/i.test(path));
  if (!candidates.some((path) => MAY_FOLLOW.test(path))) return new Set();
  const readings = candidates.map((path) => partsOfFile(path));
  const byStem = new Map<string, PartName[]>();
  for (const part of readings.flat()) byStem.set(part.stem, [...(byStem.get(part.stem) ?? []), part]);
  const isFollower = (own: PartName[]): boolean =>
    own.some((second) => byStem.get(second.stem)?.some((first) => !own.includes(first) && follows(second, first)));
  return new Set(candidates.filter((_, n) => isFollower(readings[n])));
}

/** This file, and then the files beside it that hold other parts of its data. */
export async function wholeOf(file: DataFile, own: OwnWords = {}): Promise<[Companion, ...Companion[]]> {
  const digitsOf = (name: string): string => name.replace(/\D/g, '');
  const [digits, hasOwnWords] = [digitsOf(file.name), Object.values(own).some(Boolean)];
  const others = (await file.list('.'))
    // Comparing the digits first spares a folder of thousands of files from being parsed for each of them.
    .filter((name) => name !== file.name && (hasOwnWords || digitsOf(name) === digits))
    .flatMap((name) => partsOfFile(name, own).map((reading) => ({ ...reading, name })));
  const matching = ({ stem, part }: PartName): typeof others =>
    others.filter((other) => other.stem === stem && other.part !== part);
  const readings = partsOfFile(file.name, own);
  const self = readings.find((reading) => matching(reading).length > 0) ?? readings[0];
  const whole: [Companion, ...Companion[]] = [{ ...self, name: file.name, bytes: file.bytes }];
  for (const other of matching(self)) {
    const bytes = await file.sibling(other.name);
    if (bytes) whole.push({ ...other, bytes });
  }
  return whole;
}

/** The two files of a sweep, first part first: p1_mag.csv and p1_phase.csv, or mag/p1.csv and phase/p1.csv. */
export async function pairOfFiles(file: DataFile): Promise<[Companion, Companion] | undefined> {
  const [self, ...companions] = await wholeOf(file);
  const pairAmong = (own: Companion | undefined, others: Companion[]): [Companion, Companion] | undefined => {
    const pairs = others.flatMap((other): [Companion, Companion][] =>
      own
        ? [
            [own, other],
            [other, own],
          ]
        : [],
    );
    return pairs.find(([first, second]) => second.part !== 'delay' && follows(second, first));
  };
  const beside = pairAmong(self, companions);
  if (beside) return beside;
  const cousins: Companion[] = [];
  for (const folder of await file.list('..')) {
    const part = looseReadings(folder, marksIn(folder, {})).find(({ stem }) => stem === '') ?? partIn(folder);
    const bytes = part.part && (await file.sibling(`../${folder}/${file.name}`));
    if (bytes) cousins.push({ ...part, name: `../${folder}/${file.name}`, bytes });
  }
  // A reader is not told its own folder.
  const own = cousins.find(({ bytes }) => Buffer.compare(bytes, file.bytes) === 0);
  return pairAmong(
    own,
    cousins.filter(({ stem }) => stem === own?.stem),
  );
}

/** Says in which companion a fault lies. */
export function inCompanion(name: string, error: unknown): unknown {
  return error instanceof DataError ? new DataError(`in ${name}: ${error.message}`, undefined, error) : error;
}
