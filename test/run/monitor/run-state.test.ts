import { expect, test } from 'vitest';
import { RunState } from '../../../src/run/monitor/run-state.js';
import { counts, madeUpRun, startedEvent, unitEvents } from '../../support/made-up-run.js';

/** `feed` returns the parts that its events changed. */
function follow() {
  const clock = { ms: 0 };
  const state = new RunState(() => clock.ms);
  function feed(...events) {
    const before = state.log.version;
    for (const event of events) state.observe(event);
    state.publish();
    return state.log.between(before, state.log.version, Infinity).parts;
  }
  return { clock, state, feed };
}

const run = madeUpRun(['tx1', 'tx2', 'tx3'], { positions: 10 });
const [tx1, tx2] = run.analysis.transmitters;
const analysed = (...transmitters) => ({
  type: 'analysis',
  analysis: { ...run.analysis, transmitters },
  results: run.results,
});
const unit = (event) => ({ ...event, transmitter: 'tx1' });

test('time left follows the pace of computed positions, and reused ones do not flatter it', () => {
  const { clock, state, feed } = follow();
  feed(startedEvent(run), unit({ type: 'unit-done', outcome: 'reused' }));
  expect(state.view().leftS).toBeUndefined();
  clock.ms = 10_000;
  feed(...unitEvents(tx2, 5));
  expect(state.view()).toMatchObject({ settled: 15, expected: 30, leftS: 30 });
});

test('in watch mode, time left is what the instrument needs to fill the grid as large as the earlier ones', () => {
  const { clock, state, feed } = follow();
  for (const files of [1, 2, 3, 4]) {
    clock.ms += 60_000;
    const transmitters = [
      { name: 'tx1', positions: 10 },
      { name: 'tx2', positions: files },
    ];
    feed(startedEvent(run, { isWatching: true, transmitters }), ...unitEvents(tx1), ...unitEvents(tx2, files));
  }
  expect(state.view()).toMatchObject({ status: 'watching', settled: 14, expected: 20, leftS: 360 });
});

test('a transmitter that starts again keeps all that it showed, and only what changed is sent', () => {
  const { state, feed } = follow();
  const flagged = { ...tx1, positions: tx1.positions.with(3, { ...tx1.positions[3], suspect: 'loose cable' }) };
  feed(startedEvent(run, { isWatching: true }), ...unitEvents(tx1), analysed(flagged));
  expect(feed(...unitEvents(tx1, 6)).map(({ kind }) => kind)).toEqual(['run']);
  expect(state.view().settled).toBe(10);
  const remeasured = { ...tx1.positions[3], pathLossDb: 56 };
  expect(feed(unit({ type: 'position', position: remeasured }))).toMatchObject([
    { kind: 'position', position: { name: 'p4', pathLossDb: 56, suspect: undefined } },
  ]);
});

test('an older analysis does not undo a new reject, and a mended file clears it', () => {
  const { state, feed } = follow();
  const shown = () => state.transmitters.get('tx1').positions.get('p2');
  feed(startedEvent(run), ...unitEvents(tx1), analysed(tx1), ...unitEvents(tx1, 1));
  feed(
    unit({ type: 'rejected', index: 1, rejected: { file: 'p2.s2p', reason: 'cut short' } }),
    analysed(structuredClone(tx1)),
  );
  expect(shown().rejected.reason).toBe('cut short');
  feed(...unitEvents(tx1));
  expect(shown()).toMatchObject({ pathLossDb: 55.1 });
  expect(shown().rejected).toBeUndefined();
});

test('a deleted file or transmitter leaves the state', () => {
  const { state, feed } = follow();
  feed(startedEvent(run), ...unitEvents(tx1), ...unitEvents(tx2));
  feed(
    startedEvent(run, { transmitters: [{ name: 'tx1', positions: 1 }] }),
    unit({ type: 'positions', names: ['p7'] }),
  );
  const { parts } = state.log.between(0, state.log.version, Infinity);
  expect(parts.filter(({ kind }) => kind === 'position')).toMatchObject([
    { transmitter: 'tx1', position: { name: 'p7' } },
  ]);
  expect(parts.filter(({ curves }) => curves).map(({ transmitter }) => transmitter)).toEqual(['tx1']);
});

test('stage totals add up over transmitters and retries, and queues count only those that run', () => {
  const { clock, state, feed } = follow();
  const report = (transmitter, values) => ({ type: 'counts', transmitter, steps: { impulse: counts(values) } });
  const start = (transmitter) => ({ type: 'unit-started', transmitter, worker: 'thread 1' });
  feed(startedEvent(run), start('tx1'), start('tx2'));
  clock.ms = 1000;
  feed(
    report('tx1', { records: 2 }),
    report('tx1', { records: 5, queued: 4, blockedMs: 500 }),
    report('tx2', { records: 1, queued: 3 }),
  );
  expect(state.view().stages[1]).toMatchObject({
    records: 6,
    recordsPerS: 6,
    queued: 7,
    capacity: 8,
    blockedShare: 0.25,
  });
  feed(start('tx2'), report('tx2', { records: 1 }), unit({ type: 'unit-done', outcome: 'computed' }));
  expect(state.view().stages[1]).toMatchObject({ records: 7, queued: 0 });
});

test('throughput is recent while the run goes on, and the mean once it has ended', () => {
  const { clock, state, feed } = follow();
  feed(startedEvent(run), ...unitEvents(tx1));
  clock.ms = 5000;
  expect(state.view().stages[0].recordsPerS).toBe(0);
  feed({ type: 'ended', outcome: 'done' });
  clock.ms = 9000;
  expect(state.view()).toMatchObject({ elapsedS: 5, stages: [{ recordsPerS: 2 }, {}, {}] });
});

test('a bad file counts once in the graph, whatever it holds and however often it is read, until it is mended', () => {
  const { state, feed } = follow();
  const rejected = { file: 'tx1.mat', reason: 'It is cut short.' };
  const attempt = [
    ...unitEvents(tx1, 0),
    ...[0, 1, 2].map((index) => unit({ type: 'rejected', index, step: 'sweeps', rejected })),
    unit({ type: 'counts', steps: { sweeps: counts({ rejected: 3 }) } }),
  ];
  const crosses = () => state.view().stages.map(({ rejectedFiles }) => rejectedFiles);
  feed(startedEvent(run, { isWatching: true }), ...attempt, ...attempt);
  expect(crosses()).toEqual([1, 0, 0]);
  feed(...unitEvents(tx1));
  expect(crosses()).toEqual([0, 0, 0]);
});
