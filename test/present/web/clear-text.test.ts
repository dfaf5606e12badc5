// Every kind of report, of a long office floor with faint tails, few positions and long names.
import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { serve } from '../../run/monitor/serve.js';
import { newPage, save } from '../../support/browser.js';
import { smallCampaign } from '../../support/campaign.js';
import { FORTY_LETTERS, openForText, textFaultsOf, textFaultsOfPdfs } from '../../support/clear-text.js';
import { scatterflow } from '../../support/cli.js';
import { allEvents, madeUpRun } from '../../support/made-up-run.js';
import { scratch } from '../../support/scratch.js';

const cwd = scratch();
const [ROBUST, CLASSIC] = ['robust_results_with_a_forty_letter_name_', 'classic_results_with_a_forty_letter_name'];
/** Each may need those before it. */
const COMMANDS = {
  [ROBUST]: ['run', 'floor/from-plan.yaml'],
  [CLASSIC]: ['run', 'floor', '--pipeline', 'classic'],
  paths: ['run', 'floor', '--pipeline', 'paths'],
  enhance: ['run', 'floor', '--pipeline', 'enhance', '--model', `${ROBUST}/model.json`],
  statistics: ['run', 'floor', '--pipeline', 'statistics'],
  trace: ['trace', 'floor/from-plan.yaml'],
  compare: ['compare', ROBUST, CLASSIC, 'paths'],
  calibrate: ['calibrate', 'floor/from-plan.yaml'],
  map: ['predict', 'floor/from-plan.yaml', '--from', 'calibrate', '--map', '1.2 m', '--step', '2 m'],
};

beforeAll(async () => {
  const folder = join(cwd, 'floor');
  renameSync(await smallCampaign({ transmitters: 3, points: 151, reflections: 2, wallErrorMm: 30 }), folder);
  const edit = (file, change) => writeFileSync(join(folder, file), change(readFileSync(join(folder, file), 'utf8')));
  const names = FORTY_LETTERS.slice(1);
  for (const [i, name] of names.entries())
    for (const kind of ['measured', 'traced']) renameSync(join(folder, kind, `tx${i + 1}`), join(folder, kind, name));
  edit('transmitters.csv', (text) => text.replace(/tx(\d)/g, (_, number) => names[number - 1]));
  const offices = [26, 39, 52].flatMap((x) => [`[${x}, 0], to: [${x}, 7.5]`, `[${x - 13}, 0], to: [${x}, 0]`]);
  edit('room.yaml', (text) => text + offices.map((wall) => `  - { from: ${wall}, material: side }\n`).join(''));
  edit('from-plan.yaml', (text) => text.replace('room.yaml', 'room.yaml, reflections: 2, diffractions: 0'));
});

describe.each(Object.keys(COMMANDS))('%s', (out) => {
  test('says what matters in 100 columns', async () => {
    const workers = out === 'compare' ? [] : ['--workers', '0'];
    const { code, stdout, stderr } = await scatterflow([...COMMANDS[out], '--out', out, ...workers], { cwd });
    expect(code, stderr).toBe(0);
    expect(stdout.split('\n').filter(({ length }) => length > 100)).toEqual([]);
  });

  test('has a report with its answer on the first screen, and with clear text', async (context) => {
    const page = await newPage(context, { offline: true, viewport: { width: 1280, height: 800 } });
    await openForText(page, join(cwd, out));
    const first = page.locator('[data-table], [data-figure]').first();
    const opening = {
      paths: 'tracer',
      enhance: 'transmitters',
      statistics: 'statistics',
      trace: 'plan',
      compare: 'differences',
      calibrate: 'held-out',
      map: 'map-level',
    };
    expect(await first.evaluate(({ dataset }) => dataset.table ?? dataset.figure)).toBe(
      opening[out] ?? (out === ROBUST ? 'room-model' : 'model'),
    );
    expect((await first.boundingBox()).y).toBeLessThan(500);
    if (out === 'trace') await save(first, 'PNG');
    const { faults, texts } = await textFaultsOf(page);
    expect(faults).toEqual([]);
    expect(texts.join('').replaceAll(' ', '')).toContain(out === 'calibrate' ? 'Predictedpathloss' : FORTY_LETTERS[1]);
  });

  test('has figures with clear text', async (context) => {
    const paper = scratch();
    expect((await scatterflow(['figures', out, '--out', paper, '--format', 'pdf'], { cwd })).code).toBe(0);
    const { faults, pages } = textFaultsOfPdfs(context, paper);
    expect([faults, pages > 1]).toEqual([[], true]);
  });
});

test('so has the monitor, with a dozen long names', async (context) => {
  const names = Array.from({ length: 12 }, (_, i) => FORTY_LETTERS[i % 4].slice(0, -2) + (10 + i));
  const monitor = await serve(allEvents(madeUpRun(names)), { host: '127.0.0.1' });
  const page = await newPage(context);
  await openForText(page, monitor.url);
  await page.locator('[data-figure=decay-time]').waitFor();
  const { faults, texts } = await textFaultsOf(page);
  expect(faults).toEqual([]);
  for (const name of names) expect(texts.join('').replaceAll(' ', '')).toContain(name.replaceAll(' ', ''));
});

test('the search finds text on text, under a line and off the edge', async (context) => {
  const page = await newPage(context, { offline: true });
  await openForText(page, join(cwd, 'trace'));
  await page.evaluate(() => {
    const pen = document.createElement('canvas').getContext('2d');
    pen.scale(1, 1);
    pen.fillRect(0, 16, 99, 1);
    pen.fillText('struck', 5, 20);
    pen.fillText('off the edge', 280, 50);
    document.querySelector('h1').style.marginRight = '-120px';
  });
  expect((await textFaultsOf(page)).faults.join()).toMatch(/lies on[^]*"off the edge" is cut[^]*runs through "struck"/);
});
