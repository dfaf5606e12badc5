// How each series is drawn, so that no two differ by their colour alone.
import type { Look, Series } from '../../results/figure.js';
import { IN_PRINT, mixed, type Palette } from '../display/palette.js';
import { SYMBOLS, type SymbolName } from './symbols.js';

export interface Pen {
  colour: string;
  /** What it draws on. */
  paper: string;
  width: number;
  dash?: number[];
  symbol?: SymbolName;
}

/** A declared width is in a screen's pixels. */
const POINTS_PER_PIXEL = 0.6;
/** In a plan, a line so wide differs from the others by that. */
const BOLD_PIXELS = 2;
const BOLDER_ON_SCREEN = 1.2;
const DASHES = { dashed: [4.5, 2.2], dotted: [1, 1.7] };
const SPARE_DASHES = [DASHES.dashed, [8, 1.5, 1.5, 1.5], DASHES.dotted, [9, 2.5], [6, 1.5, 1, 1.5, 1, 1.5], [2.5, 2.5]];

/** A series that keeps its colour from figure to figure thus keeps its symbol too. */
const SYMBOL_OF: Record<Look['colour'], SymbolName> = {
  blue: 'circle',
  orange: 'triangle',
  green: 'square',
  purple: 'diamond',
  vermilion: 'wedge',
  ink: 'cross',
  muted: 'plus',
  grey: 'star',
};

export const isLine = ({ shape = 'line' }: Series): boolean => shape === 'line';

/** A curve can carry symbols. On an outline, such as a floor plan, they would pass for things in it. */
function isCurve({ x }: Series): boolean {
  return Array.from(x).every((value, i) => i === 0 || value > x[i - 1]);
}

function plainPen({ colour, width, dash, isFaint }: Series, colours = IN_PRINT): Pen {
  return {
    colour: isFaint ? mixed(colours[colour], colours.paper, 0.4) : colours[colour],
    paper: colours.paper,
    width: POINTS_PER_PIXEL * (width ?? (isFaint ? 0.6 : 1.3)),
    dash: dash && DASHES[dash],
  };
}

/** A screen has its colours, and its legend hides and shows each series. */
export function screenPen(series: Series, colours: Palette): Pen {
  const pen = plainPen(series, colours);
  return { ...pen, width: BOLDER_ON_SCREEN * pen.width };
}

/**
 * A pen for each series. Points differ by their symbols. Of the lines that share a dash, one stays plain, and the rest
 * get a symbol or another dash. A faint crowd differs by being thin and pale.
 */
export function pensFor(series: readonly Series[], isToScale: boolean): Pen[] {
  const keyOf = ({ name, shape = 'line' }: Series): string => `${shape} ${name}`;
  const rank = ({ colour }: Series): number => (colour === 'ink' ? 0 : colour === 'blue' ? 1 : 2);
  const pens = new Map<string, Pick<Pen, 'dash' | 'symbol'>>();
  const taken = new Set<string>();
  const take = (kind: string, choices: Pick<Pen, 'dash' | 'symbol'>[]): Pick<Pen, 'dash' | 'symbol'> => {
    const lookOf = ({ dash, symbol }: (typeof choices)[0]): string => [kind, dash, symbol].join(' ');
    const free = choices.find((choice) => !taken.has(lookOf(choice))) ?? choices[0];
    taken.add(lookOf(free));
    return free;
  };
  const declared = new Set(series.flatMap(({ dash }) => (dash ? [DASHES[dash]] : [])));
  for (const each of series.toSorted((a, b) => rank(a) - rank(b))) {
    if (pens.has(keyOf(each)) || each.shape === 'bars' || (each.isFaint && isLine(each))) continue;
    const { dash } = plainPen(each);
    const symbols = [SYMBOL_OF[each.colour], ...SYMBOLS];
    if (isLine(each)) {
      const marked = isToScale || !isCurve(each) ? [] : symbols.map((symbol) => ({ dash, symbol }));
      const dashed = SPARE_DASHES.filter((spare) => !declared.has(spare)).map((spare) => ({ dash: spare }));
      pens.set(
        keyOf(each),
        take(isToScale && (each.width ?? 0) >= BOLD_PIXELS ? 'bold line' : 'line', [{ dash }, ...marked, ...dashed]),
      );
    } else {
      const isRing = each.shape === 'rings';
      const choices = (isRing ? SYMBOLS : symbols).map((symbol) => ({ symbol }));
      pens.set(keyOf(each), take(isRing ? 'open' : 'filled', choices));
    }
  }
  return series.map((each) => ({ ...plainPen(each), ...pens.get(keyOf(each)) }));
}
