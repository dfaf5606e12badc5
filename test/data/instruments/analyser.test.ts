import fc from 'fast-check';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { parseAddress } from '../../../src/data/instruments/address.js';
import { LostContact } from '../../../src/data/instruments/instrument.js';
import { ScpiAnalyser } from '../../../src/data/instruments/scpi-analyser.js';
import { numbersIn, plainValue, scpiReply } from '../../../src/data/instruments/scpi-reply.js';
import { mockAnalyser, MODELS } from '../../support/mock-analyser.js';

const signal = new AbortController().signal;
const tones = { startHz: 3e9, stepHz: 1e9 / 6, count: 7 };
const ASKED = { tones, parameter: 'S21', averages: 1, bandwidthHz: 1000, powerDbm: -3 };

function open(vna, asked = {}, { timeoutMs = 200, dialect = undefined } = {}) {
  const endpoint = { instrument: 'analyser', address: vna.server.address, timeoutMs } as const;
  return ScpiAnalyser.open(endpoint, { ...ASKED, ...asked }, dialect, signal);
}

function expectChannel({ re, im, complaint }, imaginary = -0.25) {
  expect(complaint).toBeUndefined();
  expect([...re]).toEqual([0, 1, 2, 3, 4, 5, 6].map((k) => expect.closeTo(0.3 + k / 60, 5)));
  expect([...im]).toEqual(Array(7).fill(expect.closeTo(imaginary, 5)));
}

const normalised = (state) => ({ ...state, selected: state.selected || undefined });

describe.each(Object.keys(MODELS))('%s', (model) => {
  test.each([1, 3])(
    'gives fresh, stepped, linear sweeps of %i averages, and is left as it was found',
    async (averages) => {
      const vna = await mockAnalyser(model, { sweepMs: model.startsWith('Libre') ? 10 : 0 });
      const analyser = await open(vna, { averages });
      for (const imaginary of [-0.25, 0.125]) {
        vna.channel = () => (hz) => [hz / 1e10, imaginary];
        expectChannel(await analyser.sweep(signal), imaginary);
        expect(vna.swept.at(-1)).toMatchObject({
          start: 3e9,
          stop: 4e9,
          points: 7,
          bandwidth: 1000,
          power: -3,
          averaged: averages,
        });
        expect(vna.swept.at(-1).generation ?? 'STEP').toBe('STEP');
      }
      expect(analyser).toMatchObject({ correction: 'on', stimulus: { ...ASKED, averages } });
      await analyser.close();
      expect(normalised(vna.state)).toEqual(normalised(MODELS[model].state));
      expect(vna.log.filter((line) => /\*RST|PRES|;/i.test(line))).toEqual([]);
      if (!vna.model.isChatty) expect(vna.errors).toEqual([]);
    },
  );
});

test('a band below the one that is set is reached too, and put back', async () => {
  const vna = await mockAnalyser('ZNB');
  Object.assign(vna.state, { start: 7e9, stop: 8e9 });
  const analyser = await open(vna);
  expectChannel(await analyser.sweep(signal));
  await analyser.close();
  expect(vna.state).toMatchObject({ start: 7e9, stop: 8e9 });
});

test('a block that holds newlines is read by its length, also a byte at a time', async () => {
  const newlines = Buffer.from([10, 10, 13, 10, 10, 10, 0xd0, 0x3f]).readDoubleLE();
  const deliver = async (socket, bytes, command) => {
    for (const piece of /DATA\?/.test(command) ? [...bytes].map((byte) => [byte]) : [bytes]) {
      socket.write(Buffer.from(piece));
      await new Promise(setImmediate);
    }
  };
  const vna = await mockAnalyser('PNA', { deliver, channel: () => () => [newlines, -newlines] });
  const analyser = await open(vna);
  for (const reading of [await analyser.sweep(signal), await analyser.sweep(signal)])
    expect([reading.re[6], reading.im[0]]).toEqual([newlines, -newlines]);
});

test('the byte order is taken from the frequencies, not from the command', async () => {
  expectChannel(await (await open(await mockAnalyser('FieldFox', { littleEndian: 'SWAP' }))).sweep(signal));
});

test('a reply that comes after its timeout is never taken for a later one', async () => {
  const vna = await mockAnalyser();
  const analyser = await open(vna, {}, { timeoutMs: 80 });
  await analyser.prepare(signal);
  const prompt = vna.deliver;
  vna.deliver = async (socket, bytes, command) => {
    if (/DATA\?/.test(command)) await ((vna.deliver = prompt), sleep(100));
    socket.write(bytes);
  };
  await expect(analyser.sweep(signal)).rejects.toThrow(LostContact);
  vna.channel = () => (hz) => [hz / 1e10, 0.5];
  expectChannel(await analyser.sweep(signal), 0.5);
  await analyser.close();
  expect(vna.server.connections).toBe(2);
  expect(vna.state).toEqual(MODELS.PNA.state);
});

test('a slow reply to a query that some models lack still counts', async () => {
  const deliver = async (socket, bytes, command) => {
    if (command === 'TRIG:SOUR?' && vna.state.source === 'EXT') await sleep(50);
    socket.write(bytes);
  };
  const vna = await mockAnalyser('PNA', { deliver });
  const analyser = await open(vna);
  expectChannel(await analyser.sweep(signal));
  await analyser.close();
  expect(vna.state.source).toBe('EXT');
});

test.each([
  [{ points: [2, 5] }, /took 5 points from 3 GHz to 4 GHz for 7 points/],
  [{ stop: [1e5, 3.5e9] }, /took 7 points from 3 GHz to 3.5 GHz for/],
  [{ power: [0, 10] }, /took 0 dBm for a power of -3 dBm/],
])('a setting that is clamped to %j is refused, and the rest put back', async (limits, message) => {
  const vna = await mockAnalyser('ENA');
  Object.assign(vna.limits, limits);
  Object.assign(vna.state, { points: 3, power: 2 });
  const before = structuredClone(vna.state);
  const analyser = await open(vna);
  await expect(analyser.prepare(signal)).rejects.toThrow(message);
  await analyser.close();
  expect(vna.state).toEqual(before);
});

test('a lower power and another bandwidth are reported as they were taken', async () => {
  const vna = await mockAnalyser('FieldFox');
  Object.assign(vna.limits, { power: [-40, -6], bandwidth: [3000, 1e5] });
  const analyser = await open(vna);
  await analyser.prepare(signal);
  expect(analyser.stimulus).toMatchObject({ powerDbm: -6, bandwidthHz: 3000 });
});

test('a correction that is off, interpolated, or lost with the band is told apart', async () => {
  const correctionOf = async (vna) => {
    const analyser = await open(vna);
    await analyser.prepare(signal);
    await analyser.close();
    return analyser.correction;
  };
  expect(await correctionOf(await mockAnalyser('PNA', { indicator: 'INT' }))).toBe('interpolated');
  const libre = await mockAnalyser('LibreVNA');
  libre.state.corrected = '0';
  expect(await correctionOf(libre)).toBe('off');
  const vna = await mockAnalyser('ENA', { afterSetting: (key) => key === 'stop' && (vna.state.corrected = '0') });
  expect(await correctionOf(vna)).toBe('off');
  expect(vna.state.corrected).toBe('1');
});

test('points that were not measured, an overload and an error all show in the reading', async () => {
  const unfinished = await mockAnalyser('ZNB', { channel: () => (hz) => (hz > 3.6e9 ? [9.91e37, 9.91e37] : [1, 0]) });
  const analyser = await open(unfinished);
  expect([...(await analyser.sweep(signal)).re]).toEqual([1, 1, 1, 1, NaN, NaN, NaN]);
  unfinished.errors.push('7,"Source unleveled"');
  expect((await analyser.sweep(signal)).complaint).toBe('7,"Source unleveled"');
  const overloaded = await mockAnalyser('LibreVNA', { isOverloaded: true, sweepMs: 10 });
  expect((await (await open(overloaded)).sweep(signal)).complaint).toMatch(/overload/);
});

test('LibreVNA 1.4 is not believed when it calls a sweep finished that has just begun', async () => {
  const vna = await mockAnalyser('LibreVNA 1.4', { sweepMs: 10 });
  const analyser = await open(vna);
  await analyser.sweep(signal);
  Object.assign(vna, { staleMs: 40, sweepMs: 90, channel: () => (hz) => [hz / 1e10, 0.5] });
  expectChannel(await analyser.sweep(signal), 0.5);
});

test('a band that is changed at the front panel is set again', async () => {
  const vna = await mockAnalyser();
  const analyser = await open(vna);
  await analyser.sweep(signal);
  vna.state.stop = 5e9;
  await expect(analyser.sweep(signal)).rejects.toThrow(/did not sweep 7 points from 3 GHz to 4 GHz/);
  expectChannel(await analyser.sweep(signal));
});

test('the trace that a killed scan left behind is used, and then removed', async () => {
  const vna = await mockAnalyser();
  await (await open(vna)).prepare(signal);
  vna.state.selected = 'CH1_S11_1';
  const analyser = await open(vna);
  expectChannel(await analyser.sweep(signal));
  await analyser.close();
  expect(vna.state.traces).toEqual({ CH1_S11_1: 'S11' });
});

test('an unknown model is left alone unless its dialect is given, and LibreVNA needs its device', async () => {
  const vna = await mockAnalyser('ENA', { identity: 'Siglent Technologies,SNA5002A,1,1' });
  await expect(open(vna)).rejects.toThrow(/SNA5002A.*instruments\.analyser\.dialect/);
  expect(vna.log).toEqual(['*IDN?']);
  expectChannel(await (await open(vna, {}, { dialect: 'ena' })).sweep(signal));
  const unplugged = await open(await mockAnalyser('LibreVNA', { serial: 'Not connected' }));
  await expect(unplugged.prepare(signal)).rejects.toThrow(/no device connected/);
});

test("a name in the analyser's reply is not sent back as a command", async () => {
  const vna = await mockAnalyser();
  vna.state.selected = 'a;*RST';
  const analyser = await open(vna);
  await analyser.prepare(signal);
  await analyser.close();
  expect(vna.log.join()).not.toContain('*RST');
});

test('any numbers come back from a block of either width and order, and no part of it passes for a reply', () => {
  const floats = fc.array(fc.float({ min: -1e6, max: 1e6, noNaN: true }), { minLength: 1, maxLength: 20 });
  fc.assert(
    fc.property(
      floats,
      fc.boolean(),
      fc.boolean(),
      fc.integer({ min: 3, max: 9 }),
      fc.nat(),
      (values, isWide, isBig, digits, cut) => {
        const bytes = Buffer.from((isWide ? Float64Array : Float32Array).from(values).buffer);
        if (isBig) bytes[isWide ? 'swap64' : 'swap32']();
        const whole = Buffer.concat([
          Buffer.from(`\r\n#${digits}${String(bytes.length).padStart(digits, '0')}`),
          bytes,
        ]);
        expect(scpiReply()(whole.subarray(0, cut % whole.length))).toBeUndefined();
        const { reply, length } = scpiReply()(Buffer.concat([whole, Buffer.from('\n1\n')]));
        expect([length, ...numbersIn(reply, values.length, isBig)]).toEqual([whole.length, ...values]);
      },
    ),
  );
  const indefinite = Buffer.concat([Buffer.from('#0'), Buffer.alloc(8, 10), Buffer.from('\n')]);
  expect(scpiReply(8)(indefinite).reply).toHaveLength(8);
});

test('values are compared in any of their legal forms', () => {
  expect(['REAL,+64', ' on', '"NA"', '+3.0E+009', 'False'].map(plainValue)).toEqual([
    'REAL,64',
    '1',
    'NA',
    '3000000000',
    '0',
  ]);
});

test('an address is taken only with its port, and a serial port only for a scanner', () => {
  for (const text of ['tcp://vna.lab:5025', 'vna.lab:5025', 'TCPIP0::vna.lab::5025::SOCKET'])
    expect(parseAddress(text, 'analyser')).toEqual({ host: 'vna.lab', port: 5025 });
  expect(parseAddress('tcp://[::1]:23', 'scanner')).toEqual({ host: '::1', port: 23 });
  expect(parseAddress('COM3', 'scanner')).toEqual({ device: 'COM3' });
  for (const text of [
    '',
    'vna.lab',
    'tcp://vna.lab',
    'tcp://:5025',
    'tcp://a:0',
    'tcp://a:70000',
    'http://a:80',
    'COM3',
  ])
    expect(() => parseAddress(text, 'analyser'), text).toThrow(/is not an address/);
});
