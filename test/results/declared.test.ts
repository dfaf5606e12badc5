import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, expect, test } from 'vitest';
import { drawFigures } from '../../src/present/display/draw-figures.js';
import { drawTables } from '../../src/present/display/draw-tables.js';
import { declaredBy } from '../../src/run/declared.js';
import { runCampaign } from '../../src/run/run.js';
import { blocksOf, savedFiles } from '../docs/pages.js';
import { serve } from '../run/monitor/serve.js';
import { expectText, newPage, save } from '../support/browser.js';
import { smallCampaign } from '../support/campaign.js';
import { readJson, scatterflow } from '../support/cli.js';
import { allEvents, madeUpRun, startedEvent } from '../support/made-up-run.js';
import { scratch } from '../support/scratch.js';

let campaign;
beforeAll(async () => void (campaign = await smallCampaign({ transmitters: 2, grid: 3, points: 401 })));

const csvFilesIn = (out) =>
  Object.fromEntries(
    readdirSync(out, { recursive: true })
      .filter((name) => name.endsWith('.csv'))
      .map((name) => [name, readFileSync(join(out, name), 'utf8')]),
  );

/** Runs a built-in pipeline with one more stage, of these keys, after its analysis. */
async function runWith(keys, pipeline = 'robust') {
  const folder = scratch({
    'own.mjs': `export default { name: 'own', summary: '', inputs: { analysis: { type: 'analysis' } }, output: 'analysis', ${keys} };`,
    'own.yaml': `extends: ${pipeline}\nmodules: [own.mjs]\nstages: { own: { use: own, after: analysis } }`,
  });
  return csvFilesIn(
    (await runCampaign(campaign, { pipeline: join(folder, 'own.yaml'), out: scratch(), workers: 0 })).out,
  );
}
const UNCHANGED = 'map: ({ analysis }) => analysis';

test("the manual's one short file adds a result with its table and figure, and nothing else changes", async (context) => {
  const folder = scratch(savedFiles(blocksOf('docs/pipelines.md')));
  const [plain, out] = [await runCampaign(campaign, { out: scratch(), workers: 0 }), scratch()];
  const { stdout } = await scatterflow(['run', campaign, '--pipeline', join(folder, 'with-q.yaml'), '--out', out]);

  const results = readJson(out, 'results.json');
  const qs = results.transmitters.map(({ q }) => q);
  plain.results.transmitters.forEach(({ diffuse }, i) =>
    expect(qs[i]).toBeCloseTo(7 * Math.PI * diffuse.reverberationNs, 6),
  );
  for (const each of results.transmitters) delete each.q;
  expect(results).toEqual(readJson(plain.out, 'results.json'));
  expect(csvFilesIn(out)).toEqual({ ...csvFilesIn(plain.out), 'q.csv': `transmitter,q\ntx1,${qs[0]}\ntx2,${qs[1]}\n` });
  expect(stdout).toMatch(new RegExp(`Quality factor\\n +transmitter +Q\\n +tx1 +${qs[0].toFixed(0)}`));

  const page = await newPage(context);
  await page.goto(pathToFileURL(join(out, 'report.html')).href);
  await expectText(page.locator('[data-table=q]')).toContain(qs[1].toFixed(0));
  expect((await save(page.locator('[data-figure=q]'), 'SVG')).bytes.toString()).toContain('>Distance (m)<');
});

test.each(['robust', 'classic'])(
  'a field that a stage adds to %s reaches a table, and no built-in one does',
  async (pipeline) => {
    const files = await runWith(
      `map: ({ analysis: a }) => ({ ...a, model: { ...a.model, hall: 'east' }, transmitters: a.transmitters.map((t, i) =>
      ({ ...t, result: { ...t.result, floor: i, diffuse: { ...t.result.diffuse, isLong: true } } })) })`,
      pipeline,
    );
    expect(files['added-fields.csv']).toBe('transmitter,diffuse.isLong,floor\ntx1,true,0\ntx2,true,1\n');
    expect(files['added-to-model.csv']).toBe('hall\neast\n');
  },
);

test.each([
  ["tables: [{ id: 'a', title: 'A', colums: {} }]", /own\.tables\.colums is not a known key.*columns/],
  ["tables: [{ id: 'a', title: 'A', columns: { b: { label: 'B' } } }]", /own\.tables\.columns\.b\.value is missing/],
  ["tables: [{ id: 'a b/c', title: 'A' }]", /the id "a b\/c" names a file/],
  ["figures: { id: 'a', title: 'A' }", /own\.figures must be a list/],
  ["figures: [{ id: 'a', title: 'A', series: [{ y: 'q', colour: 'teal' }] }]", /"teal" is not a choice/],
  ["figures: [{ id: 'a', title: 'A', series: [{ x: 'q' }] }]", /own\.figures\.series\.y is missing/],
  ["figures: [{ id: 'a', title: 'A', compute: ({ result }) => result.q }]", /The figure "a" could not be drawn/],
])('a mistake in a declaration is named: %s', async (keys, message) => {
  await expect(runWith(`${UNCHANGED}, ${keys}`)).rejects.toThrow(message);
});

test('a field is looked up in each transmitter, or in the lists of one, and what nothing fills is left out', () => {
  const run = madeUpRun();
  run.results.transmitters[0].paths = [
    { ns: 3, db: -60 },
    { ns: 8, db: -70 },
  ];
  const figures = [
    { id: 'loss', title: 'Loss', series: [{ y: 'pathLossDb' }] },
    { id: 'paths', title: 'Paths', per: 'transmitter', series: [{ x: 'paths.ns', y: 'paths.db' }] },
  ];
  expect(drawFigures(figures, run)).toMatchObject([
    { x: { names: ['tx1', 'tx2'] }, series: [{ x: [0, 1], y: [55, 56], shape: 'points' }] },
  ]);
  expect(run.analysis.transmitters.map((each) => drawFigures(figures, run, each))).toMatchObject([
    [{ series: [{ x: [3, 8], y: [-60, -70] }] }],
    [],
  ]);
  const tables = [{ id: 'none', title: 'None', columns: { q: { value: 'q' } } }];
  expect(drawTables({ tables }, run, 'csv')).toEqual([]);
});

test("the monitor draws a stage's own table, figure and curve", async (context) => {
  const run = madeUpRun(['tx1']);
  run.analysis.transmitters[0].curves.mine = run.analysis.transmitters[0].curves.diffuse;
  const declared = declaredBy([
    {
      name: 'own',
      tables: [{ id: 'far', title: 'Far', columns: { m: { value: 'distanceM', decimals: 3 } } }],
      figures: [{ id: 'mine', title: 'Mine', per: 'transmitter', curves: [{ curve: 'mine', name: 'my curve' }] }],
    },
  ]);
  const page = await newPage(context);
  await page.goto((await serve([startedEvent(run, { declared }), ...allEvents(run).slice(1)])).url);
  await expectText(page.locator('[data-table=far]')).toContain('4.200');
  await expectText(page.locator('[data-figure=tx1-mine] .legend')).toBe('my curve');
  expect(await page.locator('[data-figure=fading]').count()).toBe(0);
});

test('two slopes get a table, with a row for each transmitter that has them', () => {
  const run = madeUpRun();
  const slopes = [
    { levelDb: -70, reverberationNs: 12 },
    { levelDb: -85, reverberationNs: 60 },
  ];
  run.results.transmitters.forEach(({ diffuse }, i) => (diffuse.slopes = slopes.slice(0, i + 1)));
  expect(drawTables(declaredBy([]), run, 'terminal').find(({ id }) => id === 'slopes').rows).toEqual([
    ['tx2', -70, 12, -85, 60],
  ]);
});

test("a field that a user's stage leaves out costs its column and its figures, and not the run", async () => {
  const files = await runWith(
    'map: ({ analysis: a }) => ({ ...a, transmitters: a.transmitters.map((t) => ({ ...t, result: { ...t.result, distanceM: undefined } })) })',
  );
  expect(files['transmitters.csv']).toMatch(/^transmitter,positions,direct_delay_ns,path_loss_db,/);
});
