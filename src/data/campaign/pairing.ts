import type { Site } from '../coordinate-table.js';
import { someOf } from '../../input/some-of.js';
import type { NamedFile } from './listing.js';
import { byName, endingNumbers } from './names.js';

/** One of the sweeps or links that a file holds. */
export interface Slot extends NamedFile {
  /** Which of them, from 0, and how many the file should hold. */
  at: number;
  of: number;
  /** What a file of many links calls this one. */
  link?: string;
}

export interface Position {
  index: number;
  name: string;
  sweep?: Slot;
  rays?: Slot;
  /** Why a campaign with rays has none for this sweep. */
  unpaired?: string;
  /** Where it is, if the campaign gives its coordinates. */
  site?: Site;
  /** Where its files go, if its name or its transmitter's differs from another's only in case. */
  path?: string;
}

type Partner = Pick<Position, 'rays' | 'unpaired'>;

export interface Pairing {
  partners: Partner[];
  warnings: string[];
}

/** Pairs files of the same name; the links of a ray file go with the sweeps of a matrix, in order. */
export function pairByName(sweeps: Slot[], rayFiles: NamedFile[], pattern: string): Pairing {
  const raysOf = byName(rayFiles);
  const candidates = sweeps.map(({ name }) => raysOf(name));
  // The files of the sweeps that name each ray file. The sweeps of one file come in a row.
  const claims = new Map<NamedFile, string[]>();
  sweeps.forEach(({ file }, index) =>
    candidates[index].forEach((rays) => {
      const files = claims.get(rays);
      if (!files) claims.set(rays, [file]);
      else if (files.at(-1) !== file) files.push(file);
    }),
  );
  const partners = sweeps.map(({ name, at, of }, index): Partner => {
    const found = candidates[index];
    if (found.length === 0) {
      return {
        unpaired: `it has no ray file: nothing matches "${pattern}" for position ${name}. Trace it, or remove the sweep.`,
      };
    }
    const rivals = found.length > 1 ? found.map(({ file }) => file) : (claims.get(found[0]) ?? []);
    if (rivals.length > 1) return { unpaired: `${rivals.join(' and ')} name the same position. Keep one of them.` };
    return { rays: { name: found[0].name, file: found[0].file, at, of } };
  });
  const unused = rayFiles.filter((file) => !claims.has(file)).map(({ name }) => name);
  return { partners, warnings: unused.length > 0 ? [`there are rays but no sweep for ${someOf(unused)}.`] : [] };
}

/** From 0: the number that ends each slot's name, or its place in the one file that holds them all. */
function numbersOf(slots: Slot[]): number[] | undefined {
  const numbers = endingNumbers(slots.map(({ name, link }) => link ?? name));
  const isOneFile = slots.every(({ file, of }) => of > 1 && file === slots[0].file);
  // A tracer that skips a receiver leaves a gap in its links' numbers; without one, they may start anywhere.
  const hasGap = numbers && numbers[numbers.length - 1] - numbers[0] >= numbers.length;
  if (isOneFile && !hasGap) return slots.map(({ at }) => at);
  return numbers?.includes(0) ? numbers : numbers?.map((number) => number - 1);
}

/** Pairs sweeps with links in order. With some missing, only their numbers can say which goes with which. */
export function pairInOrder(sweeps: Slot[], links: Slot[]): Pairing {
  if (sweeps.length === links.length) return { partners: links.map((rays) => ({ rays })), warnings: [] };
  const counts = `there are ${sweeps.length} sweeps but ${links.length} traced links`;
  const [sweepNumbers, linkNumbers] = [numbersOf(sweeps), numbersOf(links)];
  const most = Math.max(sweeps.length, links.length);
  const isOneFile = (slots: Slot[]): boolean => slots.every(({ file }) => file === slots[0].file);
  const isUnnumbered = isOneFile(links) && (sweeps[0].of > 1 || links.length === 1);
  if (!sweepNumbers || !linkNumbers || isUnnumbered || [...sweepNumbers, ...linkNumbers].some((n) => n >= most)) {
    const unpaired = `it has no rays: ${counts}, so their order cannot pair them. Give one link for each sweep.`;
    return { partners: sweeps.map(() => ({ unpaired })), warnings: [] };
  }
  const numbered = new Map(linkNumbers.map((number, i) => [number, links[i]]));
  const partners = sweepNumbers.map((number): Partner => {
    const rays = numbered.get(number);
    return rays ? { rays } : { unpaired: `it has no rays: ${counts}. Trace it, or remove the sweep.` };
  });
  return { partners, warnings: [`${counts}; they were paired by the numbers in their names.`] };
}
