import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Duplex } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { expect, onTestFinished, test, vi } from 'vitest';
import { startLaboratory } from '../../../src/data/simulate/instruments/laboratory.js';
import { seededRandom } from '../../../src/dsp/random.js';
import { blocksOf } from '../../docs/pages.js';
import { readJson, runCampaign, scatterflow, startScatterflow } from '../../support/cli.js';
import { MODELS } from '../../support/mock-analyser.js';
import { scratch, writeFiles } from '../../support/scratch.js';
import { requirePython } from '../../support/tools.js';
import { openTab } from '../monitor/serve.js';
import { bench, campaignYaml, expectOwnPlaces } from './bench.js';

const patiently = { timeout: 60_000, interval: 10 };
const SMALL = { transmitters: 1, grid: 2, points: 801, reflections: 4, wallErrorMm: 0, seed: 1, paceMs: 0 };
const measure = (folder, ...flags) => startScatterflow(['measure', folder, '--out', join(folder, 'out'), ...flags]);

async function laboratory(faults = []) {
  const folder = scratch();
  const { addresses, close } = await startLaboratory(folder, SMALL, faults);
  onTestFinished(close);
  return { folder, addresses };
}

test("the manual's two commands scan the simulated room, and end in the results of a plain run", async () => {
  const [serving, measuring] = blocksOf('docs/measure.md')[0]
    .code.trim()
    .split('\n')
    .map((line) => line.split(' ').slice(1));
  const cwd = scratch();
  const lab = startScatterflow([...serving, '--grid', '4', '--fault', 'glitch@3', '--fault', 'disconnect@6'], { cwd });
  await vi.waitUntil(() => lab.output.stderr.includes('another terminal'), patiently);
  const { child, output, exited } = startScatterflow([...measuring, '0'], { cwd, stdio: 'pipe' });
  await vi.waitUntil(() => output.stderr.includes('[y/N]'), patiently);
  const tab = await openTab(/Monitor: (\S+)/.exec(output.stderr)[1]);
  await vi.waitFor(() => expect(tab.run()).toMatchObject({ expected: 16, troubles: [{ kind: 'asking' }] }), patiently);
  child.stdin.write('y\n');

  const { code, stderr } = await exited;
  expect([code, stderr]).toEqual([
    0,
    expect.stringMatching(/p03: its level dropped[^]*new connection[^]*\ntx1: the drift at p01/),
  ]);
  expect(tab.run()).toMatchObject({ status: 'done', settled: 16, troubles: [] });
  const plain = await runCampaign(join(cwd, 'lab'));
  expect(readFileSync(join(cwd, 'results/lab-robust/results.json'))).toEqual(
    readFileSync(join(plain.out, 'results.json')),
  );
  const [low, high] = plain.results.transmitters[0].diffuse.betaCi95;
  const [{ betaPerNs, pathLossDb }] = readJson(cwd, 'lab/truth.json').transmitters;
  expect([low < betaPerNs, betaPerNs < high, plain.results.transmitters[0].pathLossDb]).toEqual([
    true,
    true,
    expect.closeTo(pathLossDb, 1),
  ]);
  lab.child.kill('SIGINT');
  expect((await lab.exited).code).toBe(0);
});

test('an alarm ends the scan with its cause, and what was measured is analysed', async () => {
  const { folder } = await laboratory(['alarm@2', 'uncorrected']);
  const { code, stderr } = await measure(folder, '--yes').exited;
  expect([code, stderr]).toEqual([
    1,
    expect.stringMatching(/warning: the analyser's correction is off[^]*ALARM:1 [^\n]*\n$/),
  ]);
  expect(readJson(folder, 'out/results.json').transmitters[0].positions).toBe(2);
});

test('Ctrl-C stops the motion, and puts the analyser back', async () => {
  const { folder, grbl, vna } = await bench();
  const { child, exited } = measure(folder, '--yes');
  grbl.onMove = (number) => {
    grbl.moveMs = 60_000;
    if (number === 2) child.kill('SIGINT');
  };
  expect(await exited).toMatchObject({ code: 130, stderr: expect.stringMatching(/measure what is missing/) });
  expect([grbl.state, grbl.place, vna.state]).toEqual(['Idle', [90, 40], MODELS.PNA.state]);
  expect(readdirSync(join(folder, 'measured/tx1'))).toEqual(['p01.s2p']);
  const { polledAt } = grbl;
  expect((polledAt.at(-1) - polledAt[0]) / (polledAt.length - 1), 'ms between status queries').toBeGreaterThan(190);
});

test('after kill -9 and dropped connections at random moments, every position is there once, of its own place', async () => {
  const { uniform } = seededRandom('kills', process.env.FUZZ_SEED ?? 1);
  const { folder, grbl, vna } = await bench();
  Object.assign(grbl, { moveMs: 60 });
  Object.assign(vna, { sweepMs: 30 });
  const path = join(folder, 'measured/tx1');
  const read = () =>
    Object.fromEntries(
      (existsSync(path) ? readdirSync(path) : [])
        .filter((name) => name.endsWith('.s2p'))
        .map((name) => [name, readFileSync(join(path, name), 'utf8')]),
    );
  let before = {};
  for (const victim of ['process', 'scanner', 'process', 'process']) {
    const { child, output, exited } = measure(folder, '--yes');
    await vi.waitUntil(() => /Measuring|nothing to measure/.test(output.stderr), patiently);
    await sleep(900 * uniform());
    if (victim === 'process') child.kill('SIGKILL');
    else [vna, grbl].forEach(({ server }) => server.drop());
    await exited;
    expect(read()).toMatchObject(before);
    before = read();
  }
  expect((await measure(folder, '--yes').exited).code).toBe(0);
  expect(read()).toMatchObject(before);
  expect(new Set(vna.sweptWhile)).toEqual(new Set(['Idle']));
  await expectOwnPlaces(folder);
});

test('a scanner on a serial port is driven through a pseudo-terminal', async (context) => {
  const bridge = `
import os, pty, select, sys, tty
master, slave = pty.openpty()
tty.setraw(slave)
print(os.ttyname(slave), file=sys.stderr, flush=True)
while True:
    for source in select.select([0, master], [], [])[0]:
        os.write(master if source == 0 else 1, os.read(source, 4096) or sys.exit())`;
  const terminal = spawn(requirePython(context, 'pty'), ['-c', bridge]);
  onTestFinished(() => void terminal.kill());
  const address = String((await once(terminal.stderr, 'data'))[0]).trim();
  const { folder, grbl, vna } = await bench();
  grbl.attach(Duplex.from({ readable: terminal.stdout, writable: terminal.stdin }).on('error', () => undefined));
  writeFiles(folder, { 'campaign.yaml': campaignYaml(vna, { server: { address } }).replace('rows: 2', 'rows: 1') });
  expect(await measure(folder, '--yes').exited).toMatchObject({ code: 0 });
  expect([grbl.targets.join(' '), grbl.server.connections]).toEqual(['80,50 100,50 120,50 80,50', 0]);
});

test('PyVISA reads the simulated analyser, in which a ramped sweep loses late echoes', async (context) => {
  const { addresses } = await laboratory();
  const client = `
import json, sys, pyvisa
vna = pyvisa.ResourceManager('@py').open_resource('TCPIP::127.0.0.1::%s::SOCKET' % sys.argv[1], read_termination='\\n', write_termination='\\n', timeout=20000)
for line in ['SENSe1:FREQuency:STOP 4e9', 'sense:frequency:start 3e9', ':SENS:SWE:POIN 801', 'SENS:BWID 1000', 'SOUR:POW 99', "CALC:PAR:EXT 'm','S21'", "CALC:PAR:SEL 'm'", 'FORM:DATA REAL,64']:
    vna.write(line)
def sweep(generation):
    vna.query('SENS:SWE:GEN %s;:SENS:SWE:MODE SINGle;*OPC?' % generation)
    return vna.query_binary_values('CALC:DATA? SDATA', datatype='d', is_big_endian=True)
ramped, stepped = sweep('ANAL'), sweep('STEP')
vna.write('FORM ASCii,0')
print(json.dumps([vna.query('*IDN?'), float(vna.query('SOUR:POW?')), vna.query('SYST:ERR?'), vna.query_ascii_values('SENS:X?')[1], ramped, stepped, vna.query_ascii_values('CALC:DATA? SDATA')]))`;
  const python = requirePython(context, 'pyvisa_py');
  const { stdout } = await promisify(execFile)(python, ['-c', client, addresses.analyser.split(':').at(-1)]);
  const [identity, power, error, secondHz, ramped, stepped, asText] = JSON.parse(stdout);
  expect([identity, power, error, secondHz]).toEqual([expect.stringMatching(/N5222B/), 10, '+0,"No error"', 3.00125e9]);
  expect(asText).toEqual(stepped.map((value) => expect.closeTo(value, 12)));
  expect(Math.hypot(...ramped) / Math.hypot(...stepped)).toBeLessThan(0.97);
  expect(10 * Math.log10(Math.hypot(...stepped) ** 2 / 801)).toBeCloseTo(-47, -1);
});

test('a dry run contacts nothing, writes nothing, and tells a sweep that does not suit the room', async () => {
  const { folder, grbl, vna } = await bench();
  writeFiles(folder, { 'campaign.yaml': `${campaignYaml(vna, grbl)}room: { volume: 300 m^3 }\n` });
  const { code, stdout } = await scatterflow(['measure', folder, '--dry-run'], { cwd: folder });
  expect([code, grbl.server.connections + vna.server.connections, readdirSync(folder)]).toEqual([
    0,
    0,
    ['campaign.yaml'],
  ]);
  // 89 mm from zero, five steps of 20 mm, and one back to the first.
  expect(stdout).toMatch(
    /Path: 0.209 m [^]*range of 100 ns \(30 m\), and a resolution of 0.99 ns[^]*0.233 wavelengths/,
  );
  expect(stdout).toMatch(/warning: the delay range is too short for this room.*Use 48\d points/);
});
