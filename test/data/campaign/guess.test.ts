import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { guessCampaign } from '../../../src/data/campaign/guess.js';
import { listCampaign } from '../../../src/data/campaign/listing.js';
import { loadCampaign } from '../../../src/data/campaign/load.js';
import { counting, fixture, mat5, npy, row } from '../arrays/writers.js';
import { scratch, writeFiles } from '../../support/scratch.js';

const SWEEP = '# GHz S RI R 50\n3 0 0 1 0 0 0 0 0\n3.5 0 0 1 0 0 0 0 0\n4 0 0 1 0 0 0 0 0\n';
const RAYS = 'delay(ns) magnitude phase(deg)\n14.2 1e-3 -80\n27.9 5e-4 130\n';
const ANTENNA = 'frequency (GHz),gain (dBi)\n3,1\n4,2\n';
const INSITE = '# <number of receiver points>\n2\n1 1\n1 10.5 1.2e-08 -60.1234\n2 1\n1 20.5 1.3e-08 -61.1234\n';
const CONTENTS = {
  s2p: SWEEP,
  s1p: '# GHz S RI R 50\n3 0 0\n',
  csv: 'freq (Hz),re,im\n3e9,1,0\n4e9,1,0\n',
  txt: RAYS,
  p2m: INSITE,
  mat: fixture('scipy.mat'),
};

/** Files with contents that suit their extensions; a[1|2] stands for a1 and a2. */
function folderOf(patterns, others = {}) {
  const expand = (pattern) => {
    const found = /\[([^\]]*)\]/.exec(pattern);
    return found ? found[1].split('|').flatMap((choice) => expand(pattern.replaceAll(found[0], choice))) : [pattern];
  };
  const files = patterns.flatMap(expand).map((path) => [path, CONTENTS[path.slice(-3).toLowerCase()]]);
  return scratch({ ...Object.fromEntries(files), ...others });
}

const settingsOf = async (folder) => (await loadCampaign(folder)).campaign.settings;

test.each([
  [['p[1|2].s2p'], '{position}.s2p'],
  [['only.s2p'], 'only.s2p'],
  [['[door|window].csv'], '{position}.csv'],
  [['[hall|main lab]/p[1|2].s2p'], '{transmitter}/{position}.s2p'],
  [['Medidas año 2/tx1/p[1|2].S2P'], 'Medidas año 2/{transmitter}/{position}.S2P'],
  [['tx[1|2]_p[07|08].s2p'], '{transmitter}_{position}.s2p'],
  [['run_p[1|2]_tx[3|4].s2p'], 'run_{position}_{transmitter}.s2p'],
  [['tx_[1|2]_rx_[3|4]_vv.s2p'], 'tx_{transmitter}_rx_{position}_vv.s2p'],
  [['[hall|lab]_p[1|2].s2p'], '{transmitter}_{position}.s2p'],
  [['[hall|main_lab]_p[1|2].s2p'], '{transmitter}_p{position}.s2p'],
  [['[main_hall|side_lab]_p[1|2].s2p'], '{transmitter}_p{position}.s2p'],
  [['Tx[0|1]Rx[2|3].s2p'], '{transmitter}Rx{position}.s2p'],
  [['x[1|2]_y[3|4].s2p'], '{position}.s2p'],
  [['tx[1|2]/tx[1|2]_p[3|4].s2p'], '{transmitter}/{transmitter}_{position}.s2p'],
  [['p[1|2]/sweep.s2p'], '{position}/sweep.s2p'],
  [['p[1|2]/tx[3|4].s2p'], '{position}/{transmitter}.s2p'],
  [['[hall|lab]/tx[1|2]/p[3|4].s2p'], 'hall/{transmitter}/{position}.s2p'],
  [['p[1|2|3].s2p', 'thru.s2p', 'antenna.s1p'], 'p{position}.s2p'],
  [['tx[1|2]/p[3|4].s2p', 'cal/open.s2p'], 'tx{transmitter}/p{position}.s2p'],
  [['data[1|2].mat'], '{transmitter}.mat'],
  [['tx[1|2]/row[3|4].mat'], '{transmitter}/{position}.mat'],
  [['[CIR|CTF].mat'], 'CTF.mat'],
  [
    ['m/tx[1|2]/p[3|4].s2p', 't/tx[1|2]/p[3|4].txt'],
    'm/{transmitter}/{position}.s2p',
    't/{transmitter}/{position}.txt',
  ],
  [['tx[1|2]/p[07|08].s2p', 'TX[1|2]/P[7|8].txt'], '{transmitter}/{position}.s2p', '{transmitter}/{position}.txt'],
  [['vna_p[1|2].s2p', 'rays_p[1|2].txt'], 'vna_{position}.s2p', 'rays_{position}.txt'],
  [['pos[1|2].s2p', 'rayos[1|2].txt'], 'pos{position}.s2p', 'rayos{position}.txt'],
  [
    ['tx[1|2]/p[1|2].s2p', 'rt/x.[cir|paths].t00[1|2]_01.r002.p2m'],
    'tx{transmitter}/p{position}.s2p',
    'rt/x.cir.t{transmitter}_01.r002.p2m',
  ],
  [['p[1|2].s2p', 'x.cir.t001_01.r002.p2m'], '{position}.s2p', 'x.cir.t001_01.r002.p2m'],
  [['tx[1|2].mat', 'tx[1|2]/p[1|2|3].txt'], '{transmitter}.mat', '{transmitter}/{position}.txt'],
])('%j is read as %s', async (paths, sweeps, rays = undefined) => {
  const loaded = await loadCampaign(folderOf(paths));
  expect([loaded.campaign.settings.sweeps.files, loaded.campaign.settings.rays?.files]).toEqual([sweeps, rays]);
  expect(listCampaign(loaded).warnings).toEqual([]);
});

test('stray files, output folders and links that loop change nothing', async () => {
  const strays = ['Thumbs.db', 'tx1/._p3.s2p', 'README.txt', 'truth.json', 'tx1/desktop.ini', 'out/.scatterflow/x'];
  const paths = ['tx[1|2]/p[3|4].s2p'];
  const untidy = folderOf([...paths, 'out/[1|2|3|4|5].csv'], Object.fromEntries(strays.map((name) => [name, RAYS])));
  symlinkSync('..', join(untidy, 'tx1/up'));
  expect(await guessCampaign(untidy)).toEqual(await guessCampaign(folderOf(paths)));
});

test('a bad first file does not spoil the guess, and tables of other things are listed as left out', async () => {
  const others = { 'p1.csv': '', 'grid.txt': 'x y z\n0 0 1\n0 2 1\n0 3.5 1\n', 'config.json': '{"a":1}' };
  const { yaml, summary } = await guessCampaign(folderOf(['p[2|3].csv'], others));
  expect(yaml).toContain("files: '{position}.csv'");
  expect(summary.at(-1)).toBe('Left out: config.json, grid.txt.');
});

test('every assumption is stated, and the file switches it on', async () => {
  const folder = folderOf(['p[1|2].txt'], {
    'antenna.csv': ANTENNA,
    ...Object.fromEntries(
      ['p1.csv', 'p2.csv'].map((name) => [name, 'f (GHz),S34 re,S34 im,S43 re,S43 im\n5,1,0,1,0\n7,1,0,1,0\n']),
    ),
  });
  expect(await settingsOf(folder)).toEqual({
    sweeps: { files: '{position}.csv', parameter: 'S43' },
    rays: { files: '{position}.txt', carrier: 6e9 },
    antennas: { transmit: 'antenna.csv', receive: 'antenna.csv' },
  });
  const assumed = (await guessCampaign(folder)).summary.filter((line) => line.startsWith('Assumed'));
  expect(assumed).toEqual(['S43', '6 GHz', 'both antennas'].map((word) => expect.stringContaining(word)));
});

test('antenna tables go to the end that their names say, and to none if they do not', async () => {
  const named = folderOf(['p[1|2].s2p'], { 'gain_tx.csv': ANTENNA, 'gain_rx.csv': ANTENNA });
  expect((await settingsOf(named)).antennas).toEqual({ transmit: 'gain_tx.csv', receive: 'gain_rx.csv' });
  const unnamed = await loadCampaign(folderOf(['p[1|2].s2p'], { 'horn.csv': ANTENNA, 'dipole.csv': ANTENNA }));
  expect(unnamed.campaign.settings.antennas).toBeUndefined();
  expect(unnamed.guesses.join()).toContain('To fill in: which of dipole.csv, horn.csv');
});

test('of several arrays the strongest that is no calibration is assumed, in the unit that makes it a radio band', async () => {
  const weak = { ...counting(1, 2), re: [0, 0] };
  const bytes = mat5({ cal: { ...counting(1, 2), re: [9, 9] }, ch1: weak, ch2: counting(1, 2), f: row(3000, 4000) });
  expect((await settingsOf(scratch({ 'a.mat': bytes }))).sweeps).toEqual({
    files: 'a.mat',
    variable: 'ch2',
    frequencyUnit: 'MHz',
  });
});

/** Traces without names, each a level in dB and a delay in ns. */
function unnamedTraces(...traces) {
  const header = traces.map((_, n) => `,LOGMAG${n + 1},PHASE${n + 1}.DEG`).join('');
  const rowAt = (k) => `${3000 + 5 * k}${traces.map(([db, ns]) => `,${db},${-1.8 * k * ns}`).join('')}\n`;
  return scratch({ 'p1.csv': `FREQ.MHZ${header}\n${Array.from({ length: 20 }, (_, k) => rowAt(k)).join('')}` });
}

test('of traces without names the one that is no reflection is assumed, and of two such neither', async () => {
  const [reflection, channel] = [
    [-14, 2],
    [-53, 13],
  ];
  expect((await settingsOf(unnamedTraces(reflection, [-200, 0], channel))).sweeps.parameter).toBe('3');
  expect((await settingsOf(unnamedTraces(reflection, channel, channel, reflection))).sweeps.parameter).toBe('2');
  const { campaign, guesses } = await loadCampaign(unnamedTraces(reflection, channel, [-60, 17]));
  expect([campaign.settings.sweeps.parameter, guesses.join()]).toEqual([
    undefined,
    expect.stringMatching(/To fill in.*parameter:/),
  ]);
  expect((await loadCampaign(unnamedTraces(reflection))).guesses.join()).toContain('Check that it is not S11');
});

test('of arrays without names a reflection is not assumed, though it is the strongest', async () => {
  const tones = Array.from({ length: 20 }, (_, k) => k);
  const path = (size, turn) => ({
    ...row(...tones.map((k) => size * Math.cos(k * turn))),
    im: tones.map((k) => -size * Math.sin(k * turn)),
  });
  const bytes = mat5({ ch1: path(0.2, 0.06), ch2: path(0.002, 0.4), f: row(...tones.map((k) => 3e9 + 5e6 * k)) });
  expect((await settingsOf(scratch({ 'a.mat': bytes }))).sweeps.variable).toBe('ch2');
});

const filesOf = async (folder, kind = 'sweeps') =>
  listCampaign(await loadCampaign(folder)).listings.flatMap((listing) => listing[kind]);

test.each([
  ['#_mag.csv', '#_phase.csv'],
  ['#.csv', '#_phase.csv'],
  ['mag/#.csv', 'phase/#.csv'],
])('the files %s and %s are one position', async (...names) => {
  const halves = ['freq (Hz),level (dB)\n3e9,-50\n4e9,-51\n', 'freq (Hz),phase (deg)\n3e9,10\n4e9,80\n'];
  const folder = scratch(
    Object.fromEntries(['p1', 'p2'].flatMap((p) => names.map((name, n) => [name.replace('#', p), halves[n]]))),
  );
  expect((await filesOf(folder)).map(({ file }) => file)).toEqual(['p1', 'p2'].map((p) => names[0].replace('#', p)));
  expect((await guessCampaign(folder)).summary.join()).toContain('in two files');
});

test("InSite's angles and a spectrum trace are left out", async () => {
  const angles = INSITE.replace(/1\.\de-08/g, '80');
  const others = {
    'x.doa.t001_01.r002.p2m': angles,
    'x.dod.t001_01.r002.p2m': angles,
    'antenna.csv': '3e9,-70\n4e9,-80\n',
  };
  const settings = await settingsOf(folderOf(['p[1|2].s2p', 'x.cir.t001_01.r002.p2m'], others));
  expect([settings.rays.files, settings.antennas]).toEqual(['x.cir.t001_01.r002.p2m', undefined]);
});

test('rays that list their carrier are rays', async () => {
  const rays = 'Frequency,PathLoss,PhaseShift,PropagationDelay\n2e9,60,1,1e-8\n2e9,70,2,2e-8\n';
  expect((await settingsOf(folderOf(['p1.s2p'], { 'p1.csv': rays }))).rays).toEqual({ files: 'p1.csv' });
});

test('positions of one name in several folders are told apart by their folders', async () => {
  const files = await filesOf(folderOf(['rx_[0|3]/[1|2].s2p']));
  expect(files.map(({ name }) => name)).toEqual(['rx_0/1', 'rx_0/2', 'rx_3/1', 'rx_3/2']);
});

test('a band that no file states is a line to fill in, never a guess', async () => {
  const folder = scratch({ 'a.npy': npy(counting(3, 64)) });
  expect((await settingsOf(folder)).sweeps).toEqual({ files: 'a.npy', axis: 2 });
  const { yaml, summary } = await guessCampaign(folder);
  expect(summary.join()).toContain('To fill in: frequencies');
  writeFiles(folder, { 'campaign.yaml': yaml.replace('# frequencies', 'frequencies') });
  expect((await settingsOf(folder)).sweeps.frequencies).toEqual({ start: 3e9, stop: 4e9 });
});

test('each offered line is valid once it is switched on', async () => {
  const folder = folderOf(['p[1|2].s2p', 'x.cir.t001_01.r002.p2m'], { 'antenna.csv': ANTENNA });
  writeFiles(folder, { 'campaign.yaml': (await guessCampaign(folder)).yaml.replace(/^( *)# /gm, '$1') });
  expect(await settingsOf(folder)).toMatchObject({
    sweeps: { parameter: 'S21' },
    rays: { links: [1, 2], transmitPower: 0 },
  });
});

test('rays that cannot be paired are left off, and that is said', async () => {
  const { campaign, guesses } = await loadCampaign(folderOf(['[a|b].s2p', '[c|d].txt']));
  expect(campaign.settings.rays).toBeUndefined();
  expect(guesses.join()).toContain('do not pair');
});

test('names that YAML would take for syntax stay names', async () => {
  const folder = scratch({ "it's #1: {x.s2p": SWEEP });
  expect(listCampaign(await loadCampaign(folder)).listings[0].sweeps[0].file).toBe("it's #1: {x.s2p");
});

test('a folder without data is told what was looked for', async () => {
  await expect(guessCampaign(scratch({ 'log.txt': 'hello\n' }))).rejects.toThrow(/looked for Touchstone.*log\.txt/);
});
