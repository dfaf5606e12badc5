import { count, plural, significant } from '../results/display/format.js';
import { DOUBT_MARK, doubtsOn, markOn } from '../results/findings.js';
import { isFitted, type Results } from '../results/results.js';
import type { Table } from '../results/table.js';
import { html, setChildren, whenChanged, type Child, type Panel } from './dom.js';

export interface Tile {
  label: string;
  value: string;
  unit?: string;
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
  const tile = ({ label, value, unit, detail, isAlert, doubts = [] }: Tile): HTMLElement =>
    html(
      'div',
      { class: isAlert ? 'alert' : '' },
      html('dt', {}, label),
      html('dd', { class: 'value' }, value, doubtMark(doubts), unit !== undefined && html('small', {}, ` ${unit}`)),
      html('dd', { class: 'note' }, detail),
      doubts.length > 0 && html('dd', { class: 'note' }, `in doubt: ${doubts.join(', ')}`),
    );
  return { element, show: whenChanged((tiles: Tile[]) => setChildren(element, tiles.map(tile))) };
}

export function modelTiles(results: Results | undefined, isFinal: boolean): Tile[] {
  const [decay, share] = ['Decay time', 'Diffuse share'];
  if (!results?.model) {
    const detail = results ? 'no diffuse tail' : 'no fit yet';
    return [decay, share].map((label) => ({ label, value: '–', detail }));
  }
  const { model, transmitters } = results;
  const fitted = plural(transmitters.filter(({ diffuse }) => diffuse).length, 'transmitter');
  const mark = markOn(results, 'decay');
  const basis = !isFitted(results) ? 'from the stored model' : `${isFinal ? 'from' : 'provisional,'} ${fitted}`;
  return [
    {
      label: decay,
      value: model.reverberationNs.toFixed(1),
      unit: 'ns',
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
    isAlert: rows.length > 0,
  };
}
