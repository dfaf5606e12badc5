import { afterEach, expect, test, vi } from 'vitest';
import { RunState } from '../../src/run/monitor/run-state.js';
import { Outlook } from '../../src/run/outlook.js';
import { madeUpRun, startedEvent } from '../support/made-up-run.js';

afterEach(() => void vi.useRealTimers());

/** A watch of tx1 and tx2, with ten positions each. `arrive` lets so many sweeps of each be there, 2 s later. */
function watching() {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] });
  const state = new RunState();
  const outlook = new Outlook((event) => state.observe(event));
  const coordinates = { sitesOf: () => Array(10).fill({ at: [0, 0, 0] }), match: () => [] };
  Object.assign(outlook, { listed: ['tx1', 'tx2'].map((name) => ({ name, traced: 0 })) });
  const started = { ...startedEvent(madeUpRun(['tx1'])), isWatching: true, coordinates };
  const arrive = (...counts) => {
    vi.advanceTimersByTime(2000);
    const transmitters = counts.map((positions, n) => ({ name: `tx${n + 1}`, positions }));
    outlook.observe({ ...started, transmitters });
    for (const { name } of transmitters) outlook.observe({ type: 'unit-done', transmitter: name, outcome: 'computed' });
  };
  return { state, arrive };
}

test('the total and the time left count the transmitters that have yet to begin', () => {
  const { state, arrive } = watching();
  for (let sweeps = 1; sweeps <= 10; sweeps++) arrive(sweeps);
  expect(state.view()).toMatchObject({ settled: 10, expected: 20, leftS: 20, troubles: [] });
});

test('a scan has stalled after five of its usual gaps, until the next sweep, and never once it is complete', () => {
  const { state, arrive } = watching();
  for (const sweeps of [1, 2, 3]) arrive(sweeps);
  vi.advanceTimersByTime(9900);
  expect(state.view().troubles).toEqual([]);
  vi.advanceTimersByTime(200);
  const message = expect.stringMatching(/for over 10 s, where one came every 2 s/);
  expect(state.view()).toMatchObject({ leftS: undefined, troubles: [{ kind: 'stalled', message }] });
  arrive(4);
  expect(state.view().troubles).toEqual([]);
  arrive(10, 10);
  vi.advanceTimersByTime(600_000);
  expect(state.view().troubles).toEqual([{ kind: 'complete', message: expect.stringMatching(/All 20 positions/) }]);
});
