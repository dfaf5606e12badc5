import type { RunView } from '../../monitor/frames.js';
import type { PositionView } from '../../report/view.js';
import type { Table } from '../../results/table.js';
import { count, duration, plural } from '../format.js';
import type { Tile } from '../headline.js';

function timeTile({ leftS, elapsedS }: RunView, hasEnded: boolean): Tile {
  if (hasEnded) return { label: 'Run time', value: duration(elapsedS) };
  if (leftS === undefined) return { label: 'Time left', value: '–', detail: `${duration(elapsedS)} so far` };
  return { label: 'Time left', value: duration(leftS), detail: `${duration(elapsedS)} so far` };
}

export function progressTiles(run: RunView, hasEnded: boolean): Tile[] {
  const { settled, expected, transmitters, workers } = run;
  const finished = transmitters.filter(({ state }) => state === 'computed' || state === 'reused');
  const reused = finished.filter(({ state }) => state === 'reused').length;
  const details = [reused > 0 && `${reused} reused`, workers.length > 0 && plural(workers.length, 'worker')];
  return [
    {
      label: 'Positions',
      value: count(settled),
      unit: `of ${count(expected)}`,
      detail: `${Math.floor((100 * settled) / (expected || 1))} %`,
    },
    {
      label: 'Transmitters',
      value: count(finished.length),
      unit: `of ${count(transmitters.length)}`,
      detail: details.filter(Boolean).join(', '),
    },
    timeTile(run, hasEnded),
  ];
}

/** The word beside a transmitter's grid. */
export function gridStatus(
  { state, positions: total }: RunView['transmitters'][number],
  positions: PositionView[],
): string {
  if (state === 'failed' || state === 'reused') return state;
  const settled = positions.filter(({ pathLossDb, rejected }) => pathLossDb !== undefined || rejected).length;
  return `${count(state === 'computed' ? total : settled)}/${count(total)}`;
}

export function noticesTable({ notices }: RunView): Table {
  return {
    id: 'notices',
    title: 'Notices',
    columns: [
      { key: 'after_s', label: 'after', unit: 's', decimals: 0 },
      { key: 'notice', label: 'notice' },
    ],
    rows: notices.map(({ atS, message }) => [atS, message]),
  };
}

export function workersTable({ workers }: RunView): Table {
  return {
    id: 'workers',
    title: 'Workers',
    columns: [
      { key: 'worker', label: 'worker' },
      { key: 'working_on', label: 'working on' },
      { key: 'completed', label: 'completed' },
    ],
    rows: workers.map(({ name, running, completed }) => [name, running.join(', ') || 'idle', completed]),
  };
}
