import fc from 'fast-check';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { inRounds } from '../../src/graph/in-parallel.js';
import { carriedSteps, dueSteps, Schedule } from '../../src/graph/passes.js';
import { gatheredSteps, wiresOf } from '../../src/graph/plan.js';

const node = fc.record({
  rate: fc.constantFrom('record', 'unit', 'run'),
  inputs: fc.array(fc.record({ pick: fc.nat(), optional: fc.boolean() }), { minLength: 1, maxLength: 3 }),
});

/** Steps that each take earlier ones, in the ways that the checker allows. */
function graphOf(nodes) {
  const steps = [
    { id: 's0', use: 's0', rate: 'record', from: {} },
    { id: 's1', use: 's1', rate: 'unit', from: { 0: 's0' } },
  ];
  const catalogue = new Map([
    ['s0', {}],
    ['s1', { inputs: [{}] }],
  ]);
  for (const { rate, inputs } of nodes) {
    const id = `s${steps.length}`;
    const own = steps.filter((step) => step.rate === (rate === 'record' ? 'record' : 'unit'));
    const any = [...own, ...steps.filter((step) => step.rate === 'run')];
    const from = inputs.map(({ pick }, port) => (port ? any[pick % any.length] : own[pick % own.length]).id);
    steps.push({ id, use: id, rate, from: { ...from } });
    catalogue.set(id, { inputs });
  }
  return { steps, catalogue };
}

test('whatever the wiring, the passes end with what each step makes of its final inputs, from stored records alone', async () => {
  await fc.assert(
    fc.asyncProperty(fc.array(node, { maxLength: 12, size: 'max' }), async (nodes) => {
      const { steps, catalogue } = graphOf(nodes);
      const made = (step, valueOf) => `${step.id}(${wiresOf(step).map(({ from }) => valueOf(from) ?? '-')})`;
      const stepOf = (id) => steps.find((step) => step.id === id);
      const final = (id) => made(stepOf(id), final);

      const schedule = new Schedule(steps);
      const kept = [...gatheredSteps(steps), ...carriedSteps(steps, catalogue).keys()];
      const [stored, last] = [new Map(), new Map()];
      const pass = (changed) => {
        const fresh = new Map();
        for (const step of dueSteps(steps, catalogue, {
          handedOut: schedule.handedOut,
          changed,
          done: new Set(last.keys()),
        }))
          fresh.set(
            step.id,
            made(step, (id) => fresh.get(id) ?? stored.get(id) ?? schedule.handedOut.get(id)),
          );
        for (const [id, value] of fresh)
          [last, ...(kept.includes(id) ? [stored] : [])].forEach((each) => each.set(id, value));
      };
      const evaluate = (step) => made(step, (id) => stored.get(id) ?? evaluate(stepOf(id)));
      pass([]);
      for await (const slots of schedule.handouts(evaluate)) pass(slots);
      for (const { id, rate } of steps) expect(rate === 'run' ? evaluate(stepOf(id)) : last.get(id)).toBe(final(id));
    }),
    { numRuns: 300 },
  );
});

test('a loop within a loop runs all its rounds in each round of the outer one', async () => {
  const repeat = (most) => ({ most, tolerance: 0 });
  const steps = [
    { id: 'work', rate: 'unit', from: { a: 'inner', b: 'outer' }, loops: ['a', 'b'] },
    { id: 'inner', rate: 'run', from: { x: 'work' }, repeat: repeat(3) },
    { id: 'outer', rate: 'run', from: { x: 'work', y: 'inner' }, repeat: repeat(2) },
  ];
  const [schedule, order] = [new Schedule(steps), []];
  for await (const slots of schedule.handouts(({ id }) => order.push(id))) expect(slots).toHaveLength(1);
  expect(order.join(' ')).toBe('inner inner inner outer inner inner inner outer');
  expect([...schedule.unsettled.keys()].sort()).toEqual(['inner', 'outer']);
});

test('a round is asked for only when all the work of the one before is over', async () => {
  const round = fc.record({ turns: fc.array(fc.nat(4), { maxLength: 9 }), atOnce: fc.integer({ min: 1, max: 4 }) });
  await fc.assert(
    fc.asyncProperty(fc.array(round, { maxLength: 4 }), async (all) => {
      let left = 0;
      async function* rounds() {
        for (const { turns, atOnce } of all) {
          left = turns.length;
          const work = async (count) => {
            for (let turn = 0; turn < count; turn++) await nextTurn();
            left--;
            return count;
          };
          yield { items: turns, atOnce, work };
          expect(left).toBe(0);
        }
      }
      const seen = [];
      for await (const each of inRounds(rounds())) seen.push(each);
      expect(seen).toEqual(all.flatMap(({ turns }) => turns));
    }),
    { numRuns: 40 },
  );
});

test('a failure early in a long round ends it, and asks for no other', async () => {
  const work = (n) => (n === 1 ? Promise.reject(new Error('no')) : Promise.resolve(n));
  const rounds = [0, 1].map(() => ({ items: [...Array(50_000).keys()], atOnce: 4, work })).values();
  await expect(async () => {
    for await (const each of inRounds(rounds)) expect(each).toBe(0);
  }).rejects.toThrow('no');
  expect(rounds.next().done).toBe(false);
});
