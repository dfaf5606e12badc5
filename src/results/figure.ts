import type { Quantity } from './findings.js';

/** In the order in which series take them. */
export const CURVE_COLOURS = ['blue', 'orange', 'green', 'purple', 'vermilion'] as const;
export const COLOURS = [...CURVE_COLOURS, 'ink', 'muted', 'grey'] as const;
export const SHAPES = ['line', 'points', 'bars', 'rings', 'stems'] as const;
export const DASHES = ['dashed', 'dotted'] as const;
export const MODEL_LOOK: Look = { colour: 'ink', dash: 'dashed', width: 1.8 };

export type Range = [from: number, to: number];
export type Numbers = readonly number[] | Float64Array;

export interface Look {
  colour: (typeof COLOURS)[number];
  /** A line unless told. Bars come as pairs of points with NaN between them. */
  shape?: (typeof SHAPES)[number];
  dash?: (typeof DASHES)[number];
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
  /** The labels stand beside their points, too: always, or only where a point stands alone. */
  showsLabels?: boolean | 'if-room';
  /** The findings that put this in doubt mark it, or each of its points that is a transmitter. */
  doubt?: Quantity | Quantity[];
  /** Which of its points are in doubt. */
  doubted?: boolean[];
  /** The y axis reaches down to show it. Other curves may run off the bottom. */
  setsFloor?: boolean;
}

export interface Axis {
  label: string;
  unit?: string;
  range?: Range;
  isLog?: boolean;
  /** Only whole numbers get a tick. */
  isCount?: boolean;
  /** Names the values 0, 1, 2 and so on. */
  names?: string[];
}

/** Where stems start. */
export function stemFoot({ range }: Axis): number {
  return range?.[0] ?? 0;
}

/** A picture's levels run from 1 to this over its range. 0 is no value. */
export const PICTURE_STEPS = 255;

/** Values over both axes, drawn as colours behind the series. */
export interface Picture extends Required<Pick<Axis, 'label' | 'unit' | 'range'>> {
  /** Its outer edges. */
  x: Range;
  y: Range;
  columns: number;
  /** Row after row, from the lowest. */
  levels: Uint8Array;
  /** With these, level n stands for the nth name, and has a colour of its own. */
  names?: string[];
}

export function pictureOf(frame: Omit<Picture, 'levels' | 'range'>, values: Numbers, range: Range): Picture {
  const stepOf = (value: number): number => Math.max(0, Math.min(1, (value - range[0]) / (range[1] - range[0])));
  return {
    ...frame,
    range,
    levels: Uint8Array.from(values, (value) => 1 + Math.round((PICTURE_STEPS - 1) * stepOf(value))),
  };
}

/** A figure as plain data, drawn alike on the screen and into a file. */
export interface Figure {
  /** Its file name. */
  id: string;
  /** What the same figure of every transmitter shares. */
  key?: string;
  title: string;
  note?: string;
  /** The report opens with it. */
  isAnswer?: boolean;
  x: Axis;
  y: Axis;
  series: Series[];
  /** The part of `x.range` shown at first. With it the figure zooms, and x must rise in every series. */
  view?: Range;
  picture?: Picture;
  /** A unit is as long on one axis as on the other, as on a map. */
  isToScale?: boolean;
  band?: { name: string; range: Range };
  /** The codes of the findings that put something in it in doubt. */
  doubts?: string[];
}

/** A transmitter's power delay profiles in a figure. They go by name, since a page holds each curve only once. */
export interface ProfilesShown {
  curves: (string | (Partial<Look> & { curve: string; name?: string }))[];
  /** With it, delays count from the direct path. */
  directDelayNs?: number;
  /** Power over the peak, in place of dB. */
  isLinear?: boolean;
}

/** With `curves`, it lacks them and its axes until `transmitterFigure` has put them in. */
export type DrawnFigure = Figure & Partial<ProfilesShown>;

/** Widens a range to multiples of a round step that cuts it into at most `steps` pieces. */
export function roundRange([from, to]: Range, steps = 10): Range {
  if (!(to > from)) return [from, from + 1];
  const decade = 10 ** Math.floor(Math.log10((to - from) / steps));
  const step = decade * ([1, 2, 5].find((factor) => factor * decade * steps >= to - from) ?? 10);
  const tidy = (multiple: number): number => Number((multiple * step).toPrecision(12));
  return [tidy(Math.floor(from / step + 1e-9)), tidy(Math.ceil(to / step - 1e-9))];
}
