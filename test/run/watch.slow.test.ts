import { appendFileSync, copyFileSync, cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { runCampaign } from '../../src/run/run.js';
import { smallCampaign } from '../support/campaign.js';
import { runCampaign as runCommand, startScatterflow } from '../support/cli.js';
import { scratch } from '../support/scratch.js';

const patiently = { timeout: 60_000 };

async function emptiedCampaign() {
  const full = await smallCampaign({ transmitters: 1 });
  const live = scratch();
  cpSync(full, live, { recursive: true });
  rmSync(join(live, 'measured'), { recursive: true });
  const sweep = (root, p) => join(root, `measured/tx1/p0${p}.s2p`);
  const measure = (p) => {
    mkdirSync(join(live, 'measured/tx1'), { recursive: true });
    copyFileSync(sweep(full, p), sweep(live, p));
  };
  return { full, live, sweep, measure };
}

test('watching shows new sweeps, waits for half-written ones, and takes re-measured ones', async () => {
  const { full, live, sweep, measure } = await emptiedCampaign();
  const shown = [];
  const until = new AbortController();
  onTestFinished(() => until.abort());
  const observe = (event) => event.type === 'analysis' && shown.push(event);
  const running = runCampaign(
    live,
    { pipeline: 'classic', out: scratch() },
    { observe, isLive: true, watchUntil: until.signal },
  );
  const latest = () => shown.at(-1)?.results.transmitters[0];

  [1, 2, 3, 4, 5].forEach(measure);
  await vi.waitUntil(() => latest()?.positions === 5, patiently);
  expect(latest().diffuse.betaPerNs).toBeGreaterThan(0);
  expect(shown.at(-1).results.findings.map(({ code }) => code)).not.toContain('unpaired-files');

  const text = readFileSync(sweep(full, 6), 'utf8');
  const before = shown.length;
  writeFileSync(sweep(live, 6), text.slice(0, 5000));
  await vi.waitUntil(() => shown.length > before, patiently);
  expect(shown.at(-1).results).toMatchObject({ rejected: [], transmitters: [{ positions: 5 }] });
  appendFileSync(sweep(live, 6), text.slice(5000));
  await vi.waitUntil(() => latest()?.positions === 6, patiently);

  const loose = text.replace(
    /^(\d\S*)(.*)$/gm,
    (_, frequency, rest) => frequency + rest.replace(/\S+/g, (x) => x / 10),
  );
  const suspect = () => shown.at(-1).analysis.transmitters[0].positions[5]?.suspect;
  writeFileSync(sweep(live, 6), loose);
  expect(await vi.waitUntil(suspect, patiently)).toMatch(/path loss is (19|20)\.\d dB above/);
  measure(6);
  await vi.waitUntil(() => !suspect() && latest().positions === 6, patiently);

  writeFileSync(sweep(live, 7), text.slice(0, 5000));
  await vi.waitUntil(() => shown.at(-1).results.rejected.length === 1, patiently);
  until.abort();
  expect((await running).results).toMatchObject({
    rejected: [{ file: 'measured/tx1/p07.s2p' }],
    transmitters: [{ positions: 6 }],
    findings: expect.arrayContaining([expect.objectContaining({ code: 'unpaired-files' })]),
  });
});

test('Ctrl-C writes the results of a plain run over the same folder', async () => {
  const { live, measure } = await emptiedCampaign();
  const out = scratch();
  const { child, output, exited } = startScatterflow(['run', live, '--watch', '--out', out]);
  await vi.waitUntil(() => output.stderr.includes('Watching'), patiently);
  [1, 2, 3, 4].forEach(measure);
  await new Promise((resolve) => setTimeout(resolve, 700));
  measure(5);
  child.kill('SIGINT');
  expect((await exited).code).toBe(0);
  const plain = await runCommand(live);
  expect(plain.results.transmitters[0].positions).toBe(5);
  expect(readFileSync(join(out, 'results.json'))).toEqual(readFileSync(join(plain.out, 'results.json')));
});
