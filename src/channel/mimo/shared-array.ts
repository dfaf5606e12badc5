// Which transmitters were measured on one array, on the same tones.
import { greatest } from 'd3-array';
import { centreHzOf, describeTones, sameTones, type Tones } from '../../dsp/tones.js';
import { LIGHT_M_PER_NS } from '../../dsp/units.js';
import { distance, type Vector } from '../../dsp/vector.js';
import { foldNumberedName } from '../../input/fold-name.js';
import { someOf } from '../../input/some-of.js';

/** Positions of one name are one antenna within so many wavelengths, over which a field keeps a correlation of 0.94. */
const SAME_PLACE = 0.1;
/** A transmitter with fewer of the array's antennas is left out. Otherwise the antennas that it lacks are. */
const LEAST_SHARE = 0.75;

export interface MeasuredOn {
  name: string;
  tones: Tones;
  positions: { name: string; at?: Vector }[];
}

export interface SharedArray {
  /** Each with the indices of its own positions that are the array's antennas, in one order. */
  users: { name: string; antennas: number[] }[];
  /** The transmitters that are left out or that lack antennas, and how they differ. */
  differing: { name: string; how: string }[];
}

/** Numbers each transmitter's positions so that the same antenna has the same number: by place, or else by name. */
function antennaNumbers(all: readonly MeasuredOn[]): number[][] {
  const [byPlace, byName] = [new Map<string, number>(), new Map<string, { number: number; at?: Vector }>()];
  let count = 0;
  return all.map(({ tones, positions }) => {
    const withinM = (SAME_PLACE * 1e9 * LIGHT_M_PER_NS) / centreHzOf(tones);
    const taken = new Set<number | undefined>();
    return positions.map(({ name, at }) => {
      const key = foldNumberedName(name);
      const namesake = byName.get(key);
      const isNear = !at || !namesake?.at || distance(at, namesake.at) <= withinM;
      const known = [at && byPlace.get(at.join()), isNear ? namesake?.number : undefined];
      const number = known.find((each) => each !== undefined && !taken.has(each)) ?? count++;
      taken.add(number);
      if (at && !byPlace.has(at.join())) byPlace.set(at.join(), number);
      if (!namesake) byName.set(key, { number, at });
      return number;
    });
  });
}

/** The array on which most transmitters were measured, and of those the largest. */
export function sharedArray(given: readonly MeasuredOn[]): SharedArray {
  const numbers = antennaNumbers(given);
  const all = given.map((each, t) => ({ ...each, indices: new Map(numbers[t].map((number, p) => [number, p])) }));
  type Candidate = (typeof all)[0];
  const lackedBy = (user: Candidate, array: Candidate): number[] =>
    [...array.indices].flatMap(([number, p]) => (user.indices.has(number) ? [] : p));
  const usersOf = (array: Candidate): Candidate[] =>
    all.filter(
      (user) =>
        sameTones(user.tones, array.tones) && lackedBy(user, array).length <= (1 - LEAST_SHARE) * array.indices.size,
    );
  const distinct = new Map(all.map((each, t) => [JSON.stringify([each.tones, numbers[t]]), each] as const).reverse());
  const arrays = all.filter((each) => [...distinct.values()].includes(each));
  const array = greatest(arrays, (each) => usersOf(each).length - 1 / (1 + each.indices.size)) ?? all[0];
  const users = usersOf(array);
  const antennas = [...array.indices.keys()].filter((number) => users.every(({ indices }) => indices.has(number)));
  const differenceOf = (user: Candidate): string | undefined => {
    if (!sameTones(user.tones, array.tones))
      return `${describeTones(user.tones)}, where ${array.name} has ${describeTones(array.tones)}`;
    const lacked = lackedBy(user, array).map((p) => array.positions[p].name);
    if (!users.includes(user)) return `other positions than ${array.name}`;
    return lacked.length > 0 ? `no sweep at ${someOf(lacked)}` : undefined;
  };
  return {
    users: users.map(({ name, indices }) => ({ name, antennas: antennas.map((number) => indices.get(number) ?? 0) })),
    differing: all.flatMap((user) => {
      const how = differenceOf(user);
      return how ? { name: user.name, how } : [];
    }),
  };
}
