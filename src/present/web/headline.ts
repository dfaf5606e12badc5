import type { Range } from '../../results/figure.js';
import { count, significant } from '../../results/format.js';
import { DOUBT_MARK } from '../../results/findings.js';
import type { Results } from '../../results/results.js';
import type { Table } from '../../results/table.js';
import { html, setChildren, whenChanged, type Child, type Panel } from './dom.js';

export interface Tile {
  label: string;
  value: string;
  unit?: string;
  /** How well the value is known. */
  interval?: string;
  detail?: string;
  isAlert?: boolean;
  /** The codes of the findings that put the value in doubt. */
  doubts?: string[];
}

export function doubtMark(codes: string[] = []): Child {
  return codes.length > 0 && html('abbr', { class: 'doubt', title: `In doubt: ${codes.join(', ')}` }, DOUBT_MARK);
}

export function masthead(...children: Child[]): HTMLElement {
  return html('header', { class: 'masthead' }, html('span', { class: 'brand' }, 'scatterflow'), ...children);
}

/** The row of large figures at the top of both pages. */
export function tileRow(): Panel<Tile[]> {
  const element = html('dl', { class: 'tiles' });
  const tile = ({ label, value, unit, interval, detail, isAlert, doubts = [] }: Tile): HTMLElement =>
    html(
      'div',
      { class: isAlert ? 'alert' : '' },
      html('dt', {}, label),
      html('dd', { class: 'value' }, value, doubtMark(doubts), unit !== undefined && html('small', {}, ` ${unit}`)),
      interval !== undefined && html('dd', { class: 'note' }, interval),
      html('dd', { class: 'note' }, detail),
      doubts.length > 0 && html('dd', { class: 'note' }, `in doubt: ${doubts.join(', ')}`),
    );
  return { element, show: whenChanged((tiles: Tile[]) => setChildren(element, tiles.map(tile))) };
}

export function intervalText([low, high]: Range, unit: string, mark = ''): string {
  return `95 % interval: ${low.toFixed(1)}${mark} to ${high.toFixed(1)}${mark}\u00a0${unit}`;
}

export function problemTile({ rows }: Table): Tile {
  const [rejected, suspect, failed] = ['rejected', 'suspect', 'failed'].map(
    (kind) => rows.filter(([of]) => of === kind).length,
  );
  return {
    label: 'Rejected',
    value: count(rejected),
    detail: `${failed > 0 ? `${failed} failed, ` : ''}${count(suspect)} suspect`,
    isAlert: rejected + failed > 0,
  };
}

/** For the page's top bar. Impulse responses have only a width. */
export function bandText(band?: Results['band']): string {
  if (!band) return '';
  const { startHz, stopHz, points } = band;
  const [scale, unit] = stopHz < 1e9 ? [1e6, 'MHz'] : [1e9, 'GHz'];
  const [start, stop] = [startHz, stopHz].map((hz) => significant(hz / scale, 6));
  return `${startHz > 0 ? `${start} to ${stop} ${unit}` : `${stop} ${unit} wide`}, ${count(points)} points`;
}
