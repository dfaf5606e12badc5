import { cpSync, readdirSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { smallCampaign } from '../support/campaign.js';
import { readJson } from '../support/cli.js';
import { expectCovered, expectNumbers, linksCampaign, numPy, runPipeline, valuesOf } from '../support/links.js';
import { scratch, writeFiles } from '../support/scratch.js';

const codesOf = ({ findings }) => findings.map(({ code }) => code);

test('the cross-polar ratios of the paths and of the tail are found, though a third of the paths are too weak to see', async (context) => {
  const { folder, truth } = linksCampaign(context, '--links 6 --xpr-db 10 4 5 --k-db 3');
  const { results, out } = await runPipeline(folder, 'statistics', 'paths.find=false');
  expect(results.statistics.sets.map(({ name }) => name)).toEqual(['VV', 'VH']);
  expectCovered(results.statistics.sets[0].all, truth, 'xprDb.mean', 'xprDb.sd', 'tailXprDb.mean');
  const expected = JSON.parse(numPy(context, 'statistics_numpy.py', 'cross-polar', join(out, 'results.json')));
  expectNumbers(valuesOf(results.statistics.sets[0].all), expected, 0.01);
  const paths = results.crossPolar[0].links.flatMap((link) => link.paths);
  expect(paths).toHaveLength(48);
  expect(paths.filter(({ isBound }) => isBound).length).toBeGreaterThan(12);
  expect(results.mimo.users).toEqual([1, 2, 3, 4, 5, 6].map((t) => `tx${t}-VV`));
  const { polarisation, polarisations, crossPolar } = readJson(out, 'model.json');
  expect([polarisation, ...polarisations.map(({ name }) => name)]).toEqual(['VV', 'VV', 'VH']);
  expect(polarisations[0].model.gainDbPerNs - polarisations[1].model.gainDbPerNs).toBeCloseTo(5, -0.3);
  expect(crossPolar[0].pathsDb.mean).toEqual(results.crossPolar[0].pathsDb.mean);
});

// VH is VV a tenth as strong, as folders and as S12 of the files in "both". A cable delays the two alike.
let lab, alone;
const SETTINGS = 'rays: { files: "traced/{transmitter}/{position}.txt", carrier: 3.5 GHz }\n';
const campaign = (name, text) => (writeFiles(lab, { [name]: text }), join(lab, name));

beforeAll(async () => {
  lab = await smallCampaign({ points: 401 });
  renameSync(join(lab, 'campaign.yaml'), join(lab, 'plain.yaml'));
  for (const path of readdirSync(join(lab, 'measured'), { recursive: true }).filter((name) => name.endsWith('.s2p'))) {
    const lines = readFileSync(join(lab, 'measured', path), 'utf8').split('\n');
    const rows = lines.filter((line) => /^\d/.test(line)).map((line) => line.trim().split(/\s+/).map(Number));
    const text = (first, second) =>
      `# Hz S RI R 50\n${rows
        .map(([hz, , , re, im]) => {
          const [cos, sin] = [Math.cos, Math.sin].map((trig) => trig(-2 * Math.PI * hz * 30e-9));
          const delayed = [re * cos - im * sin, re * sin + im * cos];
          return [
            hz,
            0,
            0,
            ...[first, second].flatMap((power) => delayed.map((part) => part * Math.sqrt(power))),
            0,
            0,
          ].join(' ');
        })
        .join('\n')}\n`;
    const [transmitter, position] = path.split('/');
    writeFiles(lab, {
      [`both/${path}`]: text(1, 0.1),
      [`folders/${transmitter}/VV/${position}`]: text(1, 1),
      [`folders/${transmitter}/vh/${position}`]: text(0.1, 0.1),
    });
  }
  alone = await runPipeline(
    campaign('alone.yaml', `sweeps: { files: "folders/{transmitter}/VV/{position}.s2p" }\n${SETTINGS}`),
    'robust',
  );
});

const FOLDERS = `sweeps: { files: "folders/{transmitter}/{polarisation}/{position}.s2p" }\n${SETTINGS}`;
const PARAMETERS = `sweeps: { files: "both/{transmitter}/{position}.s2p", parameter: { VH: S12, VV: S21 } }\n${SETTINGS}`;

test.for([FOLDERS, PARAMETERS])(
  'each polarisation has its own fit, and one without rays borrows the cable: %s',
  async (text) => {
    const { results } = await runPipeline(campaign('polarised.yaml', text), 'robust');
    expect(results.transmitters.map(({ name, polarisation }) => `${name} ${polarisation}`)).toEqual([
      'tx1-VV VV',
      'tx2-VV VV',
      'tx1-VH VH',
      'tx2-VH VH',
    ]);
    expect(results.model).toEqual(alone.results.model);
    expect([results.rejected, codesOf(results)]).toEqual([[], codesOf(alone.results)]);
    expect(results.transmitters[2].distanceM).toBeCloseTo(results.transmitters[0].distanceM, 1);
    expect(results.model.gainDbPerNs - results.polarisations[1].model.gainDbPerNs).toBeCloseTo(10, -0.4);
    expect(results.crossPolar[0].links[0].totalDb).toBeCloseTo(10, 6);
    expect(results.crossPolar[0].links[0].first.ratioDb).toBeCloseTo(10, 1);
  },
);

test('the classic method keeps them apart too', async () => {
  const { results } = await runPipeline(campaign('polarised.yaml', FOLDERS), 'classic');
  expect(results.polarisations.map(({ name, model }) => [name, model.share === null])).toEqual([
    ['VV', false],
    ['VH', true],
  ]);
  expect(results.crossPolar).toBeUndefined();
});

test('calibrate refuses to mix them', async () => {
  await expect(runPipeline(campaign('polarised.yaml', FOLDERS), 'calibrate')).rejects.toThrow(
    /against one polarisation/,
  );
});

test('the guess finds the polarisations, and patterns that mix them are marked', async () => {
  const bare = scratch();
  cpSync(join(lab, 'folders'), bare, { recursive: true });
  expect((await runPipeline(bare, 'robust')).results.polarisations.map(({ name }) => name)).toEqual(['VV', 'VH']);
  const averaged = await runPipeline(
    campaign('mixed.yaml', 'sweeps: { files: "folders/{transmitter}/*/{position}.s2p" }'),
    'robust',
  );
  expect(averaged.results.findings[0]).toMatchObject({ code: 'averaged-polarisations', severity: 'error' });
  const pooled = await runPipeline(
    campaign('mixed.yaml', 'sweeps: { files: "folders/tx1/{transmitter}/{position}.s2p" }'),
    'robust',
  );
  expect(codesOf(pooled.results)).toContain('pooled-polarisations');
});

test('enhance gives each polarisation its own model, and warns where it has only a co-polar one', async () => {
  const both = await runPipeline(campaign('polarised.yaml', FOLDERS), 'robust');
  for (const name of ['VV', 'VH']) cpSync(join(lab, 'traced/tx1'), join(lab, 'rays', name), { recursive: true });
  const enhance = ({ out }, files, more = '') =>
    runPipeline(
      campaign('rays.yaml', `rays: { files: "${files}/{position}.txt", carrier: 3.5 GHz }\n${more}`),
      'enhance',
      `model.file=${join(out, 'model.json')}`,
    );
  const gainsOf = ({ results }) => results.polarisations.map(({ model }) => model.gainDbPerNs);

  const own = await enhance(both, 'rays/{polarisation}');
  expect([gainsOf(own), codesOf(own.results)]).toEqual([gainsOf(both), []]);
  const again = await runPipeline(join(own.out, 'realisations/1'), 'robust');
  expect(again.results.transmitters.map(({ name }) => name)).toEqual(['tx1-VV', 'tx1-VH']);
  expect((await enhance(both, 'rays/VH')).results.model.gainDbPerNs).toBe(gainsOf(both)[1]);

  const { findings } = (await enhance(alone, 'rays/{polarisation}')).results;
  expect(findings).toMatchObject([{ code: 'other-polarisation', transmitters: ['tx1-VH'] }]);
  for (const [files, more] of [
    ['rays/VH'],
    ['traced/tx1', 'room: { polarisation: { transmit: vertical, receive: horizontal } }'],
  ])
    expect(codesOf((await enhance(alone, files, more)).results)).toEqual(['other-polarisation']);
  expect(codesOf((await enhance(alone, 'traced/tx1')).results)).toEqual([]);
});
