import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { loadCampaign } from '../../../src/data/campaign/load.js';
import { readSweeps } from '../../../src/data/campaign/read-file.js';
import { planScan } from '../../../src/run/measure/plan.js';
import { Scan } from '../../../src/run/measure/scan.js';
import { blocksOf, savedFiles } from '../../docs/pages.js';
import { FAULTS, withFault } from '../../support/faulty-disk.js';
import { scratch, writeFiles } from '../../support/scratch.js';
import { serve } from '../../support/serve.js';
import { bench, campaignYaml, channelAt, expectOwnPlaces, PLACES } from './bench.js';

/** Scans with an operator who gives these answers, or acts and then answers, and after them is gone. */
async function scan(folder, { answers = [], isConfirmed = true, transmitter = undefined, signal = undefined } = {}) {
  const said = [];
  const ask = async (question) => {
    said.push(question);
    const answer = answers.shift();
    return typeof answer === 'function' ? answer(question) : answer;
  };
  const session = {
    operator: { say: (line) => said.push(line), ask },
    signal: signal ?? new AbortController().signal,
    pollMs: 3,
  };
  let error;
  try {
    const scanning = await Scan.survey(await planScan(await loadCampaign(folder), transmitter));
    await scanning.run(session, isConfirmed);
  } catch (thrown) {
    error = thrown.message;
  }
  return { error, said: said.join('\n') };
}

const namesIn = (...path) => (existsSync(join(...path)) ? readdirSync(join(...path)).sort() : []);
const edit = (folder, from, to) =>
  writeFileSync(join(folder, 'campaign.yaml'), readFileSync(join(folder, 'campaign.yaml'), 'utf8').replace(from, to));

test('a scan sweeps at rest at every place, notes how, and keeps the drift out of the campaign', async () => {
  const { folder, grbl, vna } = await bench({ spoil: (number) => ({ degrees: 2 * number }) });
  const { error, said } = await scan(folder);
  expect(error).toBeUndefined();
  expect(grbl.targets).toEqual([...PLACES, PLACES[0]]);
  expect(vna.sweptWhile).toEqual(Array(7).fill('Idle'));
  await expectOwnPlaces(folder);
  expect(namesIn(folder, 'aside/tx1')).toEqual(['p01-drift-1.s2p']);
  expect(said).toMatch(/warning: tx1: the drift at p01 is -?0\.0\d dB and 12\.0°/);
  const text = readFileSync(join(folder, 'measured/tx1/p04.s2p'), 'utf8');
  for (const note of [
    /time: \d{4}-.*Z/,
    /place: x 0 m, y 0.02 m, z 0.01 m/,
    /scanner: X 120 mm, Y 60 mm/,
    /analyser: .*E8362C/,
    /bandwidth: 1 kHz/,
    /power: -3 dBm/,
  ])
    expect(text).toMatch(note);
});

describe('a bad sweep', () => {
  test.each([
    ['level', { gainDb: -20 }, /p03: its level dropped by (19|20)\.\d dB/],
    ['incomplete', { unmeasuredAbove: 3.5e9 }, /p03: 50 of its points were not measured/],
    ['noisy', { noise: 3e-4 }, /p03: its noise rose by/],
    ['flawed', { spikeAt: 3.5e9 }, /p03: it has a spike/],
    ['copy', { isStale: true }, /p03: it is an exact copy of the sweep of p02/],
  ])('of the kind %s is set aside, and measured again', async (kind, fault, message) => {
    const { folder } = await bench({ spoil: (number) => number === 3 && fault });
    const { error, said } = await scan(folder);
    expect([error, said]).toEqual([undefined, expect.stringMatching(message)]);
    expect(namesIn(folder, 'aside/tx1')).toEqual(['p01-drift-1.s2p', `p03-${kind}-1.s2p`]);
    await expectOwnPlaces(folder);
  });

  test.each([[[1]], [[3, 4]], [[7]]])(
    'is not kept, and pauses nothing, when the sweeps %j are weak',
    async (numbers) => {
      const { folder } = await bench({ spoil: (number) => numbers.includes(number) && { gainDb: -12 } });
      const { error, said } = await scan(folder);
      expect([error, said]).toEqual([undefined, expect.not.stringMatching(/Paused|warning/)]);
      await expectOwnPlaces(folder);
    },
  );

  test('is kept if the place is what makes it weak', async () => {
    const { folder } = await bench({ spoil: (_, [, y]) => y > 50 && { gainDb: -8 } });
    const { error, said } = await scan(folder);
    expect([error, said.match(/It is kept/g).length]).toEqual([undefined, 1]);
    expect(namesIn(folder, 'measured/tx1')).toHaveLength(6);
  });
});

describe('a lasting fault', () => {
  test('pauses the scan with its cause until it is mended', async () => {
    let isLoose = true;
    const { folder } = await bench({ spoil: (number) => number >= 4 && isLoose && { gainDb: -15 } });
    const { error, said } = await scan(folder, { answers: [() => ((isLoose = false), '')] });
    expect(error).toBeUndefined();
    expect(said).toMatch(
      /Paused at p04 of tx1: its level dropped by 1\d.* Back at p01 the level dropped by 15\.0 dB too.*Check the cables/,
    );
    await expectOwnPlaces(folder);
  });

  test.each([
    ['a slow fall', (number) => ({ gainDb: -1.4 * number }), /level dropped/],
    ['a cable that is off from the start', () => ({ gainDb: -200 }), /Paused at p01.*only noise/],
    ['a frozen trace', (number) => number > 2 && { isStale: true }, /Paused at p03.*no longer sweeps/],
  ])('ends a scan that nobody attends: %s', async (_, spoil, message) => {
    const { folder, vna } = await bench({ spoil });
    const { error, said } = await scan(folder);
    expect([error, said]).toEqual([expect.stringMatching(/nobody is at the terminal/), expect.stringMatching(message)]);
    expect(namesIn(folder, 'measured/tx1').length).toBeLessThan(6);
    expect(vna.state.mode).toBe('CONT');
  });

  test('can be accepted', async () => {
    const { folder } = await bench({ spoil: (number) => number >= 4 && { gainDb: -15 } });
    expect((await scan(folder, { answers: ['accept'] })).error).toBeUndefined();
    expect(namesIn(folder, 'measured/tx1')).toHaveLength(6);
  });
});

describe('nothing moves', () => {
  test.each([
    [
      ['travel: [200 mm, 100 mm]', 'travel: [119 mm, 100 mm]'],
      /campaign.yaml:\d+:\d+: .*p03 lies at X 120 mm, Y 40 mm, outside the travel/,
    ],
    [['centre: [100 mm', 'centre: [-100 mm'], /so is travel/],
    [['rows: 2', 'rows: 2, layers: 2'], /no plane/],
    [['{position}.s2p', '{position}.csv'], /needs a Touchstone file/],
    [['{position}.s2p', '{position}.s2p\n  parameter: "S21\';*RST"'], /cannot be measured/],
    [['{position}.s2p', '{polarisation}/{position}.s2p'], /campaign.yaml:\d+:\d+: .*one polarisation.*VV in place of/],
    [['{position}.s2p', '{position}.s2p\n  parameter: { VV: S21, VH: S12 }'], /a scan measures one polarisation/],
    [['stop: 4 GHz', 'stop: 2 GHz'], /stop must be above start/],
    [[/address: "[^"]*", start/, 'start'], /analyser.address is missing/],
    [[/(address: "[^"]*):\d+", start/, '$1", start'], /is not an address/],
  ])('and nothing is contacted after the edit %j', async ([from, to], message) => {
    const { folder, grbl, vna } = await bench();
    edit(folder, from, to);
    expect((await scan(folder)).error).toMatch(message);
    expect(grbl.server.connections + vna.server.connections).toBe(0);
  });

  test.each(['../up', 'a\nG0 X999', '.hidden', 'a/b'])('for a transmitter named %j', async (transmitter) => {
    const { folder, grbl } = await bench();
    expect((await scan(folder, { transmitter })).error).toMatch(/cannot be part of a file's name/);
    expect(grbl.server.connections).toBe(0);
  });

  test.each([[[]], [['']], [['no']]])('or changes after the answers %j', async (answers) => {
    const { folder, grbl, vna } = await bench();
    expect((await scan(folder, { answers, isConfirmed: false })).error).toMatch(/Nothing was moved/);
    expect([grbl.targets, vna.log]).toEqual([[], ['*IDN?']]);
  });

  test('from a place outside the travel', async () => {
    const { folder, grbl } = await bench();
    grbl.place = [-399, -299];
    expect((await scan(folder)).error).toMatch(/stands at X -399 mm, Y -299 mm, outside the travel/);
    expect(grbl.targets).toEqual([]);
  });
});

test('it asks once, homes if told to, and works in negative coordinates', async () => {
  const { folder, grbl } = await bench();
  Object.assign(grbl, { state: 'Alarm', homesAt: [-1, -1] });
  edit(folder, /centre: \[100.*100 mm\]/, 'centre: [-100 mm, -50 mm], travel: [-200 mm, -100 mm], home: true');
  const { error, said } = await scan(folder, { answers: ['y'], isConfirmed: false });
  expect([error, said.match(/\[y\/N\]/g).length, grbl.targets[0]]).toEqual([undefined, 1, [-120, -60]]);
});

test('a sweep during which the scanner is moved, or raises an alarm, is not kept', async () => {
  for (const upset of [(grbl) => (grbl.place = [0, 0]), (grbl) => grbl.alarm(1)]) {
    const { folder, grbl } = await bench({ spoil: (number) => void (number === 3 && upset(grbl)) });
    expect((await scan(folder)).error).toMatch(/has left p03|ALARM:1/);
    expect(namesIn(folder, 'measured/tx1')).toEqual(['p01.s2p', 'p02.s2p']);
  }
});

describe('a second start', () => {
  async function halfDone(options = {}) {
    const made = await bench(options);
    await scan(made.folder);
    for (const name of ['p02', 'p05']) rmSync(join(made.folder, `measured/tx1/${name}.s2p`));
    made.grbl.targets = [];
    return made;
  }

  test('measures only what is missing or cut short, and leaves the rest as it is', async () => {
    const { folder, grbl } = await halfDone();
    const [first, sixth] = ['p01', 'p06'].map((name) => readFileSync(join(folder, `measured/tx1/${name}.s2p`), 'utf8'));
    writeFiles(folder, { 'measured/tx1/p06.s2p': sixth.split('\n').slice(0, 60).join('\n') + '\n' });
    expect((await scan(folder)).error).toBeUndefined();
    expect(grbl.targets).toEqual([1, 4, 5, 0].map((n) => PLACES[n]));
    expect(readFileSync(join(folder, 'measured/tx1/p01.s2p'), 'utf8')).toBe(first);
    expect(namesIn(folder, 'aside/tx1')).toContain('p06-unreadable-1.s2p');
    await expectOwnPlaces(folder);
  });

  test('refuses other settings and other places', async () => {
    const { folder, grbl, vna } = await halfDone();
    for (const [from, to, message] of [
      ['points: 101', 'points: 201', /points 101, not 201/],
      ['-3 dBm', '-4 dBm', /power -3 dBm, not -4 dBm/],
      ['step: 20 mm', 'step: 21 mm', /place x 0 m, y -0.02 m/],
      ['centre: [100 mm', 'centre: [101 mm', /scanner target X 80 mm, Y 40 mm, not X 81 mm/],
      ['bandwidth: 1 kHz, ', 'averages: 1, ', /bandwidth 1 kHz, not 30 kHz/],
    ]) {
      edit(folder, from, to);
      expect((await scan(folder)).error).toMatch(message);
      edit(folder, to, from);
    }
    vna.state.corrected = '0';
    expect((await scan(folder)).error).toMatch(/correction on, not off/);
    expect(grbl.targets).toEqual([]);
  });

  test('notices a scanner that took another place for its zero', async () => {
    const { folder, grbl, room } = await halfDone();
    [room.zeroMm, grbl.place] = [grbl.place, [0, 0]];
    expect((await scan(folder)).said).toMatch(/Paused at p01.*lost its zero/);
    expect(namesIn(folder, 'measured/tx1')).toHaveLength(4);
    [room.zeroMm, grbl.place] = [
      [0, 0],
      [0, 0],
    ];
    expect((await scan(folder)).error).toBeUndefined();
    await expectOwnPlaces(folder);
  });
});

test('a silent analyser gets two more attempts, each on a new connection', async () => {
  const { folder, vna } = await bench();
  let silences = 2;
  vna.deliver = (socket, bytes, command) =>
    (vna.swept.length > 2 && /DATA\?/.test(command) && silences-- > 0) || socket.write(bytes);
  edit(folder, 'timeout: 2 s', 'timeout: 0.2 s');
  expect((await scan(folder)).error).toBeUndefined();
  expect(vna.server.connections).toBe(3);
  silences = Infinity;
  expect((await scan(folder, { transmitter: 'tx2' })).error).toMatch(
    /did not answer CALC:DATA\? SDATA.*last of 3 attempts/,
  );
  expect(vna.state.traces).toEqual({ CH1_S11_1: 'S11' });
});

test('by hand, each position and each further transmitter is asked for, even with --yes', async () => {
  const { folder, vna, grbl } = await bench();
  writeFiles(folder, {
    'campaign.yaml': `${campaignYaml(vna).replace('.s2p', '.s4p\n  parameter: s43')}transmitters: { file: tx.csv }\n`,
    'tx.csv': 'transmitter,x,y,z\ndoor,1,2,1\nwindow,5,2,1\n',
  });
  vna.wired = 'S43';
  const obey = (question) => ((grbl.place = PLACES[Number(/at p0(\d)/.exec(question)?.[1] ?? 1) - 1]), '');
  const { error, said } = await scan(folder, { answers: Array(10).fill(obey) });
  expect(said).toMatch(/antenna at p01 of door \(x 0 m, y -0.02 m, z -0.01 m\)[^]*Set up window \(at x 5 m/);
  expect(error).toMatch(/nobody is at the terminal/);
  expect([namesIn(folder, 'measured/door').length, namesIn(folder, 'measured/window').length]).toEqual([6, 2]);
  rmSync(join(folder, 'measured/window'), { recursive: true });
  expect((await scan(folder)).said).toMatch(/Set up window[^\n]*$/);
  const { sweeps, warnings } = await readSweeps(join(folder, 'measured/door/p02.s4p'), { parameter: 'S43' });
  expect([sweeps[0].re[0], warnings]).toEqual([expect.closeTo(channelAt(PLACES[1], 3e9)[0], 4), []]);
});

test('two scans cannot measure into one campaign', async () => {
  const { folder } = await bench();
  let second;
  await scan(folder, { isConfirmed: false, answers: [async () => void (second = await scan(folder))] });
  expect(second.error).toMatch(/Another scan is measuring/);
});

describe("a user's driver", () => {
  test('moves a scanner, as the manual shows it', async () => {
    const { folder, vna, grbl } = await bench();
    const stage = await serve((socket) =>
      socket.on('data', (bytes) => {
        const [command, axes, x, y] = String(bytes).trim().split(' ');
        if (command === 'MOVE' && axes === 'AB') grbl.place = [Number(x), Number(y)];
        socket.write(`${command === 'WHERE?' ? grbl.place : 0}\n`);
      }),
    );
    writeFiles(folder, {
      'stage.mjs': savedFiles(blocksOf('docs/measure.md'))['hall/stage.mjs'],
      'campaign.yaml': campaignYaml(vna, { server: stage }).replace(
        'settle',
        'driver: stage.mjs, options: { axes: AB }, settle',
      ),
    });
    expect((await scan(folder)).error).toBeUndefined();
    await expectOwnPlaces(folder);
    edit(folder, 'axes: AB', 'axes: CD');
    expect((await scan(folder, { transmitter: 'tx2' })).error).toMatch(
      /stage.mjs: "moveTo" ended at X 80 mm, Y 40 mm for X 100 mm/,
    );
    edit(folder, 'axes:', 'axis:');
    expect((await scan(folder, { transmitter: 'tx2' })).error).toMatch(/options.axis is not a known key/);
  });

  test.each([
    [
      '{ sweep: () => ({ re: Array(settings.points).fill(settings.start / 1e10), im: Array(settings.points).fill(0.1) }) }',
      undefined,
    ],
    ['{ sweep: () => ({ re: [1], im: [1] }) }', /must return \{ re, im \}, each a list of 101 numbers/],
    ['{ sweep() { throw new Error("no lock"); } }', /The driver vna.mjs: no lock/],
    ['{}', /needs the functions sweep/],
  ])('for an analyser may return %s', async (instrument, message) => {
    const folder = scratch({
      'vna.mjs': `export default { name: 'mine', open: (_, { settings }) => (${instrument}) };`,
      'campaign.yaml': campaignYaml({ server: {} })
        .replace(/address: "[^"]*"/, 'driver: vna.mjs')
        .replace('columns: 3, rows: 2', 'columns: 1'),
    });
    const { error } = await scan(folder, { answers: [''] });
    expect(error).toEqual(message && expect.stringMatching(message));
    if (!message) expect((await readSweeps(join(folder, 'measured/tx1/p01.s2p'))).sweeps[0].re[5]).toBe(0.3);
  });
});

test('whichever file operation fails, a scan leaves whole sweeps only, and the next one completes them', async () => {
  const { folder } = await bench();
  for (let at = 0, hit = true; hit; at += 2) {
    for (const name of ['measured', 'aside']) rmSync(join(folder, name), { recursive: true, force: true });
    let error;
    ({ hit } = await withFault(folder, FAULTS['a failed operation'], at, async () => ({ error } = await scan(folder))));
    if (!error) continue;
    if (hit.operation !== 'readdir') expect(error).toMatch(/^Cannot write/);
    for (const name of namesIn(folder, 'measured/tx1'))
      expect((await readSweeps(join(folder, 'measured/tx1', name))).sweeps[0].tones.count).toBe(101);
    if (at % 10 > 0) continue;
    expect((await scan(folder)).error).toBeUndefined();
    await expectOwnPlaces(folder);
  }
});
