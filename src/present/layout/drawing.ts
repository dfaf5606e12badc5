// A figure laid out on paper or on a screen. Lengths are in points of 1/72 inch, from the top left. Nothing is transparent, since
// some publishers refuse that.
import type { Palette } from '../display/palette.js';
import type { Lettering } from './lettering.js';

export const POINTS_PER_MM = 72 / 25.4;
/** Of all text. Journals ask for 8 pt, and this leaves room for a column that is 5 % narrower than the figure. */
export const FONT_SIZE = 8.5;
export const LINE_HEIGHT = 1.25 * FONT_SIZE;
/** From the middle of a digit down to its baseline. */
export const HALF_DIGIT = 0.35 * FONT_SIZE;

/** The margin round everything. */
export const EDGE = 2;

/** What a figure is laid out on. */
export interface Sheet {
  width: number;
  lettering: Lettering;
  colours: Palette;
  isScreen?: boolean;
  /** In place of the one that suits the figure. */
  plotHeight?: number;
}

export type Point = [x: number, y: number];

export interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

export interface Paint {
  fill?: string;
  stroke?: string;
  width?: number;
  /** The lengths of dashes and gaps in turn. */
  dash?: number[];
}

export interface Text {
  kind: 'text';
  text: string;
  /** On the baseline. */
  at: Point;
  anchor: 'start' | 'middle' | 'end';
  /** It reads from the bottom up. */
  isUpright?: boolean;
}

export interface Pixels {
  columns: number;
  rows: number;
  /** From the top row. Where there is no value they are white, and clear. */
  rgba: Uint8ClampedArray<ArrayBuffer>;
}

export type Mark =
  | Text
  | ({ kind: 'lines'; lines: Point[][]; isClosed?: boolean } & Paint)
  | ({ kind: 'circle'; at: Point; radius: number } & Paint)
  | { kind: 'image'; box: Box; pixels: Pixels; isCrisp?: boolean }
  | { kind: 'clip'; box: Box; marks: Mark[] };

export interface Drawing {
  width: number;
  height: number;
  /** The colour of all text. */
  ink: string;
  /** From the back to the front. */
  marks: Mark[];
}

export function rectangle({ left, top, width, height }: Box, paint: Paint): Mark {
  const corners: Point[] = [
    [left, top],
    [left + width, top],
    [left + width, top + height],
    [left, top + height],
  ];
  return { kind: 'lines', lines: [corners], isClosed: true, ...paint };
}

export function segment(from: Point, to: Point): Point[] {
  return [from, to];
}
