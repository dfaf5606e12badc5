import { groupBy } from './group-by.js';

export { someOf } from '../input/some-of.js';

/** The form in which names are compared: `P07` is `p7`. */
function canonicalName(name: string): string {
  return name
    .normalize('NFC')
    .toLowerCase()
    .replace(/\d+/g, (digits) => digits.replace(/^0+(?=\d)/, ''));
}

function sortKey(name: string): string {
  return canonicalName(name).replace(/\d+/g, (digits) => digits.padStart(24, '0'));
}

/** Sorts with tx2 before tx10. It uses no locale, so that every machine agrees on the order. */
export function sortNaturally<Item>(items: readonly Item[], nameOf: (item: Item) => string): Item[] {
  return items
    .map((item) => ({ item, key: `${sortKey(nameOf(item))}\0${nameOf(item)}` }))
    .sort((a, b) => (a.key < b.key ? -1 : Number(a.key > b.key)))
    .map(({ item }) => item);
}

/** Looks items up by name: those spelt alike if there are any, otherwise those with the same canonical name. */
export function byName<Item extends { name: string }>(items: readonly Item[]): (name: string) => Item[] {
  const groups = groupBy(items, (item) => canonicalName(item.name));
  return (name) => {
    const alike = groups.get(canonicalName(name)) ?? [];
    const exact = alike.filter((item) => item.name === name);
    return exact.length > 0 ? exact : alike;
  };
}

/** The last number in each name, if all have one and no two the same. */
export function endingNumbers(names: readonly string[]): number[] | undefined {
  const numbers = names.map((name) => Number(/(\d+)\D*$/.exec(name)?.[1]));
  return numbers.every(Number.isInteger) && new Set(numbers).size === names.length ? numbers : undefined;
}
