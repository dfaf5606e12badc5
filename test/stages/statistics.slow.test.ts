import { execFileSync } from 'node:child_process';
import { appendFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { writeSyntheticCampaign } from '../../src/data/simulate/campaign.js';
import { statisticsLatex } from '../../src/present/statistics-latex.js';
import { STATISTIC_ROWS } from '../../src/present/display/statistics-rows.js';
import { runCampaign } from '../support/cli.js';
import { expectCovered, expectNumbers, linksCampaign, numPy, runPipeline, valuesOf } from '../support/links.js';
import { scratch, writeFiles } from '../support/scratch.js';
import { requireNumPy, requireTool } from '../support/tools.js';

const NARROW = '--width-hz 1e8 --range-ns 1000';
const statisticsOf = (campaign, ...set) => runPipeline(campaign, 'statistics', 'paths.find=false', ...set);
const peer = (context, ...args) => JSON.parse(numPy(context, 'statistics_numpy.py', ...args));
const codesOf = ({ findings }) => findings.map(({ code }) => code);

test("each link, the table and the MIMO figures are NumPy's, and the intervals hold the truth", async (context) => {
  const { folder, truth } = linksCampaign(
    context,
    '--links 30 --grid 2 4 4 --width-hz 4e8 --range-ns 480 --correlation-m 6 --noise-db -80',
  );
  // NumPy takes the sweeps as they are.
  const { results } = await statisticsOf(folder, 'split-bands.count=3', 'conditioned.faults=[]');
  const expected = peer(context, 'links', folder, '--bands', '3');
  const { sets, links } = results.statistics;
  expectNumbers(links, expected.links, 0.002, 5);
  expectNumbers(valuesOf(sets[0].all), expected.statistics, 0.01, 0.5);
  expectNumbers(results.mimo.measured, expected.mimo, 1e-4);
  expectNumbers(
    results.mimo.overAntennas.find(({ antennas }) => antennas === 4).measured.capacity.mean,
    expected.fourAntennas.capacity.mean,
    0.01,
  );
  expectCovered(
    sets[0].los,
    truth,
    'closeIn.exponent',
    'closeIn.shadowingDb',
    'floating.exponent',
    'abg.gamma',
    'correlationDistanceM.sf',
  );
  expect(sets[0].standard.los['lgDs.mean']).toBeCloseTo(-7.692 - 0.01 * Math.log10(7), 9);
  expect(sets[0].standard.nlos['floating.interceptDb']).toBeCloseTo(17.3 + 24.9 * Math.log10(3.5), 9);
});

test('two bands are two sets, give the law over frequency, and share no array', async (context) => {
  const { folder, truth } = linksCampaign(
    context,
    `${NARROW} --links 9 --grid 1 2 2 --centre-hz 3.5e9 28e9 --noise-db -80`,
  );
  const { results } = await statisticsOf(folder);
  expect(results.statistics.sets.map(({ name, links }) => [name, links.all])).toEqual([
    ['3.5 GHz', 5],
    ['28 GHz', 4],
  ]);
  const [{ all }] = results.statistics.sets;
  expectNumbers(valuesOf(all), peer(context, 'links', folder).statistics, 0.01, 0.5);
  expectCovered(all, truth, 'abg.alpha', 'abg.gamma');
  expect(results.mimo.users).toEqual(['tx1', 'tx3', 'tx5', 'tx7', 'tx9']);
  const differ = results.findings.find(({ code }) => code === 'users-differ');
  expect(differ.transmitters).toEqual(['tx2', 'tx4', 'tx6', 'tx8']);
  expect(differ.message).toMatch(/101 points from 27.95 GHz to 28.05 GHz, where tx1 has/);
  expect(results.mimo.measured.zeroForcing).toBeNull();
  expect(results.statistics.mimoReasons.at(-1).reason).toMatch(/4 antennas cannot separate 5 users/);
});

test.for([
  [0, NARROW],
  [15, NARROW],
  [0, '--width-hz 1e9'],
  [15, '--width-hz 1e9'],
])('a K of %i dB is found under noise, with %s', async ([kDb, band], context) => {
  const { folder, truth } = linksCampaign(context, `${band} --links 5 --k-db ${kDb} --noise-db -18 --seed ${kDb + 2}`);
  const { results } = await statisticsOf(folder);
  const { sets, links } = results.statistics;
  expectCovered(sets[0].all, truth, 'kDb.mean');
  // At 0 dB and 100 MHz the links scatter by 2.2 dB, so five of them give about ±2.7 dB.
  const { value, ci95 } = sets[0].all['kDb.mean'];
  expect(ci95[1] - value).toBeLessThan(band === NARROW ? 3 : 1);
  expect(
    links.filter(({ kFactorCi95: [low, high] }) => (low ?? -Infinity) < kDb && kDb < high).length,
  ).toBeGreaterThanOrEqual(4);
  expect(codesOf(results)).not.toContain('uneven-response');
});

test("clusters are found with their rates, and their spreads are NumPy's", async (context) => {
  const { folder, truth } = linksCampaign(context, '--links 8 --clusters --grid 3 3 3 --k-db 20');
  const { results, out } = await runPipeline(folder, 'statistics');
  const [{ nlos }] = results.statistics.sets;
  expectNumbers(valuesOf(nlos), peer(context, 'paths', join(out, 'results.json')), 1e-6);
  const rates = ['clustersPerNs', 'pathsPerNs', 'clusterDecayNs', 'pathDecayNs'].map((key) => `salehValenzuela.${key}`);
  expectCovered(nlos, truth, 'clusters.count', ...rates);
});

test('the table of links sets sight and groups, the terminal fits 100 columns, and the LaTeX compiles', async (context) => {
  const { folder } = linksCampaign(context, `${NARROW} --links 12 --grid 1 2 2`);
  const rooms = ['R&D_1 50% #2 {$x^2$} \\input{x} ~<a>', 'Büro ß 実験'];
  const rows = Array.from({ length: 12 }, (_, t) => `TX${t + 1};${t < 5 ? 'yes' : 'no'};${rooms[t % 2]};seen ${t}`);
  writeFiles(folder, { 'links.csv': ['tx;LOS;room;remark', ...rows, 'tx 99;no;;'].join('\n') });
  const { results, out, stdout } = await runCampaign(
    folder,
    '--pipeline',
    'statistics',
    '--workers',
    '2',
    '--set',
    'statistics.underPeak=25 dB',
  );
  expect(results.statistics.sets.map(({ name, links }) => [name, links])).toEqual([
    ['all links', { all: 12, los: 5, nlos: 7 }],
    [`room: ${rooms[0]}`, { all: 6, los: 3, nlos: 3 }],
    [`room: ${rooms[1]}`, { all: 6, los: 2, nlos: 4 }],
  ]);
  expect(results.statistics.sets[2].los['lgDs.mean']).toEqual({ reason: 'it needs 3 links, and there are 2' });
  expect(codesOf(results)).not.toContain('inferred-sight');
  expect(results.findings.find(({ code }) => code === 'unknown-links').message).toMatch(/lists tx 99, but/);
  expect(stdout).toMatch(/within\s+25\s+dB/);
  expect(Math.max(...stdout.split('\n').map(({ length }) => length))).toBeLessThanOrEqual(100);
  expect(readFileSync(join(out, 'statistics.csv'), 'utf8')).toMatch(
    /^statistic,all,los,los_low,los_high,nlos,nlos_low,nlos_high,tr38901_los,tr38901_nlos\nlinks,12,5,,,7,/,
  );

  // With every row filled, a table must still fit its page.
  const full = structuredClone(results);
  for (const { key } of STATISTIC_ROWS) full.statistics.sets[0].all[key] = { value: -7.5, ci95: [-8, -7.4], links: 12 };
  writeFiles(out, { 'full.tex': statisticsLatex(full) });
  for (const file of ['statistics', 'full']) {
    const log = execFileSync(requireTool(context, ['pdflatex']), ['-halt-on-error', '-no-shell-escape', file], {
      cwd: out,
      encoding: 'utf8',
    });
    expect(log).not.toMatch(/Overfull|too large|mktexpk/);
  }
  const text = execFileSync(requireTool(context, ['pdftotext']), ['statistics.pdf', '-'], {
    cwd: out,
    encoding: 'utf8',
  });
  expect(text).toMatch(/R&D.1 50% #2 \{\$x.2\$\} \\input\{x\}/);
  expect(text).toContain(results.mimo.measured.capacity.mean.toFixed(2));
});

/** One transmitter whose positions are those of `links`, one after the other, moved to where their transmitters are. */
const ONE_TRANSMITTER = `
import sys, numpy as np
root = sys.argv[1]
sites = np.loadtxt(root + "/transmitters.csv", delimiter=",", skiprows=1, usecols=(1, 2, 3))
offsets = np.loadtxt(root + "/positions.csv", delimiter=",", skiprows=1, usecols=(1, 2, 3))
files = [np.load(f"{root}/tx{t + 1}.npz") for t in range(len(sites))]
np.savez(root + "/all.npz", sweeps=np.vstack([each["sweeps"] for each in files]), hz=files[0]["hz"])
np.savetxt(root + "/spots.csv", (sites[:, None] + offsets).reshape(-1, 3), delimiter=",", header="x,y,z", comments="")`;

test('positions that are far apart are links of their own, by their coordinates or by the table', async (context) => {
  const { folder } = linksCampaign(context, '--links 6 --grid 1 3 3 --width-hz 4e8');
  const { links } = (await statisticsOf(folder)).results.statistics;
  execFileSync(requireNumPy(context), ['-c', ONE_TRANSMITTER, folder]);
  const sweeps = 'sweeps: { files: all.npz, variable: sweeps, frequencies: hz, axis: 2 }\n';
  const rows = links.flatMap(({ distanceM }, t) =>
    Array.from({ length: 9 }, (_, p) => `${9 * t + p + 1},${100 * distanceM}`),
  );
  writeFiles(folder, {
    'placed.yaml': `${sweeps}positions: { file: spots.csv }`,
    'listed.yaml': `${sweeps}links: { file: listed.csv }`,
    'listed.csv': ['position,distance (cm)', ...rows].join('\n'),
  });
  const expected = links.map(({ distanceM, pathLossDb, delaySpreadNs, kFactorDb }) => ({
    positions: 9,
    distanceM,
    pathLossDb,
    delaySpreadNs,
    kFactorDb,
  }));
  for (const [file, distanceFrom] of [
    ['placed.yaml', 'delay'],
    ['listed.yaml', 'table'],
  ]) {
    const found = (await statisticsOf(join(folder, file))).results.statistics.links;
    expectNumbers(found, expected, 0.02, 5);
    expect(found.map((link) => [link.spot, link.distanceFrom])).toEqual(
      links.map((_, t) => [`${9 * t + 1}`, distanceFrom]),
    );
  }
});

test('antennas that shape the band, and a gain in the sweeps, mark what they spoil', async (context) => {
  const { folder } = linksCampaign(context, '--links 4 --k-db 10 --exponent 2 --shadowing-db 0');
  writeFiles(folder, { 'gain.csv': 'frequency (GHz),gain (dBi)\n3,-12\n3.3,-20\n3.6,-10\n4,-18\n' });
  appendFileSync(join(folder, 'campaign.yaml'), 'antennas: { transmit: gain.csv }\n');
  const { results, out } = await statisticsOf(folder);
  expect(codesOf(results)).toEqual(expect.arrayContaining(['uneven-response', 'gain-in-sweeps']));
  expect(readFileSync(join(out, 'statistics.tex'), 'utf8')).toMatch(/In doubt: gain-in-sweeps, uneven-response/);
});

test('the rays with the room model give the measured capacity, and the rays alone do not', async () => {
  const folder = scratch();
  await writeSyntheticCampaign(folder, {
    transmitters: 4,
    grid: 4,
    points: 401,
    reflections: 4,
    wallErrorMm: 0,
    seed: 1,
    paceMs: 0,
  });
  const { mimo, statistics } = (await statisticsOf(folder)).results;
  const { measured, rays, enhanced, rayleigh } = mimo;
  expect(statistics.mimoReasons.map(({ reason }) => reason)).toEqual([expect.stringMatching(/needs the coordinates/)]);
  const errorOf = ({ capacity }) => Math.abs(capacity.mean / measured.capacity.mean - 1);
  expect(errorOf(enhanced)).toBeLessThan(0.02);
  expect(errorOf(rays)).toBeGreaterThan(0.04);
  expect(rayleigh.hardening).toBeCloseTo(1 / 16, 2);
});

test('two transmitters 1 mm apart have the capacity of one place, and two far apart have more', async () => {
  const capacityAt = async (apartM) => {
    const folder = scratch({
      'campaign.yaml':
        "rays: { files: '{transmitter}/{position}.txt', carrier: 3.5 GHz }\ntransmitters: { file: tx.csv }\n" +
        'positions: { grid: { columns: 2, step: 43 mm, plane: yz } }',
      'tx.csv': `transmitter,x,y,z\na,5,0,0\nb,5,${apartM},0\n`,
      'model.json': JSON.stringify({
        formatVersion: 1,
        tones: { startHz: 3e9, stepHz: 2e6, count: 501 },
        model: { gainDbPerNs: -70, betaPerNs: 0.025 },
      }),
      ...Object.fromEntries(
        ['a/p1', 'a/p2', 'b/p1', 'b/p2'].map((name) => [
          `${name}.txt`,
          'delay(ns) magnitude phase(deg)\n16.7 1e-3 0\n',
        ]),
      ),
    });
    const { out } = await runPipeline(folder, 'enhance', `model.file=${join(folder, 'model.json')}`);
    return (await statisticsOf(join(out, 'realisations/1'))).results.mimo;
  };
  const [same, near, far] = [await capacityAt(0), await capacityAt(0.001), await capacityAt(2)];
  for (const source of ['measured', 'enhanced']) {
    expect(near[source].capacity.mean / same[source].capacity.mean).toBeCloseTo(1, 1.5);
    expect(far[source].capacity.mean / same[source].capacity.mean).toBeGreaterThan(1.2);
  }
});
