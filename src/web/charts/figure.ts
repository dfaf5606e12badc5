import type { Palette } from '../theme.js';

export type Range = [from: number, to: number];
export type Numbers = readonly number[] | Float64Array;

export interface Look {
  colour: keyof Palette;
  /** A line unless told. Bars come as pairs of points with NaN between them. */
  shape?: 'points' | 'bars';
  dash?: 'dashed' | 'dotted';
  width?: number;
  /** One of a crowd: drawn thin and behind the rest, and left out of the tooltip. */
  isFaint?: boolean;
}

/** Series of one name share an entry in the legend. */
export interface Series extends Look {
  name: string;
  x: Numbers;
  y: Numbers;
  /** Names each point in the tooltip. */
  labels?: string[];
  /** The y axis reaches down to show it. Other curves may run off the bottom. */
  setsFloor?: boolean;
}

export interface Axis {
  label: string;
  unit?: string;
  range?: Range;
  isLog?: boolean;
  /** Names the values 0, 1, 2 and so on. */
  names?: string[];
}

/** A figure as plain data, drawn alike on the screen and into a file. */
export interface Figure {
  /** Its file name. */
  id: string;
  title: string;
  note?: string;
  x: Axis;
  y: Axis;
  series: Series[];
  /** The part of `x.range` shown at first. With it the figure zooms, and x must rise in every series. */
  view?: Range;
  band?: { name: string; range: Range };
}
