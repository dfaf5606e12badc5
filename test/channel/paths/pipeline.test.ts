import { cpSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { complexArray } from '../../../src/dsp/complex.js';
import { mean } from '../../../src/dsp/statistics.js';
import { run } from '../../../src/index.js';
import { RunState } from '../../../src/run/monitor/run-state.js';
import { runCampaign } from '../../../src/run/run.js';
import { samplePositions } from '../../../src/stages/robust/sample-positions.js';
import { newPage, save } from '../../support/browser.js';
import { smallCampaign } from '../../support/campaign.js';
import { readJson, runCampaign as runCommand, scatterflow } from '../../support/cli.js';
import { scratch } from '../../support/scratch.js';
import { readSweep } from '../../support/text-file.js';

let campaign, out, results;
const inProcess = (path, options = {}) => run(path, { pipeline: 'paths', out: scratch(), workers: 0, ...options });
const rowsOf = (file) => readFileSync(join(out, file), 'utf8').trim().split('\n');

/** The campaign's first transmitter without rays, under other keys. */
function variant(positions, files = {}) {
  const folder = scratch({ 'campaign.yaml': `sweeps:\n  files: tx1/{position}.s2p\n${positions}`, ...files });
  cpSync(join(campaign, 'measured/tx1'), join(folder, 'tx1'), { recursive: true });
  return folder;
}
const grid = (keys) => `positions:\n  grid: { columns: 7, rows: 7, plane: yz, ${keys} }\n`;

beforeAll(async () => {
  campaign = await smallCampaign({ grid: 7, points: 401, wallErrorMm: 30 });
  ({ out, results } = await inProcess(campaign));
});

describe('the paths pipeline', () => {
  it('finds the direct path, the diffuse field and the errors of the tracer', () => {
    expect(results.method).toBe('paths');
    expect(results.findings.filter(({ severity }) => severity !== 'note')).toEqual([]);
    readJson(campaign, 'truth.json').transmitters.forEach((truth, t) => {
      const { paths, diffuse, diffuseField, tracedPaths } = results.transmitters[t];
      expect(paths[0].delayNs).toBeCloseTo(truth.directDelayNs, 1);
      expect(paths[0].gainDb).toBeCloseTo(20 * Math.log10(0.299792458 / 3.5 / (4 * Math.PI * truth.distanceM)), 0);
      expect(Math.abs(diffuse.share - truth.share)).toBeLessThan(0.04);
      expect(Math.abs(diffuse.betaPerNs / truth.betaPerNs - 1)).toBeLessThan(0.06);
      expect(diffuseField.isotropic).toBe(true);
      expect(tracedPaths.matchedShare).toBeGreaterThan(0.95);
      expect(tracedPaths.lengthErrorMm).toBeGreaterThan(10);
    });
    expect(rowsOf('paths.csv')).toHaveLength(1 + results.transmitters.flatMap(({ paths }) => paths).length);
    expect(rowsOf('tracer-paths.csv')[1]).toMatch(/^tx1,1,has,/);
  });

  it('gives the same on threads, and when it is resumed', async () => {
    const threaded = await runCommand(campaign, '--pipeline', 'paths', '--workers', '2');
    expect(readFileSync(join(threaded.out, 'results.json'), 'utf8')).toBe(
      readFileSync(join(out, 'results.json'), 'utf8'),
    );
    const resumed = await inProcess(campaign, { out });
    expect([resumed.reused, resumed.results]).toEqual([['tx1', 'tx2'], results]);
  });

  it('writes rays with which the classic subtraction works', async () => {
    const folder = scratch({
      'campaign.yaml': `sweeps:\n  files: ${campaign}/measured/{transmitter}/{position}.s2p\nrays:\n  files: ${out}/rays/{transmitter}/{position}.txt\nantennas:\n  transmit: ${campaign}/antenna.csv\n  receive: ${campaign}/antenna.csv\n`,
    });
    const classic = (await inProcess(folder, { pipeline: 'classic' })).results;
    classic.transmitters.forEach(({ diffuse }, t) =>
      expect(Math.abs(diffuse.share - results.transmitters[t].diffuse.share)).toBeLessThan(0.03),
    );
  });

  it('gives enhance a model, whose field is correlated between neighbours only with coordinates', async () => {
    const correlation = async (positions) => {
      const ray = 'delay(ns) magnitude phase(deg)\n10 1e-9 0\n';
      const folder = scratch({
        'campaign.yaml': `rays:\n  files: '{position}.txt'\n  carrier: 3.5 GHz\n${positions}`,
        'p1.txt': ray,
        'p2.txt': ray,
      });
      const enhanced = await inProcess(folder, { pipeline: 'enhance', set: [`model.file=${join(out, 'model.json')}`] });
      const [a, b] = await Promise.all(
        ['p1', 'p2'].map(
          async (name) =>
            (await readSweep('a.s2p', readFileSync(join(enhanced.out, `realisations/1/tx1/${name}.s2p`)))).rows,
        ),
      );
      const product = (x, y) => mean(x.map(([, re, im], k) => re * y[k][1] + im * y[k][2]));
      if (positions)
        expect(readFileSync(join(enhanced.out, 'realisations/positions.csv'), 'utf8')).toContain('tx1,p2,0.0107,0,0');
      return product(a, b) / Math.sqrt(product(a, a) * product(b, b));
    };
    expect(
      Math.abs((await correlation('positions:\n  grid: { columns: 2, step: 21.4 mm, plane: xy }\n')) - 2 / Math.PI),
    ).toBeLessThan(0.15);
    expect(Math.abs(await correlation(''))).toBeLessThan(0.25);
  });

  it('does not count the paths that a small grid cannot resolve in the share', async () => {
    const small = await smallCampaign({ transmitters: 1, grid: 2, points: 401 });
    const { transmitters, findings } = (await inProcess(small)).results;
    expect(findings.map(({ code }) => code)).toContain('unresolved-paths');
    expect(transmitters[0].diffuse.share).toBeCloseTo(readJson(small, 'truth.json').transmitters[0].share, 0.8);
  });

  it('draws its pictures in the report, and exports them', async (context) => {
    const page = await newPage(context);
    await page.goto(`file://${out}/report.html`);
    for (const id of ['without-paths', 'field-early', 'field-late', 'traced-paths'])
      expect(await page.locator(`[data-figure="tx1-${id}"]`).count()).toBe(1);
    const card = page.locator('[data-figure="tx1-paths"]');
    await card.scrollIntoViewIfNeeded();
    await card.locator('canvas').waitFor();
    expect((await save(card, 'SVG')).bytes.toString()).toMatch(/<image [^>]*href="data:image\/png.*Gain \(dB\)/s);
  });
});

describe('bad coordinates', () => {
  it('in the wrong order put the results in doubt', async () => {
    const [worst] = (await inProcess(variant(grid('step: 21.4 mm, order: snake')))).results.findings;
    expect(worst).toMatchObject({
      code: 'coordinates-misfit',
      severity: 'error',
      doubts: expect.arrayContaining(['paths', 'share']),
    });
  });

  it.each([
    ['', /Paths need the coordinates of the positions/],
    [grid('step: 21.4 m'), /21.4 m apart, at a wavelength of 85.7 mm.*Check the unit/],
    ['positions:\n  file: at.csv\n', /tx1 has no coordinates for p02, p03/],
  ])('are refused with the cure: %j', (positions, message) =>
    expect(inProcess(variant(positions, { 'at.csv': 'position,x,y\np01,0,0\n' }))).rejects.toThrow(message),
  );

  it('in a damaged table are found by check', async () => {
    const { code, stderr } = await scatterflow([
      'check',
      variant('positions:\n  file: at.csv\n', { 'at.csv': 'position,x,y\np01,0\n' }),
    ]);
    expect([code, stderr]).toEqual([2, expect.stringContaining('at.csv: line 2: a value is missing')]);
  });

  it('a table of coordinates is never overwritten by the results', async () => {
    const folder = variant('positions:\n  file: scan/positions.csv\n', { 'scan/positions.csv': 'position,x\np01,0\n' });
    await expect(inProcess(folder, { pipeline: 'robust', out: join(folder, 'scan') })).rejects.toThrow(
      "holds the campaign's own files",
    );
  });

  it('a grid that is too large is refused with its size and the cure', () => {
    const addAll = (count, points, part) => () => {
      const transmitter = { name: 'tx1', part };
      const reducer = samplePositions.reduce({ all: true }, { transmitter });
      const measured = { ...complexArray(points), pathGain: 1 };
      const sweep = { re: new Float64Array(points).fill(1), im: measured.im };
      for (let index = 0; index < count; index++) reducer.add({ measured, sweep }, { index, name: 'p' });
      reducer.finish();
    };
    expect(addAll(60, 801, { paired: 2501 })).toThrow(
      /2501 positions, and the largest grid for paths is 2500 .* Put blocks/,
    );
    expect(addAll(60, 40_001)).toThrow(/has 60 positions.* is 52 positions of 40001 points.* keep 34952 points/);
  });
});

it('the monitor counts and lays out the positions that are still to come', async () => {
  const folder = variant(grid('step: 21.4 mm'));
  for (let p = 28; p <= 49; p++) rmSync(join(folder, `tx1/p${p}.s2p`));
  const [state, stopper] = [new RunState(), new AbortController()];
  const observe = (event) => state.observe(event);
  const watching = runCampaign(
    folder,
    { pipeline: 'paths', out: scratch(), workers: 0 },
    { observe, isLive: true, watchUntil: stopper.signal },
  );
  await expect
    .poll(() => state.view(), { timeout: 30_000 })
    .toMatchObject({ status: 'watching', settled: 27, expected: 49 });
  stopper.abort();
  expect((await watching).results.transmitters[0].array.shape).toBe('plane');
  expect(state.log.between(0, Infinity, Infinity).parts.find(({ kind }) => kind === 'grid').layout).toMatchObject({
    columns: 7,
    rows: 7,
    toCome: { length: 22 },
  });
});
