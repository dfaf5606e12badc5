import type { RunView } from '../../../run/monitor/frames.js';
import { count, duration, plural } from '../../../results/format.js';
import { plainTable, type Table } from '../../../results/table.js';
import type { GridView } from '../grid/position-grid.js';
import type { Tile } from '../headline.js';
import type { LiveState } from './connection.js';

function timeTile({ leftS, elapsedS }: RunView, hasEnded: boolean): Tile {
  if (hasEnded) return { label: 'Run time', value: duration(elapsedS) };
  if (leftS === undefined) return { label: 'Time left', value: '–', detail: `${duration(elapsedS)} so far` };
  return { label: 'Time left', value: duration(leftS), detail: `${duration(elapsedS)} so far` };
}

function transmittersTile({ transmitters, workers, status }: RunView): Tile {
  const [label, all] = ['Transmitters', count(transmitters.length)];
  // A watched transmitter is never finished: it starts again at each new file.
  const begun = transmitters.filter(({ positions }) => positions > 0).length;
  if (status === 'watching' && begun < transmitters.length)
    return { label, value: count(begun), unit: `of ${all}`, detail: 'begun' };
  if (status === 'watching') return { label, value: all, detail: 'so far' };
  const [computed, reused] = ['computed', 'reused'].map(
    (kind) => transmitters.filter(({ state }) => state === kind).length,
  );
  const details = [reused > 0 && `${reused} reused`, workers.length > 0 && plural(workers.length, 'worker')];
  return { label, value: count(computed + reused), unit: `of ${all}`, detail: details.filter(Boolean).join(', ') };
}

export function progressTiles(run: RunView, hasEnded: boolean): Tile[] {
  const { settled, expected } = run;
  const detail = `${Math.floor((100 * settled) / (expected || 1))} %`;
  return [
    { label: 'Positions', value: count(settled), unit: `of ${count(expected)}`, detail },
    transmittersTile(run),
    ...(run.pass
      ? [
          {
            label: 'Pass',
            value: count(run.pass.number),
            detail: `${count(run.pass.done)} of ${plural(run.pass.of, 'transmitter')}`,
          },
        ]
      : []),
    timeTile(run, hasEnded),
  ];
}

export function gridsOf({ transmitters }: RunView, live: LiveState): GridView[] {
  return transmitters.map(({ name, expected, state }) => {
    const view = live.transmitter(name);
    const settled = view.positions.filter(({ pathLossDb, rejected }) => pathLossDb !== undefined || rejected).length;
    return { ...view, expected, status: state === 'failed' ? state : `${count(settled)}/${count(expected)}` };
  });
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
  const rows = workers.map(({ name, running, completed }) => [name, running.join(', ') || 'idle', completed]);
  return plainTable('workers', 'Workers', ['worker', 'working_on', 'completed'], rows);
}
