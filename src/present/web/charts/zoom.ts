// Which part of a figure is in view, and how keys, the wheel and fingers change it.
import { clamp } from '../../../dsp/clamp.js';
import type { Range } from '../../../results/figure.js';
import type { Point } from '../../layout/drawing.js';
import type { Scale } from '../../layout/scale.js';

const MOST_ZOOM = 20_000;
const PIXELS_TO_DOUBLE = 300;

/** The span is multiplied by `factor`, about a place in the plot, and shifted. Both are in parts of the plot, across and up. */
export interface Move {
  factor: number;
  about?: Point;
  shift?: Point;
}

export const MOVE_OF_KEY: Record<string, Move | undefined> = {
  '+': { factor: 0.5 },
  '=': { factor: 0.5 },
  '-': { factor: 2 },
  ArrowLeft: { factor: 1, shift: [-0.25, 0] },
  ArrowRight: { factor: 1, shift: [0.25, 0] },
  ArrowDown: { factor: 1, shift: [0, -0.25] },
  ArrowUp: { factor: 1, shift: [0, 0.25] },
};

/** The range of an axis, 0 across or 1 up, after a move. It stays within `limits`. */
export function rangeAfter({ range, isLog }: Scale, limits: Range, move: Move, axis: 0 | 1): Range {
  const [[from, to], [least, most]] = [range, limits].map((ends) => (isLog ? ends.map(Math.log) : ends));
  const [about, shift] = [move.about?.[axis] ?? 0.5, move.shift?.[axis] ?? 0];
  const span = clamp((to - from) * move.factor, (most - least) / MOST_ZOOM, most - least);
  if (span >= most - least) return limits;
  const start = clamp(from + about * (to - from - span) + shift * span, least, most - span);
  return isLog ? [Math.exp(start), Math.exp(start + span)] : [start, start + span];
}

/** Dragging pans. Two fingers zoom, and so does the wheel with Ctrl: without, it scrolls the page. */
export function onGestures(
  element: HTMLElement,
  placeOf: (event: MouseEvent) => Point,
  onMove: (move: Move) => boolean,
): void {
  const held = new Map<number, PointerEvent>();
  const apart = (a: PointerEvent, b: PointerEvent): number =>
    Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY) || 1;
  element.addEventListener('pointerdown', (event) => {
    if (event.button !== 0) return;
    held.set(event.pointerId, event);
    element.setPointerCapture(event.pointerId);
  });
  element.addEventListener('lostpointercapture', ({ pointerId }) => held.delete(pointerId));
  element.addEventListener('pointermove', (event) => {
    const before = held.get(event.pointerId);
    if (!before) return;
    held.set(event.pointerId, event);
    const other = [...held.values()].find((each) => each !== event);
    const [[fromX, fromY], [x, y]] = [placeOf(before), placeOf(event)];
    if (other) onMove({ factor: apart(before, other) / apart(event, other), about: placeOf(other) });
    else onMove({ factor: 1, shift: [fromX - x, fromY - y] });
  });
  const onWheel = (event: WheelEvent): void => {
    if (!event.ctrlKey && !event.metaKey) return;
    if (onMove({ factor: 2 ** (event.deltaY / PIXELS_TO_DOUBLE), about: placeOf(event) })) event.preventDefault();
  };
  element.addEventListener('wheel', onWheel, { passive: false });
}
