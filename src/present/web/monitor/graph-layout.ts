import type { StageView } from '../../../run/monitor/frames.js';

export const GAP_X = 18;
const GAP_Y = 10;
const FULL = { width: 124, height: 86 };
const COMPACT = { width: 82, height: 54 };

export interface Box {
  stage: StageView;
  inputs: Box[];
  /** True if positions flow in or out, so that it has a queue worth showing. */
  streams: boolean;
  column: number;
  left: number;
  middle: number;
  width: number;
  height: number;
}

/** Stacks a column's boxes as near as they can be to the middle of their inputs. */
function stack(boxes: Box[]): void {
  for (const box of boxes) {
    const levels = box.inputs.map(({ middle }) => middle);
    box.middle = levels.length > 0 ? (Math.min(...levels) + Math.max(...levels)) / 2 : 0;
  }
  boxes.sort((a, b) => a.middle - b.middle);
  let [free, pushed] = [-Infinity, 0];
  for (const box of boxes) {
    const push = Math.max(0, free + box.height / 2 - box.middle);
    [box.middle, pushed] = [box.middle + push, pushed + push];
    free = box.middle + box.height / 2 + GAP_Y;
  }
  const lift = Math.min(pushed / boxes.length, boxes[0].middle - boxes[0].height / 2);
  for (const box of boxes) box.middle -= lift;
}

/** The level nearest to its start at which an edge passes clear of the columns that it skips. */
export function laneOf(from: Box, to: Box, boxes: Box[]): number {
  const between = boxes.filter(({ column }) => column > from.column && column < to.column);
  const beside = between.flatMap(({ middle, height }) => [-1, 1].map((side) => middle + (side * (height + GAP_Y)) / 2));
  return [from.middle, ...beside]
    .filter((level) => between.every(({ middle, height }) => Math.abs(level - middle) > height / 2 + 2))
    .sort((a, b) => Math.abs(a - from.middle) - Math.abs(b - from.middle))[0];
}

/** Left to right, each stage one column after its last input, with the top of the drawing at zero. */
export function arrange(stages: StageView[]): Box[] {
  const boxes = new Map<string, Box>();
  const columns: Box[][] = [];
  for (const stage of stages) {
    const inputs = Object.values(stage.from).flatMap((id) => boxes.get(id) ?? []);
    const streams = [stage, ...inputs.map((input) => input.stage)].some(({ rate }) => rate === 'record');
    const column = Math.max(0, ...inputs.map((input) => input.column + 1));
    const box = { stage, inputs, streams, column, left: 0, middle: 0, ...(streams ? FULL : COMPACT) };
    boxes.set(stage.id, box);
    (columns[column] ??= []).push(box);
  }
  let left = 0;
  for (const column of columns) {
    stack(column);
    const width = Math.max(...column.map((box) => box.width));
    for (const box of column) Object.assign(box, { left, width });
    left += width + GAP_X;
  }
  return [...boxes.values()];
}
