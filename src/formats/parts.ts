// Complex values are often saved as two real parts, and rays as three: in arrays or in files whose names differ in a word.
import { DataError } from '../input/errors.js';
import type { DataFile } from './data-file.js';
import { isUnitWord } from './text/column-names.js';
import { byWord, PART_WORDS, WEAK_PART_WORDS, wordsIn } from './vocabulary.js';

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
export const SECOND_OF: Partial<Record<Part, Part>> = { real: 'imaginary', level: 'phase' };

/** Reads a name such as H_re, phase_deg or run_tau. The last word that marks a part counts. */
export function partIn(name: string, own: OwnWords = {}): PartName {
  const words = wordsIn(name);
  const stated = (Object.keys(own) as Part[]).flatMap((part) => {
    const word = own[part]?.toLowerCase() ?? '';
    const start = name.toLowerCase().lastIndexOf(word);
    const isWhole = !/\p{L}/u.test((name[start - 1] ?? '') + (name[start + word.length] ?? ''));
    return word && start >= 0 && isWhole ? [{ part, start, end: start + word.length }] : [];
  });
  const known = words.map((word) => ({ ...word, part: PART_OF.get(word.word) })).filter(({ part }) => part);
  const weak = words
    .map((word) => ({ ...word, part: WEAK_PART_OF.get(word.word) }))
    .filter(
      ({ part, start, end }) =>
        part && !/(?<![s\d])\d+$/i.test(name.slice(0, start)) && !/^[_ -]?\d/.test(name.slice(end)),
    );
  // A lone "a" is often a label, so it yields to any other word.
  const found =
    known.findLast(({ part }) => part !== 'gains' && !stated.some((other) => other.part === 'delay')) ??
    stated.at(0) ??
    weak.at(-1) ??
    known.at(-1);
  if (!found) return { words: '', stem: name };
  const unit = words.find(
    ({ word, start }) =>
      start >= found.end && /^[_ -]?$/.test(name.slice(found.end, start)) && isUnitWord(word) && word.length > 1,
  );
  const end = unit?.end ?? found.end;
  const stem = (
    name.slice(0, found.start).replace(/[_ -]+$/, end < name.length ? '$&' : '') +
    name.slice(end).replace(/^[_ -]+/, '')
  ).replace(/^[_.]+|[_.]+$/g, '');
  return { part: found.part, words: name.slice(found.start, end), stem };
}

/** As `partIn`, for a path. Files of one whole have one stem: run_a_real.npy and run_tau.npy have run.npy. */
export function partOfFile(path: string, own: OwnWords = {}): PartName {
  const dot = path.lastIndexOf('.');
  const [name, extension] = dot > 0 ? [path.slice(0, dot), path.slice(dot)] : [path, ''];
  const found = partIn(name, own);
  const inner = found.part === 'real' || found.part === 'imaginary' ? partIn(found.stem, own) : undefined;
  const stem = inner?.part === 'gains' ? inner.stem : found.stem;
  return { ...found, stem: (stem.replace(/[_ .-]+/g, '_').replace(/^_|_$/g, '') + extension).toLowerCase() };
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
  const parts = candidates.map((path) => partOfFile(path));
  const byStem = new Map<string, PartName[]>();
  for (const part of parts) byStem.set(part.stem, [...(byStem.get(part.stem) ?? []), part]);
  return new Set(candidates.filter((_, n) => byStem.get(parts[n].stem)?.some((first) => follows(parts[n], first))));
}

/** The files beside this one that hold other parts of its data. */
export async function companionsOf(file: DataFile, own: OwnWords = {}): Promise<Companion[]> {
  const self = partOfFile(file.name, own);
  const digitsOf = (name: string): string => name.replace(/\D/g, '');
  const digits = digitsOf(file.name);
  const companions: Companion[] = [];
  for (const name of await file.list('.')) {
    // Comparing the digits first spares a folder of thousands of files from being parsed for each of them.
    const other = digitsOf(name) === digits || Object.values(own).some(Boolean) ? partOfFile(name, own) : undefined;
    if (other?.stem !== self.stem || other.part === self.part) continue;
    const bytes = await file.sibling(name);
    if (bytes) companions.push({ ...other, name, bytes });
  }
  return companions;
}

/** The two files of a sweep, first part first: p1_mag.csv and p1_phase.csv, or mag/p1.csv and phase/p1.csv. */
export async function pairOfFiles(file: DataFile): Promise<[Companion, Companion] | undefined> {
  const self = { ...partOfFile(file.name), name: file.name, bytes: file.bytes };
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
  const beside = pairAmong(self, await companionsOf(file));
  if (beside) return beside;
  const cousins: Companion[] = [];
  for (const folder of await file.list('..')) {
    const part = partIn(folder);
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
