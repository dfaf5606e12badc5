import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fuzz } from '../../support/fuzz.js';
import { SAVINGS } from '../../support/text-file.js';
import { anyScene, carrierRad, expectScene, namesOf, read, room, TRACER_SAVINGS } from './scene.js';

const carrier = 3.5e9;
const PHASES = {
  'without-carrier': (path) => path.bounceRad,
  negated: (path) => carrierRad(path) - path.bounceRad,
};
const columns = (paths, phase) => [
  paths.map((path) => path.delayNs * 1e-9),
  paths.map((path) => path.gainDb),
  paths.map(PHASES[phase]),
];

const text = (scene, phase = 'without-carrier') =>
  scene
    .flatMap((paths) => [
      paths.length,
      ...(paths.length > 0 ? [...columns(paths, phase), ...new Array(4).fill(paths.map(() => 90.5))] : []),
    ])
    .map((line) => `${line}\n`)
    .join('');

function json(scene, phase = 'without-carrier', ends = { TX: 0, RX: 1, PAA_TX: 0, PAA_RX: 0 }) {
  const [Delay, Gain, Phase] = [0, 1, 2].map((n) => scene.map((paths) => columns(paths, phase)[n]));
  return `${JSON.stringify({ ...ends, Delay, Gain, Phase, AODEL: Gain })}\n`;
}

const FORMS = [
  ['Tx0Rx1.txt', text],
  ['qdOutput.json', json],
];

test.each(FORMS)('any scene comes back from %s in either convention', async (name, write) => {
  await fc.assert(
    fc.asyncProperty(anyScene, fc.constantFrom(...Object.keys(PHASES)), async (scene, phase) => {
      expectScene(await read(name, write(scene, phase), { carrier, phase }), scene);
    }),
  );
});

test.each(TRACER_SAVINGS)('saving the text with %s changes nothing, under any name', async (_, save) => {
  const scene = [[], ...room(8), room(1)[0].slice(0, 1)];
  expectScene(await read('run.txt', save(text(scene)), { carrier }), scene);
});

test.each([
  ...['a byte-order mark', 'UTF-16', 'CRLF', 'upper case', 'lower case'].map((name) => [name, SAVINGS[name]]),
  ['indentation and a list around it', (line) => JSON.stringify([JSON.parse(line)], null, 2)],
])('saving the JSON with %s changes nothing', async (_, save) => {
  expectScene(await read('qdOutput.json', save(json(room(8))), { carrier }), room(8));
});

test.each(Object.keys(PHASES))(
  'the direct paths settle that phases are %s, and expose the other as wrong',
  async (phase) => {
    const rays = await read('qdOutput.json', json(room(8), phase), { carrier });
    expectScene(rays, room(8));
    expect(rays.warnings).toEqual([]);
    const other = Object.keys(PHASES).find((name) => name !== phase);
    const { warnings } = await read('qdOutput.json', json(room(8), phase), { carrier, phase: other });
    expect(warnings).toEqual([expect.stringContaining(`Write "phase: ${phase}"`)]);
  },
);

test('where the values do not settle the convention, the error says what to write', async () => {
  await expect(read('qdOutput.json', json(room(1)), { carrier })).rejects.toThrow(
    /"phase: negated" if .* enablePhaseOutput/,
  );
  await expect(read('qdOutput.json', json(room(8), 'negated'), { carrier: 60e9 })).rejects.toThrow('right carrier');
  await expect(read('qdOutput.json', json(room(8)), { phase: 'without-carrier' })).rejects.toThrow('carrier: 60 GHz');
});

test("the scenario's settings give the carrier and the convention", async () => {
  const settings = (more) => ({ '../../../Input/paraCfgCurrent.txt': `ParameterName\tParameterValue\r\n${more}` });
  const flagged = settings('carrierFrequency\t3.5e9\r\nenablePhaseOutput\t1');
  expectScene(await read('qdOutput.json', json(room(1), 'negated'), {}, flagged), room(1));
  expectScene(await read('Tx0Rx1.txt', text(room(1)), {}, settings('carrierFrequency\t3.5e9')), room(1));
  expect((await read('Tx0Rx1.txt', text(room(1)), {}, settings(''))).carrierHz).toBe(60e9);
});

test('phases that are all 0 get the carrier term, and a warning', async () => {
  const scene = [room(1)[0].map((path) => ({ ...path, bounceRad: 0 }))];
  const rays = await read('Tx0Rx1.txt', text(scene), { carrier });
  expectScene(rays, scene);
  expect(rays.warnings).toEqual([expect.stringContaining('absent')]);
});

test('links are named by what varies, and a mix of transmitters is pointed out', async () => {
  const settings = { carrier, phase: 'without-carrier' };
  const both = json(room(2)) + json(room(2), undefined, { tx: 1, rx: 0, paaTx: 0, paaRx: 0 });
  expect((await read('a.json', both, settings)).warnings).toEqual([expect.stringContaining('"links: tx0"')]);
  const one = await read('a.json', both, { ...settings, links: 'tx1' });
  expect([namesOf(one), one.warnings]).toEqual([['tx1-rx0-step0', 'tx1-rx0-step1'], []]);
  const arrays = json(room(1), undefined, { TX: 0, RX: 1, PAA_TX: 1, PAA_RX: 0 });
  expect(namesOf(await read('a.json', arrays, settings))).toEqual(['tx0-rx1-txarray1-rxarray0']);
});

test.each([
  ['Tx0Rx1.txt', text(room(1)).replace(/.*\n$/, ''), 'line 7: the last block has no arrival azimuths'],
  ['Tx0Rx1.txt', text(room(1)).replace(/,-[\d.]+\n/, '\n'), 'line 3: expected 3 gains, and found 2'],
  ['Tx0Rx1.txt', `${text(room(1))}10000001\n`, 'limit of 10000000 rays'],
  ['a.json', json(room(1)) + json(room(1)).slice(0, 90), 'line 2: the file ends inside'],
  ['a.json', '{"Delay":[[1e-8,2e-8]],"Gain":[[-80]],"Phase":[[0,0]]}', 'differ in length'],
  ['a.json', '{"Delay":[[1e-8,2e-8]],"Gain":[[null,-80]],"Phase":[[0,0]]}', 'other than numbers'],
  ['a.json', '{"paths":[]}', 'has no "delay"'],
  ['a.json', `{"Delay":${'['.repeat(1e5)}`, 'limit of 32'],
  ['a.json', `{"Delay":[${'[],'.repeat(1e6)}[]]}`, 'limit of 1000000 links'],
])('a faulty %s is refused by its cause (%#)', async (name, content, cause) => {
  await expect(read(name, content, { carrier })).rejects.toThrow(cause);
});

test.each(FORMS)('mutations of %s never crash the reader', (name, write) =>
  fuzz(write([[], ...room(2)]), (bytes) => read(name, bytes, { carrier, phase: 'without-carrier' })),
);
