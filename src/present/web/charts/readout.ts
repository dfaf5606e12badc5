// What a figure shows under the pointer.
import { bisectCenter, least } from 'd3-array';
import { PICTURE_STEPS, type Axis, type Figure, type Picture, type Series } from '../../../results/figure.js';
import { DOUBT_MARK } from '../../../results/findings.js';
import { significant } from '../../../results/format.js';
import type { Point } from '../../layout/drawing.js';
import { pointIn, type Frame } from '../../layout/frame.js';
import { distanceToSegment, isPlaced } from '../../layout/geometry.js';
import { isLine } from '../../layout/pens.js';
import { valueAt } from '../../layout/scale.js';
import { html } from '../dom.js';

/** How near to a point the pointer must be, in the layout's points. Over a picture, it more likely means that. */
const [REACH, REACH_OVER_PICTURE] = [20, 5];

interface Hit {
  series: Series;
  index: number;
}

function reading(value: number, { unit }: Pick<Axis, 'unit'>, digits = 4, mark = ''): string {
  return `${significant(value, digits)}${mark}${unit ? ` ${unit}` : ''}`;
}

function hitsAt({ series: all, view, picture }: Figure, frame: Frame, [across, up]: Point): Hit[] {
  const shown = all.filter(({ isFaint, shape }) => !isFaint && shape !== 'bars');
  const [x, y] = [valueAt(across, frame.x), valueAt(up, frame.y)];
  if (view) {
    const hits = shown.map((series) => ({ series, index: bisectCenter(series.x, x) }));
    return hits.filter(({ series, index }) => !Number.isNaN(series.y[index] ?? NaN));
  }
  const [left, top] = pointIn(frame, x, y);
  const distanceOf = ({ series, index }: Hit): number => {
    const [at, next] = [index, index + 1].map((i) => pointIn(frame, series.x[i], series.y[i]));
    // A named stroke, such as a wall, is found all along it.
    const isStroke = isLine(series) && series.labels && isPlaced(next);
    return distanceToSegment([left, top], at, isStroke ? next : at);
  };
  const nearestOf = (some: Series[]): Hit | undefined => {
    const hit = least(
      some.flatMap((series) => Array.from(series.x, (_, index) => ({ series, index }))),
      distanceOf,
    );
    return hit && distanceOf(hit) < (picture ? REACH_OVER_PICTURE : REACH) ? hit : undefined;
  };
  const hit = nearestOf(shown.filter((series) => !isLine(series))) ?? (picture ? undefined : nearestOf(shown));
  return hit ? [hit] : [];
}

function pictureReading(picture: Picture, x: number, y: number): string | undefined {
  const { levels, columns, range, names, label } = picture;
  const cellOf = (value: number, [from, to]: number[], cells: number): number =>
    value >= from && value < to ? Math.floor((cells * (value - from)) / (to - from)) : NaN;
  const level = levels[cellOf(y, picture.y, levels.length / columns) * columns + cellOf(x, picture.x, columns)];
  if (!level) return undefined;
  if (names) return `${label}: ${names[level - 1]}`;
  // The colours end where the scale does.
  const bound = level === 1 ? '≤ ' : level === PICTURE_STEPS ? '≥ ' : '';
  return `${label}: ${bound}${reading(range[0] + ((range[1] - range[0]) * (level - 1)) / (PICTURE_STEPS - 1), picture, 3)}`;
}

/** The lines of the tooltip at a place, in parts of the plot across and up. None, where there is nothing. */
export function readoutAt(figure: Figure, frame: Frame, place: Point): HTMLElement[] {
  if (!place.every((part) => part >= 0 && part <= 1)) return [];
  const { x, y, picture } = figure;
  const hits = hitsAt(figure, frame, place);
  const under = [valueAt(place[0], frame.x), valueAt(place[1], frame.y)] as const;
  const value = picture && pictureReading(picture, ...under);
  const pictured = value ? [html('div', {}, value)] : [];
  const placeOf = (along: number, up: number): string => `${reading(along, x, 3)}, ${reading(up, y, 3)}`;
  if (hits.length === 0) return value ? [html('b', {}, placeOf(...under)), ...pictured] : [];
  const [{ series: first, index: at }] = hits;
  const isPlan = x.unit === 'm' && y.unit === 'm';
  if (isPlan) {
    const where = isLine(first) ? placeOf(...under) : placeOf(first.x[at], first.y[at]);
    return [html('b', {}, first.labels?.[at] || first.name), html('div', {}, where), ...pictured];
  }
  const heading = [first.labels?.[at], !x.names && reading(first.x[at], x)].filter(Boolean).join(', ');
  const lines = hits.map(({ series: { name, colour, y: values, doubted }, index }) => {
    const value = reading(values[index], y, 4, doubted?.[index] ? DOUBT_MARK : '');
    return html('div', {}, html('span', { style: `color: var(--${colour})` }, '● '), `${name}: ${value}`);
  });
  return [html('b', {}, heading), ...lines, ...pictured];
}
