import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { readRays, run } from '../../src/index.js';
import { runCampaign } from '../../src/run/run.js';
import { smallCampaign } from '../support/campaign.js';
import { readJson, scatterflow } from '../support/cli.js';
import { scratch, writeFiles } from '../support/scratch.js';

const PLANNED = `sweeps: { files: 'measured/{transmitter}/{position}.s2p' }
antennas: { transmit: antenna.csv, receive: antenna.csv }
positions: { file: positions.csv }
transmitters: { file: transmitters.csv }
room: { file: room.yaml, volume: 302 m^3 }
`;
const ROOM = `materials:
  stone: { itu: concrete, thickness: 0.2 }
floor: { z: 0, material: stone }
ceiling: { z: 3, material: stone }
walls:
  - { from: [0, 0], to: [8, 0], material: stone }
  - { from: [8, 0], to: [8, 6], material: stone }
  - { from: [8, 6], to: [0, 6], material: stone }
  - { from: [0, 6], to: [0, 0], material: stone }
`;
const table = (subject, ...rows) => [`${subject},x (m),y (m),z (m)`, ...rows, ''].join('\n');
const campaignText = (keys = 'carrier: 3.5 GHz, reflections: 1') =>
  `positions: { file: positions.csv }\ntransmitters: { file: transmitters.csv }\nroom: { file: room.yaml, ${keys} }\n`;
const unmeasured = (files = {}) =>
  scratch({
    'campaign.yaml': campaignText(),
    'room.yaml': ROOM,
    'transmitters.csv': table('transmitter', 'ap,1,1,2'),
    'positions.csv': table('position', 'desk,4,5,2', 'door,7,1,1'),
    ...files,
  });
const traceOf = (folder, out = scratch()) => run(folder, { pipeline: 'trace', out, workers: 0 });
const findingOf = ({ results }, code) => results.findings.find((finding) => finding.code === code);

test('trace writes tables that read back as the same rays', async () => {
  const out = scratch();
  const { code, stderr } = await scatterflow(['trace', unmeasured(), '--out', out]);
  expect(code, stderr).toBe(0);
  const [header, direct, ...others] = readFileSync(join(out, 'ap/desk.csv'), 'utf8').trim().split('\n');
  expect(header).toMatch(/^delay_ns,re,im,departure_azimuth_deg,/);
  expect(direct).toMatch(/^16.678205,.*,53.13,-?0.00,-126.87,-?0.00,direct$/);
  expect(others.map((row) => row.split(',')[7])).toEqual(Array(6).fill('R:stone'));

  const { links, warnings } = await readRays(join(out, 'ap/desk.csv'), { carrier: '3.5 GHz' });
  expect(warnings).toEqual([]);
  expect(links.map(({ delaysNs }) => delaysNs.length)).toEqual([7]);
  const kd = (2 * Math.PI * 3.5 * 5) / 0.299792458;
  expect([links[0].re[0], links[0].im[0]]).toEqual(
    [Math.cos(kd), -Math.sin(kd)].map((part) => expect.closeTo(part / (2 * kd), 7)),
  );
  expect((await scatterflow(['check', join(out, 'rays.yaml')])).stdout).toMatch(/ray files: 2/);
});

test('sweeps and a plan give a model, and that gives channels at positions that were never measured', async () => {
  const folder = await smallCampaign();
  writeFiles(folder, {
    'new.yaml': campaignText('').replace('positions.csv', 'new.csv'),
    'new.csv': table('position', 'far,12,7,1'),
  });
  const measured = await run(join(folder, 'from-plan.yaml'), { out: scratch(), workers: 0 });
  const truth = readJson(folder, 'truth.json').transmitters;
  for (const [i, { distanceM, tracer }] of measured.results.transmitters.entries()) {
    expect(distanceM).toBeCloseTo(truth[i].distanceM, 1);
    expect(Math.abs(tracer.delayOffsetNs)).toBeLessThan(0.2);
  }
  expect(measured.results.model.reverberationNs / 45).toBeCloseTo(1, 0.7);
  expect(measured.results.tracing).toMatchObject({
    facets: 6,
    carrierHz: 3.5e9,
    transmitters: [{ meanPaths: 129 }, {}],
  });

  const set = [`model.file=${JSON.stringify(join(measured.out, 'model.json'))}`];
  const { results, out } = await run(join(folder, 'new.yaml'), {
    pipeline: 'enhance',
    set,
    out: scratch(),
    workers: 0,
  });
  const [x, y, z] = results.tracing.transmitters[0].at;
  expect(results.transmitters[0].distanceM).toBeCloseTo(Math.hypot(12 - x, 7 - y, 1 - z), 2);
  expect(results.tracing.carrierHz).toBe(3.5e9);
  expect(readFileSync(join(out, 'realisations/1/tx2/far.s2p'), 'utf8')).toMatch(/synthetic/i);
});

test('a transmitter that is cut into parts gives the same results on threads as without', async () => {
  const folder = await smallCampaign({ transmitters: 1, grid: 9, points: 101, reflections: 1 });
  const grid = 'grid: { columns: 9, rows: 9, step: 21.41375 mm, plane: yz, centre: [1.7, 3.1, 1.35] }';
  writeFiles(folder, {
    'planned.yaml': PLANNED.replace('file: positions.csv', grid).replace('volume', 'reflections: 1, volume'),
  });
  const texts = [];
  for (const workers of ['0', '2']) {
    const out = scratch();
    const { code, stderr } = await scatterflow([
      'run',
      join(folder, 'planned.yaml'),
      '--pipeline',
      'classic',
      '--out',
      out,
      '--workers',
      workers,
    ]);
    expect(code, stderr).toBe(0);
    texts.push(readFileSync(join(out, 'results.json'), 'utf8'));
  }
  expect(texts[1]).toBe(texts[0]);
  expect(JSON.parse(texts[0]).tracing.transmitters[0]).toMatchObject({ meanPaths: 7, positions: { length: 81 } });
});

test('a checkpoint spares a second trace, until the plan, a drawing or a coordinate changes', async () => {
  const folder = unmeasured({
    'room.yaml': `${ROOM}drawings: [{ file: desk.obj, material: stone }]\n`,
    'desk.obj': 'v 2 2 1\nv 3 2 1\nv 3 3 1\nf 1 2 3\nl 1 2\n',
  });
  const first = await traceOf(folder);
  expect(findingOf(first, 'passed-over').message).toMatch(/desk.obj: passed over 1 line \(line 5\)/);
  const again = await traceOf(folder, first.out);
  expect(again.reused).toEqual(['ap']);
  expect(again.results).toEqual(first.results);
  for (const [file, from, to] of [
    ['room.yaml', '0.2', '0.3'],
    ['desk.obj', '3 3', '3 4'],
    ['positions.csv', '4,5', '4,4'],
    ['transmitters.csv', '1,1', '2,1'],
  ]) {
    writeFileSync(join(folder, file), readFileSync(join(folder, file), 'utf8').replace(from, to));
    expect((await traceOf(folder, first.out)).reused, file).toEqual([]);
  }
});

test('watching traces again when a drawing changes', async () => {
  const desk = 'v 2 2 1\nv 3 2 1\nv 3 3 1\nf 1 2 3\n';
  const folder = unmeasured({
    'room.yaml': `${ROOM}drawings: [{ file: desk.obj, material: stone }]\n`,
    'desk.obj': desk,
  });
  const until = new AbortController();
  onTestFinished(() => until.abort());
  let facets;
  const observe = (event) => event.type === 'analysis' && (facets = event.results.tracing?.facets);
  const options = { pipeline: 'trace', out: scratch(), workers: 0 };
  const running = runCampaign(folder, options, { observe, isLive: true, watchUntil: until.signal });
  await vi.waitUntil(() => facets === 7, { timeout: 60_000 });
  writeFiles(folder, { 'desk.obj': `${desk}v 2 3 1\nf 1 3 4\n` });
  await vi.waitUntil(() => facets === 8, { timeout: 60_000 });
  until.abort();
  expect((await running).results.tracing.facets).toBe(8);
});

test('antennas outside the plan or inside a wall are named, with their lines', async () => {
  const outcome = await traceOf(
    unmeasured({ 'positions.csv': table('position', 'desk,4,5,2', 'yard,40,5,1', 'niche,7.95,1,1') }),
  );
  expect(findingOf(outcome, 'outside-plan').message).toMatch(
    /^positions.csv:3: yard, at \(40, 5, 1\), is outside.* x 0 to 8,/,
  );
  expect(findingOf(outcome, 'inside-wall').message).toMatch(
    /^positions.csv:4: niche.* room.yaml:7 \(stone, 0.2 m thick\)/,
  );
  expect((await traceOf(unmeasured())).results.findings).toEqual([]);
});

test('the notch of an L-shaped building is outside, and a position that no path reaches is named', async () => {
  const notched = ROOM.replace(
    'to: [8, 6]',
    'to: [8, 3], material: stone }\n  - { from: [8, 3], to: [5, 3], material: stone }\n  - { from: [5, 3], to: [5, 6]',
  ).replace('from: [8, 6]', 'from: [5, 6]');
  const outcome = await traceOf(
    unmeasured({
      'room.yaml': notched,
      'positions.csv': table('position', 'desk,4,5,2', 'yard,7,5,1'),
      'campaign.yaml': campaignText('carrier: 500 MHz, transmissions: 0'),
    }),
  );
  expect(findingOf(outcome, 'outside-plan').message).toMatch(/yard/);
  expect(findingOf(outcome, 'outside-plan').consequences).toMatchObject([
    { code: 'no-path', message: expect.stringMatching(/to yard\./) },
  ]);
  expect(findingOf(outcome, 'material-out-of-range').message).toMatch(/stone \(1 to 100 GHz\).*500 MHz/);
});

const FOREST = Array.from(
  { length: 80 },
  (_, i) => `  - { from: [${(i * 37) % 79}, 0], to: [${(i * 53) % 83}, 60], material: stone }\n`,
);

test.each([
  ['no carrier', { 'campaign.yaml': campaignText('') }, /campaign.yaml:3:\d+: .*"carrier: 3.5 GHz"/],
  [
    'no transmitters',
    { 'campaign.yaml': campaignText().replace(/transmitters.*/, '') },
    /campaign.yaml:3:.*Add "transmitters:"/,
  ],
  ['too many reflections', { 'campaign.yaml': campaignText('reflections: 20') }, /campaign.yaml:3:\d+: .*at most 8/],
  ['three diffractions', { 'campaign.yaml': campaignText('diffractions: 3') }, /room.diffractions must be at most 2/],
  [
    'a position on the transmitter',
    { 'positions.csv': table('position', 'a,1,1,2') },
    /positions.csv:2: a is where ap stands/,
  ],
  [
    'a drawing for a room file',
    { 'campaign.yaml': campaignText().replace('room.yaml', 'a.dxf'), 'a.dxf': '' },
    /drawings: \[/,
  ],
  [
    'too large a search',
    {
      'campaign.yaml': campaignText('carrier: 5 GHz, reflections: 8, transmissions: 32'),
      'room.yaml': ROOM + FOREST.join(''),
    },
    /with 8 reflections, ap needs about \d+ million beams.*"reflections: \d"/,
  ],
])('%s is refused with the cure', async (_, files, message) => {
  await expect(traceOf(unmeasured(files))).rejects.toThrow(message);
});
