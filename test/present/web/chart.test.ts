// What one can do with a figure in a page: zoom it, read it and save it.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { decode } from 'fast-png';
import { expect, test } from 'vitest';
import { reportHtml } from '../../../src/present/report/page.js';
import { pictureOf } from '../../../src/results/figure.js';
import { expectText, newPage, save } from '../../support/browser.js';
import { madeUpRun, viewOf } from '../../support/made-up-run.js';
import { scratch } from '../../support/scratch.js';

async function open(context, view) {
  const page = await newPage(context, { offline: true });
  await page.goto(pathToFileURL(join(scratch({ 'report.html': await reportHtml(view) }), 'report.html')).href);
  return (id) => page.locator(`[data-figure$="${id}"]`).first();
}

async function pointAt(card, across, down) {
  const canvas = card.locator('canvas');
  await card.scrollIntoViewIfNeeded();
  const { width, height } = await canvas.boundingBox();
  await canvas.hover({ position: { x: across * width, y: down * height } });
  return card.locator('.tooltip');
}

const rangeOf = async (card) =>
  /(\S+) to (\S+) \w+\./
    .exec(await card.getByRole('img').getAttribute('aria-label'))
    .slice(1)
    .map((end) => Number(end.replace('−', '-')));

test('a map gives the value or the name under the pointer, and zooms and pans both ways', async (context) => {
  const view = viewOf(madeUpRun());
  const frame = { x: [0, 60], y: [0, 12], columns: 2, label: 'Level', unit: 'dBm' };
  const map = {
    title: 'Map',
    isAnswer: true,
    isToScale: true,
    x: { label: 'x', unit: 'm' },
    y: { label: 'y', unit: 'm' },
    series: [],
  };
  const best = { ...frame, label: 'Best', range: [1, 2], levels: Uint8Array.of(2, 1, 1, 1), names: ['north', 'south'] };
  view.summary.figures = [
    { ...map, id: 'map-level', picture: pictureOf(frame, [-80, -70, -60, -20], [-100, -40]) },
    { ...map, id: 'map-best', picture: best },
  ];
  const figure = await open(context, view);
  const [level, names] = [figure('map-level'), figure('map-best')];
  await expectText(await pointAt(level, 0.25, 0.65)).toMatch(/Level: .(79\.9|80) dBm/);
  await expectText(await pointAt(level, 0.75, 0.2)).toMatch(/Level: ≥ .40 dBm/);
  await expectText(await pointAt(names, 0.25, 0.65)).toContain('Best: south');
  await expectText(names.locator('.legend')).toBe('northsouth');

  for (const key of ['+', '+', 'ArrowLeft', 'ArrowLeft', 'ArrowUp', 'ArrowUp']) await level.getByRole('img').press(key);
  const [from, to] = await rangeOf(level);
  expect([to - from < 16, to < 30.5]).toEqual([true, true]);
  await expectText(await pointAt(level, 0.6, 0.65)).toMatch(/Level: .(59\.9|60|60\.1) dBm/);
  await level.locator('canvas').dblclick();
  expect((await rangeOf(level))[1]).toBeGreaterThanOrEqual(60);
});

test('a wall of a plan is named all along it', async (context) => {
  const view = viewOf(madeUpRun());
  const walls = {
    name: 'walls',
    colour: 'ink',
    x: [0, 60, NaN],
    y: [6, 6, NaN],
    labels: ['middle wall', 'middle wall', ''],
  };
  const [x, y] = [
    { label: 'x', unit: 'm' },
    { label: 'y', unit: 'm', range: [0, 12] },
  ];
  view.summary.figures = [{ id: 'plan', title: 'Plan', isToScale: true, x, y, series: [walls] }];
  await expectText(await pointAt((await open(context, view))('plan'), 0.5, 0.43)).toMatch(
    /^middle wall2\d.* m, \d.* m$/,
  );
});

test('a zoom is not carried to a figure that has nothing there', async (context) => {
  const view = viewOf(madeUpRun());
  view.summary.ownFigures = [0, 1000].map((start) => [
    {
      id: 'own',
      title: 'Own',
      x: { label: 'x', unit: 'm' },
      y: { label: 'y' },
      series: [{ name: 'a', colour: 'blue', x: [start, start + 10], y: [0, 1] }],
    },
  ]);
  const card = (await open(context, view))('-own');
  await card.scrollIntoViewIfNeeded();
  await card.getByRole('img').press('+');
  // A card is drawn only once the browser has reported it near the screen.
  await expect.poll(async () => (await rangeOf(card))[0], { timeout: 10_000 }).toBeGreaterThan(0);
  await card.page().getByLabel('Positions of tx1').press('PageDown');
  await card.scrollIntoViewIfNeeded();
  await expect.poll(() => rangeOf(card), { timeout: 10_000 }).toEqual([999.3, 1011]);
});

test('a PNG file states its resolution, and the PDF button says which letters it lacks', async (context) => {
  const card = (await open(context, viewOf(madeUpRun(['会议室', 'Küche']))))('decay-time');
  const { width, resolution } = decode((await save(card, 'PNG')).bytes, { checkCrc: true });
  expect([resolution.unit, (1000 * width) / resolution.x]).toEqual([1, expect.closeTo(88, 2)]);
  await save(card, 'PDF');
  await expectText(card.getByRole('status')).toMatch(/font lacks 会.*SVG and PNG keep every letter/);
  expect((await save(card, 'SVG')).bytes.toString()).toContain('会议室');
  await card.getByRole('status').waitFor({ state: 'hidden' });
});
