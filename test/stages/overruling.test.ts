// The faults of a laboratory, and the keys that overrule the estimate, from files to results.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { touchstoneText } from '../../src/data/sweeps/write-touchstone.js';
import { runCampaign } from '../../src/run/run.js';
import { exponential, observe } from '../support/channel.js';
import { bursts, crosstalk, delay, echo, gate, joint, spoil } from '../support/faults.js';
import { scratch } from '../support/scratch.js';

const TONES = { startHz: 3e9, stepHz: 1e9 / 512, count: 512 };
const ROOM = { paths: [[20.3, 1e-6]], diffuse: exponential(1e-8, 40, 20.3), noise: 3e-13, positions: 12 };
const { sweeps: sound } = observe(ROOM);

function run(sweeps, keys = '', options = {}) {
  const files = sweeps.map((sweep, p) => [`p${p + 10}.s2p`, touchstoneText({ tones: TONES, ...sweep }, [])]);
  const folder = scratch({
    'campaign.yaml': `sweeps:\n  files: '{position}.s2p'\n  ${keys}\n`,
    ...Object.fromEntries(files),
  });
  return runCampaign(folder, { out: scratch(), workers: 0, ...options });
}
const codesOf = ({ findings }) => findings.map(({ code }) => code).filter((code) => code !== 'no-rays');

test.each([
  ['precursor', echo(-15, 48)],
  ['precursor', crosstalk(-63, 1.5)],
  ['gated', gate(260)],
  ['band-joint', joint(70, 0.5)],
  ['interference', bursts((p) => p < 3, 0.6, 0.62, 4e-3)],
])('%s is the one finding, and the results are those of the sound sweeps', async (code, fault) => {
  const [{ results }, { results: expected }] = [await run(spoil(sound, fault)), await run(sound)];
  const [[got], [wanted]] = [results.transmitters, expected.transmitters];
  expect([codesOf(results), codesOf(expected)]).toEqual([[code], []]);
  expect(Math.abs(got.directDelayNs - 20.3)).toBeLessThan(0.1);
  expect(Math.abs(got.pathLossDb - wanted.pathLossDb)).toBeLessThan(0.2);
  expect(Math.abs(got.diffuse.share - wanted.diffuse.share)).toBeLessThan(0.04);
  expect(Math.abs(got.rmsDelaySpreadNs / wanted.rmsDelaySpreadNs - 1)).toBeLessThan(0.1);
});

test('crosstalk gives both readings, and the keys settle it either way', async () => {
  const leaky = spoil(sound, crosstalk(-70, 2));
  const [{ message, cure }] = (await run(leaky)).results.findings;
  expect(`${message} ${cure}`).toMatch(/first arrival is at 20\.3 ns.* that is at 2\.0 ns.*delays: \{ start: 11 ns \}/);
  const { results } = await run(leaky, 'delays: { start: 11 ns }');
  expect([codesOf(results), results.transmitters[0].directDelayNs]).toEqual([[], expect.closeTo(20.3, 1)]);
  expect((await run(leaky, '', { set: ['tail.crosstalk=keep'] })).results.transmitters[0].directDelayNs).toBeCloseTo(
    2,
    1,
  );
});

test('sweeps.delays ends the fit, and the options of fit-tail set its window', async () => {
  const windowOf = async (...given) => (await run(sound, ...given)).results.transmitters[0].diffuse.windowNs;
  expect((await windowOf('delays: { stop: 200 ns }'))[1]).toBeCloseTo(199 - 20.3, 1);
  expect(await windowOf('', { set: ['tail.start=30 ns', 'tail.stop=250 ns'] })).toEqual([
    expect.closeTo(30.7, 1),
    expect.closeTo(249.7, 1),
  ]);
  await expect(windowOf('', { set: ['tail.start=600 ns'] })).rejects.toThrow(/would hold under 16 bins/);
  await expect(windowOf('delays: { start: 90 ns, stop: 50 ns }')).rejects.toThrow(/from 90 ns to 50 ns/);
});

test('a first arrival before zero gives no distance, and sweeps.cableDelay gives it back', async () => {
  const early = spoil(sound, delay(-30));
  const { results } = await run(early);
  expect([codesOf(results), results.transmitters[0].distanceM]).toEqual([['no-distance'], null]);
  expect((await run(early, 'cableDelay: -30 ns')).results.transmitters[0].distanceM).toBeCloseTo(6.086, 1);
});

test('two slopes reach the share, the room model and the enhanced profile', async () => {
  const [fast, slow] = [exponential(2e-8, 15, 20.3), exponential(1e-9, 70, 20.3)];
  const { results, out } = await run(
    observe({ ...ROOM, diffuse: (ns) => fast(ns) + slow(ns), positions: 25, laps: 2 }).sweeps,
  );
  expect(codesOf(results)).toEqual(['two-slopes']);
  expect(Math.abs(results.transmitters[0].diffuse.share - 0.37 / 1.37)).toBeLessThan(0.03);
  const rays = scratch({
    'campaign.yaml': "rays: { files: '{position}.txt', carrier: 3.5 GHz }",
    'p1.txt': 'delay(ns) magnitude phase(deg)\n20.3 1e-3 0\n',
  });
  const enhanced = await runCampaign(rays, {
    out: scratch(),
    workers: 0,
    pipeline: 'enhance',
    set: [`model.file=${join(out, 'model.json')}`],
  });
  const rows = readFileSync(join(enhanced.out, 'profiles/tx1/p1.csv'), 'utf8').split('\n').slice(1);
  for (const ns of [40, 90, 300])
    expect(Math.abs(rows[ns].split(',')[2] - 10 * Math.log10(fast(ns) + slow(ns)))).toBeLessThan(0.7);
  expect(enhanced.results.transmitters[0].diffuse.slopes).toHaveLength(2);
});
