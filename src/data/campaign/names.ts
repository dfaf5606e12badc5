import { group as groupBy } from 'd3-array';
import { foldNumberedName } from '../../input/fold-name.js';
import { isMarkedName, markedName } from '../../results/file-name.js';

const MOST_REMEMBERED = 50_000;

/** Every transmitter has much the same names, and watching sorts and pairs them again for each new file. */
function remembering(convert: (name: string) => string): (name: string) => string {
  const known = new Map<string, string>();
  return (name) => {
    let converted = known.get(name);
    if (converted === undefined) {
      if (known.size >= MOST_REMEMBERED) known.clear();
      known.set(name, (converted = convert(name)));
    }
    return converted;
  };
}

const canonicalName = remembering(foldNumberedName);

const sortKey = remembering((name) => canonicalName(name).replace(/\d+/g, (digits) => digits.padStart(24, '0')));

function compare(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}

/** Sorts with tx2 before tx10, by name and then by `tieOf`. It uses no locale, so that every machine agrees on the order. */
export function sortNaturally<Item>(
  items: readonly Item[],
  nameOf: (item: Item) => string,
  tieOf: (item: Item) => string = () => '',
): Item[] {
  return items
    .map((item) => ({ item, key: sortKey(nameOf(item)) }))
    .sort(
      (a, b) =>
        compare(a.key, b.key) ||
        compare(sortKey(tieOf(a.item)), sortKey(tieOf(b.item))) ||
        compare(nameOf(a.item), nameOf(b.item)) ||
        compare(tieOf(a.item), tieOf(b.item)),
    )
    .map(({ item }) => item);
}

/**
 * Looks items up by name: those spelt alike if there are any, otherwise those with the same canonical name. A name that
 * could be no file's, and was written with a mark, also finds that file, and is found by it.
 */
export function byName<Item extends { name: string }>(items: readonly Item[]): (name: string) => Item[] {
  const groups = groupBy(items, (item) => canonicalName(item.name));
  const withMarks = groupBy(
    items.filter(({ name }) => isMarkedName(name)),
    ({ name }) => name,
  );
  let byMark: Map<string, Item[]> | undefined;
  return (name) => {
    const alike = groups.get(canonicalName(name)) ?? [];
    if (alike.length === 1 && withMarks.size === 0) return alike;
    const exact = alike.filter((item) => item.name === name);
    if (exact.length > 0) return exact;
    if (isMarkedName(name)) return (byMark ??= groupBy(items, (item) => markedName(item.name))).get(name) ?? alike;
    return (withMarks.size > 0 ? withMarks.get(markedName(name)) : undefined) ?? alike;
  };
}

/** The last number in each name, if all have one and no two the same. */
export function endingNumbers(names: readonly string[]): number[] | undefined {
  const numbers = new Set<number>();
  for (const name of names) {
    const number = Number(/(\d+)\D*$/.exec(name)?.[1]);
    if (!Number.isInteger(number) || numbers.has(number)) return undefined;
    numbers.add(number);
  }
  return [...numbers];
}
