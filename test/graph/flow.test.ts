import fc from 'fast-check';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { Flow } from '../../src/graph/flow.js';
import { inParallel, inTurnUntil } from '../../src/graph/in-parallel.js';
import { oncePerUnit } from '../../src/graph/once.js';
import { Rejection } from '../../src/graph/stage.js';

const keyed = (index, value = index) => ({ key: { index, name: `p${index}` }, value });

/** Builds a flow from { id: { from, ...work } }; each step gets a stage of its own. */
function flowOf(steps, more = {}) {
  const entries = Object.entries(steps);
  return new Flow({
    name: 'unit',
    hostOf: () => ({}),
    steps: entries.map(([id, { from = {}, reduce, rate }]) => ({
      id,
      use: id,
      from,
      options: {},
      rate: rate ?? (reduce ? 'unit' : 'record'),
    })),
    catalogue: new Map(entries.map(([name, work]) => [name, { name, output: 'number', ...work }])),
    ...more,
  });
}

const collect = (from) => ({
  from,
  reduce() {
    const seen = [];
    return { add: (inputs, key) => seen.push([key.index, inputs]), finish: () => seen };
  },
});

function endlessSource(state, isCuttable = false) {
  return {
    isCuttable,
    async *produce() {
      try {
        for (;;) yield keyed(state.read++);
      } finally {
        await nextTurn();
        state.isClosed = true;
      }
    },
  };
}

async function turns(count) {
  for (let i = 0; i < count; i++) await nextTurn();
}

test.each([
  ["a user's", false, 2],
  ['a built-in', true, 15],
])(
  'a stalled sink stops %s reader, with few records in flight, and the reader goes on with it',
  async (_, isCuttable, capacity) => {
    const state = { read: 0, isClosed: false };
    const stopper = new AbortController();
    const waiting = [];
    const flow = flowOf(
      {
        source: endlessSource(state, isCuttable),
        left: { from: { x: 'source' }, map: ({ x }) => x },
        right: { from: { x: 'source' }, map: ({ x }) => x },
        sink: { from: { a: 'left', b: 'right' }, map: () => new Promise((resolve) => waiting.push(() => resolve(0))) },
      },
      { signal: stopper.signal },
    );
    const running = flow.run();
    await turns(50);
    const readWhileStalled = state.read;
    await turns(50);
    expect(state.read).toBe(readWhileStalled);
    // The sink holds one.
    expect(flow.counts().left).toMatchObject({ queued: state.read - 1, capacity });
    expect(state.read).toBeGreaterThan(1);
    expect(state.read).toBeLessThanOrEqual(1 + capacity);

    for (let taken = 0; taken < 100; taken++) {
      waiting.shift()();
      await turns(3);
    }
    expect(state.read).toBeGreaterThan(100);
    expect(state.read).toBeLessThanOrEqual(101 + capacity);

    stopper.abort(new Error('enough'));
    waiting.shift()();
    await expect(running).rejects.toThrow('enough');
  },
);

test('cancelling closes the source before the flow ends', async () => {
  const state = { read: 0, isClosed: false };
  const running = flowOf(
    { source: endlessSource(state), all: collect({ x: 'source' }) },
    { signal: AbortSignal.timeout(30) },
  ).run();
  await expect(running).rejects.toThrow(/timeout/);
  expect(state.isClosed).toBe(true);
});

test('a stage that throws stops every other, finishes no reducer, and is named', async () => {
  const state = { read: 0, isClosed: false, isFinished: false };
  const running = flowOf({
    source: endlessSource(state),
    other: { from: { x: 'source' }, reduce: () => ({ add() {}, finish: () => (state.isFinished = true) }) },
    faulty: { from: { x: 'source' }, map: ({ x }) => (x < 20 ? x : x.no.such) },
    after: { from: { x: 'faulty' }, reduce: () => ({ add() {}, finish: () => (state.isFinished = true) }) },
  }).run();
  await expect(running).rejects.toThrow(/The stage "faulty" \(faulty\) failed/);
  expect(state).toMatchObject({ isClosed: true, isFinished: false });
});

const source = (indices, isCuttable = false) => ({
  isCuttable,
  async *produce() {
    for (const index of indices) yield keyed(index);
  },
});

test('a join pairs by key, and reports each record without a partner', async () => {
  const flow = flowOf({ a: source([0, 1, 3, 4]), b: source([1, 2, 3]), both: collect({ x: 'a', y: 'b' }) });
  expect((await flow.run()).get('both')).toEqual([
    [1, { x: 1, y: 1 }],
    [3, { x: 3, y: 3 }],
  ]);
  expect(flow.rejected().map(({ key, rejection }) => `${key.name} ${rejection.reason.at(-2)}`)).toEqual([
    'p0 b',
    'p2 a',
    'p4 b',
  ]);
});

test('a source whose keys do not rise, and a stage that returns nothing, are told so', async () => {
  await expect(flowOf({ a: source([1, 0]) }).run()).rejects.toThrow(/key.index must rise/);
  await expect(flowOf({ a: source([0]), b: { from: { x: 'a' }, map() {} } }).run()).rejects.toThrow(/returned nothing/);
});

test('a built-in source that fails within a group of records is named, and finishes no reducer', async () => {
  let isFinished = false;
  const running = flowOf({
    reader: {
      isCuttable: true,
      async *produce() {
        yield* [0, 1, 2].map((index) => keyed(index));
        throw new Error('no disk');
      },
    },
    all: { from: { x: 'reader' }, reduce: () => ({ add() {}, finish: () => (isFinished = true) }) },
  }).run();
  await expect(running).rejects.toThrow('The stage "reader" (reader) failed: no disk');
  expect(isFinished).toBe(false);
});

test('a preparation runs once for each context, and its promise gives way to its value but not to its failure', async () => {
  let calls = 0;
  const prepared = oncePerUnit(async ({ fails }) => (fails ? Promise.reject(new Error(`no ${++calls}`)) : ++calls));
  const [one, other, failing] = [{}, {}, { fails: true }];
  expect(await Promise.all([prepared(one), prepared(one), prepared(other)])).toEqual([1, 1, 2]);
  expect(prepared(one)).toBe(1);
  await expect(prepared(failing)).rejects.toThrow('no 3');
  await expect(prepared(failing)).rejects.toThrow('no 3');
});

test('random graphs with fan-outs, joins, gaps, rejections and delays finish with the right records', async () => {
  const all = Array.from({ length: 40 }, (_, i) => i);
  const graph = fc.record({
    sources: fc.array(
      fc.oneof(
        fc.constant(all),
        fc.subarray(all),
        fc.nat(39).map((from) => all.slice(from)),
      ),
      { minLength: 1, maxLength: 3 },
    ),
    areBuiltIn: fc.array(fc.boolean(), { minLength: 3, maxLength: 3 }),
    maps: fc.array(
      fc.record({
        inputs: fc.array(fc.nat(), { minLength: 1, maxLength: 3 }),
        rejectsBelow: fc.constantFrom(0, 0, 0, 1, 30),
        isSlow: fc.boolean(),
      }),
      { maxLength: 10 },
    ),
  });
  await fc.assert(
    fc.asyncProperty(graph, async ({ sources, areBuiltIn, maps }) => {
      const steps = Object.fromEntries(sources.map((indices, i) => [`s${i}`, source(indices, areBuiltIn[i])]));
      const expected = sources.map((indices) => new Map(indices.map((index) => [index, index])));
      for (const { inputs, rejectsBelow, isSlow } of maps) {
        const feeders = inputs.map((pick) => pick % expected.length);
        steps[`s${expected.length}`] = {
          from: Object.fromEntries(feeders.map((feeder, port) => [port, `s${feeder}`])),
          async map(values, _, __, key) {
            if (isSlow) await nextTurn();
            return key.index < rejectsBelow ? new Rejection('no') : Object.values(values).reduce((a, b) => a + b, 1);
          },
        };
        const kept = all.filter(
          (index) => index >= rejectsBelow && feeders.every((feeder) => expected[feeder].has(index)),
        );
        expected.push(
          new Map(kept.map((index) => [index, feeders.reduce((sum, feeder) => sum + expected[feeder].get(index), 1)])),
        );
      }
      expected.forEach((_, i) => (steps[`all${i}`] = collect({ x: `s${i}` })));
      const wholes = await flowOf(steps).run();
      expected.forEach((values, i) =>
        expect(wholes.get(`all${i}`)).toEqual([...values].map(([index, x]) => [index, { x }])),
      );
    }),
    { numRuns: 150 },
  );
});

test('a sink of the whole run waits for the other stages, so that it sees all their warnings', async () => {
  let seen;
  const slowWarning = async (_, __, { warn }) => (await turns(5), warn('late'), 0);
  const flow = flowOf(
    {
      all: { rate: 'run', from: { x: 'fed' }, gather: (units) => units },
      sink: {
        rate: 'run',
        from: { x: 'all' },
        output: undefined,
        map: () => void (seen = Object.values(flow.warnings()).flat()),
      },
      side: { rate: 'run', from: { x: 'all' }, map: slowWarning },
    },
    { feeds: new Map([['fed', [keyed(0)]]]) },
  );
  await flow.run();
  expect(seen).toEqual(['late']);
});

test('parallel work keeps its order and its bound, passes nulls, and is over when its reader stops', async () => {
  const state = { running: 0, most: 0, begun: 0 };
  const work = async (n) => {
    state.begun++;
    state.most = Math.max(state.most, ++state.running);
    await turns(7 - (n % 7));
    state.running--;
    return n % 2 ? n : null;
  };
  const seen = [];
  for await (const value of inParallel([...Array(1000).keys()], 3, work)) if (seen.push(value) === 6) break;
  expect(seen).toEqual([null, 1, null, 3, null, 5]);
  expect(state).toMatchObject({ running: 0, most: 3 });
  await turns(20);
  expect(state.begun).toBeLessThan(14);
});

test('work is done in turn until overlapping is worth it, and in order throughout', async () => {
  let running = 0;
  const work = async (n) => {
    const together = ++running;
    await turns(3);
    running--;
    return { n, together };
  };
  const seen = [];
  for await (const each of inTurnUntil(() => seen.length >= 5, [...Array(20).keys()], 3, work)) seen.push(each);
  expect(seen.map(({ n }) => n)).toEqual([...Array(20).keys()]);
  expect([seen.slice(0, 5), seen].map((some) => Math.max(...some.map(({ together }) => together)))).toEqual([1, 3]);
});
