// Which dimension of the arrays counts the paths, and which count the links.
import { median } from '../../dsp/statistics.js';
import { DataError } from '../../input/errors.js';
import { sizeOf, stridesOf } from '../arrays/stored-array.js';
import type { LoadedArray } from './array-names.js';

/** A dimension of the gains. The delays have a stride of 0 along one over which they are shared. */
export interface Axis {
  /** As in a link's name, or "path". */
  label: string;
  length: number;
  gainStride: number;
  delayStride: number;
}

/** What the values say of a path: nothing if it is padding. */
export type PathAt = (gainAt: number, delayAt: number) => { delay: number; strength: number } | undefined;

const SIONNA_LAYOUTS = [[], ['batch']].flatMap((batch) =>
  [[], ['step']].flatMap((step) => {
    const full = [...batch, 'rx', 'rxant', 'tx', 'txant', 'path'];
    return [[...batch, 'rx', 'tx', 'path'], full].map((delays) => ({ gains: [...full, ...step], delays }));
  }),
);
const LINES_SAMPLED = 256;

/** `places` has the dimension of the delays that goes with each of the gains, or -1. */
function axesOf(gains: LoadedArray, delays: LoadedArray, labels: string[], places: number[]): Axis[] {
  const [gainStrides, delayStrides] = [gains, delays].map((array) => stridesOf(array.shape, array.isColumnMajor));
  return labels.map((label, n) => ({
    label,
    length: gains.shape[n],
    gainStride: gainStrides[n],
    delayStride: delays.shape[places[n]] > 1 ? delayStrides[places[n]] : 0,
  }));
}

/** The shapes of Sionna 1.x and 0.19 name their dimensions. */
export function sionnaAxes(gains: LoadedArray, delays: LoadedArray): Axis[] | undefined {
  const layout = SIONNA_LAYOUTS.find(
    (each) =>
      each.gains.length === gains.shape.length &&
      each.delays.length === delays.shape.length &&
      each.delays.every((label, n) => delays.shape[n] === gains.shape[each.gains.indexOf(label)]),
  );
  return (
    layout &&
    axesOf(
      gains,
      delays,
      layout.gains,
      layout.gains.map((label) => layout.delays.indexOf(label)),
    )
  );
}

/** The ways in which the dimensions of the delays occur, in their order, among those of the gains. */
function alignments(gains: number[], delays: number[]): number[][] {
  if (gains.length === delays.length && delays.every((length, n) => length === 1 || length === gains[n])) {
    return [[...gains.keys()]];
  }
  const wanted = [...delays.keys()].filter((n) => delays[n] !== 1);
  const found = [false, true].flatMap((fromEnd) => {
    const [places, left] = [gains.map(() => -1), fromEnd ? wanted.toReversed() : [...wanted]];
    const order = [...gains.keys()];
    for (const n of fromEnd ? order.reverse() : order) if (gains[n] === delays[left[0]]) places[n] = left.shift() ?? -1;
    return left.length === 0 ? [places] : [];
  });
  return found[0]?.join() === found[1]?.join() ? found.slice(0, 1) : found;
}

/** The dimensions of any other arrays. The values settle along which the paths run, unless `stated` does. */
export function plainAxes(
  { gains, delays, stated }: { gains: LoadedArray; delays: LoadedArray; stated?: number },
  pathAt: PathAt,
  warnings: string[],
): Axis[] {
  const shapeOf = ({ name, shape }: LoadedArray): string => `${name} (${shape.join(' x ')})`;
  const ways = alignments(gains.shape, delays.shape);
  const places = ways.find((way) => stated !== undefined && way[stated - 1] >= 0) ?? ways.at(0);
  if (!places || gains.shape.length === 0) {
    throw new DataError(
      `the shapes of ${shapeOf(gains)} and ${shapeOf(delays)} do not belong together. Save a delay for each gain, or ` +
        'for each path that the links share.',
    );
  }
  const labels = gains.shape.map((_, n) => {
    if (n === 0) return 'rx';
    return places[n] < 0 && n === places.length - 1 ? 'step' : `axis${'abcdefgh'[n] ?? 'x'.repeat(n)}`;
  });
  const axes = axesOf(gains, delays, labels, places);
  const possible = [...axes.keys()].filter((n) => ways.some((way) => way[n] >= 0 && delays.shape[way[n]] !== 1));
  const cure = `Write which under rays: in campaign.yaml: ${possible.map((n) => `"axis: ${n + 1}" for ${axes[n].length} paths`).join(', ')}.`;
  const refusal = (cause: string): DataError =>
    new DataError(`${cause} ${cure}`, undefined, {
      kind: stated === undefined ? 'missing-key' : 'bad-value',
      key: 'rays.axis',
    });
  if (stated !== undefined && !possible.includes(stated - 1) && axes.at(stated - 1)?.length !== 1) {
    throw refusal(`the paths cannot run along axis ${stated} of ${shapeOf(gains)}.`);
  }

  // NumPy's habit is to put the paths last, where MATLAB has none.
  const last = places.findLastIndex((place) => place >= 0);
  const pathAxis = (): number => {
    if (stated !== undefined) return stated - 1;
    if (possible.length === 0) return axes.findLastIndex(({ length }) => length === 1);
    const isColumn = !gains.isColumnMajor && delays.shape.length === 2 && delays.shape[1] === 1 && last !== possible[0];
    if (possible.length === 1 && !isColumn) return possible[0];
    const votes = ways.length > 1 || isColumn || sizeOf(gains.shape) === 0 ? [] : votesOn(axes, possible, pathAt);
    const isSettled = votes.length > 0 && votes.every((vote) => vote === votes[0]);
    if (!isSettled && gains.isColumnMajor) {
      throw refusal(`the values of ${shapeOf(gains)} do not settle along which axis the paths run.`);
    }
    const chosen = isSettled ? votes[0] : last;
    if (!isSettled || (votes.length === 1 && chosen !== last)) {
      warnings.push(
        `the paths of ${shapeOf(gains)} were taken to run along axis ${chosen + 1}, which its values leave in doubt. ${cure}`,
      );
    }
    return chosen;
  };
  const path = pathAxis();
  if (path < 0)
    throw new DataError(`${shapeOf(delays)} holds one delay for all of ${shapeOf(gains)}. Save a delay for each path.`);
  axes[path].label = 'path';
  // A lone dimension after the paths counts the receivers.
  const links = axes.filter(({ label, length }) => label !== 'path' && length > 1);
  if (links.length === 1 && links[0].label !== 'step' && axes.indexOf(links[0]) > path) {
    for (const axis of axes) if (axis.label === 'rx') axis.label = 'axisa';
    links[0].label = 'rx';
  }
  return axes;
}

/** Where the values of a line start, and its index along each of `axes`. The last runs fastest. */
export function lineAt(axes: readonly Axis[], line: number): { gainAt: number; delayAt: number; indices: number[] } {
  const place = { gainAt: 0, delayAt: 0, indices: axes.map(() => 0) };
  for (let n = axes.length - 1, rest = line; n >= 0; rest = Math.floor(rest / axes[n--].length)) {
    place.indices[n] = rest % axes[n].length;
    place.gainAt += place.indices[n] * axes[n].gainStride;
    place.delayAt += place.indices[n] * axes[n].delayStride;
  }
  return place;
}

/** What the lines along one axis look like. */
function traitsAlong(axes: Axis[], along: Axis, pathAt: PathAt): { holes: number; isSorted: boolean; step: number } {
  const others = axes.filter((axis) => axis !== along);
  const count = sizeOf(others.map(({ length }) => length));
  let [holes, byDelay, byStrength] = [0, true, true];
  const steps: number[] = [];
  for (let line = 0; line < count; line += Math.ceil(count / LINES_SAMPLED)) {
    const { gainAt, delayAt } = lineAt(others, line);
    let [before, isAfterPadding]: [ReturnType<PathAt>, boolean] = [undefined, false];
    for (let n = 0; n < Math.min(along.length, LINES_SAMPLED); n++) {
      const path = pathAt(gainAt + n * along.gainStride, delayAt + n * along.delayStride);
      if (path && isAfterPadding) holes++;
      isAfterPadding = !path;
      if (path && before) {
        byDelay &&= path.delay >= before.delay;
        byStrength &&= path.strength <= before.strength;
        steps.push(Math.abs(path.delay - before.delay));
      }
      before = path ?? before;
    }
  }
  const step = steps.length > 0 ? median(steps) : 0;
  return { holes, isSorted: (byDelay || byStrength) && steps.length >= 4 && step > 0, step };
}

/**
 * The axis that each of three signs points to, where it points to one. Padding follows a link's paths; tracers sort
 * them by delay or by power; and the paths of one link lie further apart than one path does at neighbouring positions.
 */
function votesOn(axes: Axis[], possible: number[], pathAt: PathAt): number[] {
  const traits = possible.map((n) => traitsAlong(axes, axes[n], pathAt));
  const signs: ((own: (typeof traits)[number]) => boolean)[] = [
    ({ holes }) => holes === 0,
    ({ isSorted }) => isSorted,
    (own) => traits.every((other) => other === own || own.step > 3 * other.step),
  ];
  return signs
    .map((sign) => possible.filter((_, n) => sign(traits[n])))
    .flatMap((found) => (found.length === 1 ? found : []));
}
