import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { parseGrblLine } from '../../../src/data/instruments/grbl-line.js';
import { Grbl } from '../../../src/data/instruments/grbl.js';
import { mockGrbl } from '../../support/mock-grbl.js';

const signal = new AbortController().signal;

async function open(changes = {}, timeoutMs = 500) {
  const mock = await mockGrbl(changes);
  return { mock, grbl: await connect(mock, timeoutMs) };
}

async function connect(mock, timeoutMs = 500) {
  const grbl = await Grbl.open({ instrument: 'scanner', address: mock.server.address, timeoutMs }, 2000, signal, 5);
  onTestFinished(() => grbl.close());
  return grbl;
}

test.each([
  ['a controller without a banner', {}],
  [
    'a first start, which lists its settings',
    { greeting: "error:7\r\n$0=10\r\n$1=25\r\n\r\nGrbl 1.1h ['$' for help]\r\n" },
  ],
  ['a telnet server', { greeting: Buffer.from([255, 251, 3]) }],
  ['a work offset', { offset: [30, -7] }],
  ['work coordinates, with their offset in every tenth report', { offset: [30, -7], reportsWork: true }],
  ['reports in inches', { inInches: true, offset: [30, -7], reportsWork: true }],
  ['a controller without G53', { offset: [30, -7], lacksG53: true }],
  ['version 0.9', { isVersion09: true }],
  ['a dwell that is answered before the move ends', { isHasty: true }],
])('a move ends at rest, at its machine coordinates, with %s', async (_, changes) => {
  const { mock, grbl } = await open({ moveMs: 15, ...changes });
  await grbl.moveTo([12.5, -40], signal);
  expect(mock).toMatchObject({ state: 'Idle', place: [12.5, -40], feed: 120_000 });
  expect(await grbl.place(signal)).toEqual([expect.closeTo(12.5, 2), expect.closeTo(-40, 2)]);
  expect(mock.received).not.toMatch(/\r|\$\d|\$X|G92|G10/);
});

test.each([
  [1, /ALARM:1 \(it ran into a limit switch\)/],
  [2, /ALARM:2 \(a move would pass its soft limits\)/],
])('alarm %i ends the move, and is left for the user to clear', async (code, message) => {
  const { mock, grbl } = await open({ moveMs: 500, onMove: () => setTimeout(() => mock.alarm(code), 5) });
  await expect(grbl.moveTo([10, 10], signal)).rejects.toThrow(message);
  await grbl.stop();
  expect(mock.isCritical).toBe(true);
  await expect(connect(mock, 30)).rejects.toThrow(/silent until it is reset/);
});

test('stopping holds the feed before it resets, so the place is kept', async () => {
  const stopper = new AbortController();
  const { mock, grbl } = await open({ moveMs: 5000, onMove: () => setTimeout(() => stopper.abort(), 5) });
  await expect(grbl.moveTo([10, 10], stopper.signal)).rejects.toThrow(/abort/);
  await grbl.stop();
  await vi.waitFor(() => expect(mock).toMatchObject({ state: 'Idle', place: [5, 5], queue: [] }), { interval: 2 });
});

test('after a lost connection, a new one stops the motion', async () => {
  const { mock, grbl } = await open({ moveMs: 5000, onMove: () => setTimeout(mock.server.drop, 5) });
  await expect(grbl.moveTo([10, 10], signal)).rejects.toThrow(/dropped the connection/);
  await grbl.stop();
  await vi.waitFor(() => expect(mock).toMatchObject({ state: 'Idle', place: [5, 5] }), { interval: 2 });
});

test('a stop that cannot be delivered is reported', async () => {
  const { mock, grbl } = await open({ moveMs: 50, onMove: () => setTimeout(mock.server.stop, 5) });
  await expect(grbl.moveTo([10, 10], signal)).rejects.toThrow(/dropped/);
  await expect(grbl.stop()).rejects.toThrow(/has not confirmed that it stopped/);
});

test('a move that ends elsewhere, never ends, or is held at the machine is an error', async () => {
  await expect((await open({ slipMm: 0.5 })).grbl.moveTo([10, 10], signal)).rejects.toThrow(/went to X 10.5 mm/);
  await expect((await open({ moveMs: 2000 }, 50)).grbl.moveTo([10, 10], signal)).rejects.toThrow(
    /does not end its move/,
  );
  const { mock, grbl } = await open({ moveMs: 2000, onMove: () => setTimeout(() => (mock.state = 'Door:1'), 5) });
  await expect(grbl.moveTo([10, 10], signal)).rejects.toThrow(/Door:1/);
});

test('a restart between two moves is noticed, though the place looks the same', async () => {
  const { mock, grbl } = await open();
  mock.say('', "Grbl 1.1h ['$' for help]");
  await expect(grbl.place(signal)).rejects.toThrow(/restarted, and may have lost its place/);
});

test('a locked controller is never unlocked, but can be homed', async () => {
  const { mock, grbl } = await open({ state: 'Alarm' });
  await expect(grbl.place(signal)).rejects.toThrow(/locked by an alarm.*home: true/);
  await expect(grbl.home(signal)).rejects.toThrow(/error:5 \(homing is not enabled\)/);
  mock.homesAt = [-1, -1];
  await grbl.home(signal);
  expect(await grbl.place(signal)).toEqual([-1, -1]);
});

test('the last move of a killed scan is waited for, and its late "ok" shifts nothing', async () => {
  const mock = await mockGrbl({ moveMs: 25, queue: ['G4P0.01'] });
  mock.move([50, 50]);
  const grbl = await connect(mock);
  expect(await grbl.place(signal)).toEqual([50, 50]);
  await grbl.moveTo([60, 50], signal);
  expect(mock).toMatchObject({ state: 'Idle', place: [60, 50] });
});

test('no line is taken for a reply unless it is one, and a report gives back its numbers', () => {
  for (const line of ['>G54G20:ok', '[MSG:ok]', '[echo:G1X1]', 'okay']) expect(parseGrblLine(line).kind).toBe('other');
  const mm = fc.integer({ min: -999_999, max: 999_999 }).map((um) => um / 1000 + 0);
  fc.assert(
    fc.property(mm, mm, fc.constantFrom('', '|Pn:XY', '|Ov:100,100,100'), fc.string(), (x, y, rest, noise) => {
      const line = `<Hold:1|MPos:${x.toFixed(3)},${y.toFixed(3)},0.000${rest}>`;
      expect(parseGrblLine(line)).toMatchObject({ state: 'Hold:1', machine: [x, y], offset: undefined });
      expect(parseGrblLine(noise).kind).toBeTypeOf('string');
    }),
  );
});
