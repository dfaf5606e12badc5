import type { Range } from '../../results/figure.js';
import { count, plural, significant } from '../../results/format.js';
import { DOUBT_MARK, doubtsOn, markOn } from '../../results/findings.js';
import { isFitted, type Results } from '../../results/results.js';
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
  return `95 % interval: ${low.toFixed(1)}${mark} to ${high.toFixed(1)}${mark} ${unit}`;
}

/** For a number that has no interval. */
function rangeText(values: number[], unit: string, mark: string): string {
  if (values.length < 2) return 'no interval';
  const [least, most] = [Math.min(...values), Math.max(...values)].map((value) => value.toFixed(1) + mark);
  return `transmitters: ${least} to ${most}\u00a0${unit}`;
}

export function modelTiles(results: Results | undefined, isFinal: boolean): Tile[] {
  const [decay, share] = ['Decay time', 'Diffuse share'];
  if (!results?.model) {
    const detail = results ? 'no diffuse tail' : 'no fit yet';
    return [decay, share].map((label) => ({ label, value: '–', detail }));
  }
  const { model, transmitters } = results;
  const tails = transmitters.flatMap(({ diffuse }) => diffuse ?? []);
  const fitted = plural(tails.length, 'transmitter');
  const mark = markOn(results, 'decay');
  const basis = !isFitted(results) ? 'from the stored room model' : `${isFinal ? 'from' : 'provisional,'} ${fitted}`;
  return [
    {
      label: decay,
      value: model.reverberationNs.toFixed(1),
      unit: 'ns',
      interval: model.betaCi95
        ? intervalText([1 / model.betaCi95[1], 1 / model.betaCi95[0]], 'ns', mark)
        : rangeText(isFitted(results) ? tails.map((tail) => tail.reverberationNs) : [], 'ns', mark),
      detail: model.slopes
        ? `two slopes: ${model.slopes.map((slope) => slope.reverberationNs.toFixed(1) + mark).join(' and ')} ns`
        : `β = ${significant(model.betaPerNs, 3)}${mark} /ns`,
      doubts: doubtsOn(results, 'decay'),
    },
    model.share === null
      ? { label: share, value: '–', detail: 'needs ray files' }
      : {
          label: share,
          value: (100 * model.share).toFixed(1),
          unit: '%',
          interval: rangeText(
            tails.map((tail) => 100 * (tail.share ?? NaN)).filter(Number.isFinite),
            '%',
            markOn(results, 'share'),
          ),
          detail: basis,
          isAlert: model.share > 1,
          doubts: doubtsOn(results, 'share'),
        },
  ];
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
