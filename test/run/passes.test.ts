import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse, stringify } from 'yaml';
import { describePasses, toMermaid } from '../../src/graph/diagram.js';
import { loadPipeline, RATE_NAMES } from '../../src/run/pipeline.js';
import { runCampaign } from '../../src/run/run.js';
import { smallCampaign } from '../support/campaign.js';
import { readJson } from '../support/cli.js';
import { WITH_PASSES } from '../support/passes.js';
import { scratch } from '../support/scratch.js';

const tiny = () => smallCampaign({ transmitters: 3, grid: 2, points: 401, reflections: 2 });
const pipelineWith = (from = '', to = '') =>
  join(scratch({ ...WITH_PASSES, 'passes.yaml': WITH_PASSES['passes.yaml'].replace(from, to) }), 'passes.yaml');

async function run(campaign, pipeline, out = scratch()) {
  const passes = [];
  const observe = (event) => event.type === 'pass' && passes.push(event);
  return { ...(await runCampaign(campaign, { pipeline, out, workers: 0 }, { observe })), passes };
}

test('a loop stops in the round that the same iteration stops in, and the pass after it gets its last record', async () => {
  const [campaign, pipeline] = [await tiny(), pipelineWith()];
  const { out, results, passes } = await run(campaign, pipeline);
  const rows = readFileSync(join(out, 'positions.csv'), 'utf8').trim().split('\n').slice(1);
  const losses = rows.map((row) => Number(row.split(',')[2]));
  const meanBy = (weight) =>
    losses.reduce((a, db) => a + weight(db) * db, 0) / losses.reduce((a, db) => a + weight(db), 0);
  const centres = [meanBy(() => 1)];
  do centres.push(meanBy((db) => 1 / Math.hypot(db - centres.at(-1), 0.5)));
  while (Math.abs(centres.at(-1) - centres.at(-2)) > 0.01);

  expect(centres.length).toBeGreaterThan(2);
  expect(passes.map(({ number }) => number)).toEqual(centres.map((_, round) => round + 2));
  expect(readJson(out, 'apart/tx2.json').centre).toBeCloseTo(centres.at(-1), 9);
  expect(results.warnings.filter((each) => /seen once|settled/.test(each))).toEqual(
    [1, 2, 3].map((n) => `tx${n}: seen once`),
  );

  const again = await run(campaign, pipeline, out);
  expect([again.passes, again.reused, again.results]).toEqual([[], ['tx1', 'tx2', 'tx3'], results]);
  renameSync(join(campaign, 'measured/tx1/p01.s2p'), join(scratch(), 'gone'));
  await run(campaign, pipeline, out);
  expect(readJson(out, 'apart/tx2.json')).toEqual(readJson((await run(campaign, pipeline)).out, 'apart/tx2.json'));
  expect(readJson(out, 'apart/tx2.json').centre).not.toBeCloseTo(centres.at(-1), 3);
});

test.each([
  [
    'most: 40, watch: db, tolerance: 0.01',
    'most: 2, watch: db',
    /"centre" has not settled in 2 rounds: in the last, db changed by/,
  ],
  ['most: 40, watch: db', 'most: 2, watch: dB', /no field "dB"/],
])('a loop that does not settle says so: %s, %s', async (from, to, message) => {
  const { results, passes } = await run(await tiny(), pipelineWith(from, to));
  expect(results.findings.find(({ code }) => code === 'not-converged').message).toMatch(message);
  expect(passes).toHaveLength(2);
});

test.each([
  [/repeat:[^]*/, '', /passes.yaml:5:32: centre: the stages form a cycle .* "repeat:"/],
  ['  centre: { most', '  centr: { most', /passes.yaml:8:3: repeat: there is no stage "centr". Did you mean "centre"/],
  ['  centre: { most', '  sums: { most', /repeat: sums does not work once per campaign/],
  ['  centre: { most', '  campaign: { most', /repeat: campaign is in no loop/],
  ['most: 40, ', '', /most/],
])('a mistake in a loop is told with its line: %s', async (from, to, message) => {
  await expect(loadPipeline(pipelineWith(from, to))).rejects.toThrow(message);
});

test('the diagram and the check show the passes', async () => {
  const { steps } = (await loadPipeline(pipelineWith())).plan;
  expect(toMermaid(steps, RATE_NAMES)).toMatch(
    /"pass 2, per transmitter"\]\n +s\d+\["apart[^]*-\.->\|"centre, up to 40 rounds"/,
  );
  expect(describePasses(steps).join()).toMatch(
    /centre to sums, apart, for up to 40 rounds, until db changes by no more than 0.01/,
  );
});

test('robust gives a second pass only to the transmitter that stands apart, also where only room-model is named', async () => {
  const campaign = await smallCampaign({ transmitters: 3, grid: 3, reflections: 3 });
  // Its rays are now 6 ns late but for a faint first one, so the cable of the others is tried on it.
  for (let p = 1; p <= 9; p++) {
    const file = join(campaign, `traced/tx3/p0${p}.txt`);
    const [header, direct, ...others] = readFileSync(file, 'utf8').trim().split('\n');
    const late = others.map((line) => line.replace(/^\S+/, (ns) => Number(ns) + 6));
    writeFileSync(
      file,
      [header, `${direct.split(' ')[0]} 1e-5 0`, direct.replace(/^\S+/, (ns) => Number(ns) + 6), ...late, ''].join(
        '\n',
      ),
    );
  }
  const { stages } = parse(
    readFileSync('pipelines/robust.yaml', 'utf8').replaceAll('tail: refitted-tail', 'tail: tail'),
  );
  const released = Object.fromEntries(
    Object.entries(stages).filter(([, { use }]) => !/pool-tails|refit-tail/.test(use)),
  );
  const older = await run(campaign, join(scratch({ 'p.yaml': stringify({ stages: released }) }), 'p.yaml'));
  const { results, passes } = await run(campaign, 'robust');
  expect(passes).toMatchObject([{ number: 2, transmitters: ['tx3'] }]);
  expect([older.passes, older.results]).toEqual([passes, results]);
});

test('enhance works in parts, and writes what it writes for the whole', async () => {
  const campaign = await smallCampaign({ transmitters: 1, grid: 9, points: 101, reflections: 1 });
  const set = [`model.file=${join(process.cwd(), 'test/run/fixtures/version-1/model.json')}`, 'model.points=64'];
  const folder = scratch({
    'idle.mjs': "export default { name: 'idle', summary: 'x', inputs: { rays: { type: 'rays' } }, map() {} };",
    'whole.yaml': 'extends: enhance\nmodules: [idle.mjs]\nstages:\n  idle: { use: idle, from: rays }',
  });
  const [parts, whole] = [
    await runCampaign(campaign, { pipeline: 'enhance', set, workers: 2, out: scratch() }),
    await runCampaign(campaign, { pipeline: join(folder, 'whole.yaml'), set, workers: 0, out: scratch() }),
  ];
  const { outputs } = readJson(whole.out, 'run.json');
  expect(readJson(parts.out, 'run.json').outputs).toEqual(outputs);
  for (const file of outputs.filter((path) => /^positions|\/p\d+\./.test(path)))
    expect(readFileSync(join(parts.out, file), 'utf8')).toBe(readFileSync(join(whole.out, file), 'utf8'));
  expect(parts.results.transmitters[0].rmsDelaySpreadNs).toBeCloseTo(whole.results.transmitters[0].rmsDelaySpreadNs, 9);
});
