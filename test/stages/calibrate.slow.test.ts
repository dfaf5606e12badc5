import { appendFileSync, cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { writeSurvey } from '../../src/data/simulate/survey.js';
import { smallCampaign } from '../support/campaign.js';
import { readJson, runCampaign, scatterflow } from '../support/cli.js';
import { scratch, writeFiles } from '../support/scratch.js';

const textOf = (...path) => readFileSync(join(...path), 'utf8');
function tableOf(...path) {
  const [head, ...rows] = textOf(...path)
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  return rows.map((cells) => Object.fromEntries(head.map((name, i) => [name, cells[i]])));
}
const rms = (values) => Math.hypot(...values) / Math.sqrt(values.length);
const codesIn = (out) => readJson(out, 'results.json').findings.map(({ code }) => code);

function surveyOf(seed) {
  const folder = scratch();
  writeSurvey(seed, (path, text) => writeFiles(folder, { [path]: text }));
  return join(folder, 'survey');
}

async function into(...args) {
  const out = scratch();
  const { code, stderr } = await scatterflow([...args, '--out', out]);
  expect([0, 3], stderr).toContain(code);
  return out;
}

let [survey, fit] = [];
beforeAll(async () => {
  survey = surveyOf(1);
  appendFileSync(
    join(survey, 'campaign.yaml'),
    'calibration:\n  fix: [plasterboard]\n  bound: { clutter: [0.02, 0.03], brick.permittivity: 4.2 }\n',
  );
  fit = await into('calibrate', survey);
}, 120_000);

test('a survey gives a plan that predicts other places, with the error that it states', async () => {
  const other = surveyOf(2);
  const levels = tableOf(other, 'levels.csv');
  rmSync(join(other, 'levels.csv'));
  const predicted = tableOf(await into('predict', other, '--from', fit), 'coverage.csv');
  const errors = levels.map(({ transmitter, position, 'level (dBm)': dbm }) => {
    const row = predicted.find((each) => each.transmitter === transmitter && each.position === position);
    return { db: row.level_dbm - dbm, sdDb: Number(row.path_loss_sd_db) };
  });
  const { after, before, distanceLaw, interpolation, leftOut } = readJson(fit, 'results.json').calibrated.heldOut;
  expect(leftOut).toBe('spots');
  expect(after.pathLossDb).toBeLessThan(Math.min(before.pathLossDb, distanceLaw.pathLossDb, interpolation.pathLossDb));
  expect(rms(errors.map(({ db }) => db))).toBeLessThan(1.3 * after.pathLossDb);
  expect(errors.filter(({ db, sdDb }) => Math.abs(db) < 2 * sdDb).length / errors.length).toBeGreaterThan(0.85);
});

test('a number that is fixed stays, one that is bounded keeps within, and what levels cannot tell is listed', () => {
  const numbers = Object.fromEntries(readJson(fit, 'results.json').calibrated.numbers.map((each) => [each.name, each]));
  expect(numbers['plasterboard.conductivity'].status).toBe('fixed');
  expect(textOf(fit, 'room.yaml')).toContain('plasterboard: { itu: plasterboard, thickness: 0.03 }');
  expect(numbers['brick.permittivity']).toMatchObject({ status: 'fixed', value: expect.closeTo(4.2, 9) });
  expect(Math.abs(numbers.clutter.value - 0.025)).toBeLessThan(0.00501);
  expect(numbers.floor).toMatchObject({ status: 'not told', value: 0, ci95: null });
  const { value, start, ci95 } = numbers['brick.conductivity'];
  expect([start, ci95[0], value, ci95[1]].toSorted((a, b) => a - b)).toEqual([start, ci95[0], value, ci95[1]]);
});

test('a map has the same bytes on any number of threads, and agrees with listed positions', async () => {
  const map = (workers) =>
    into('predict', survey, '--from', fit, '--map', '1.2 m', '--step', '1 m', '--workers', workers);
  const [alone, shared] = [await map('0'), await map('2')];
  expect(textOf(shared, 'coverage.csv')).toBe(textOf(alone, 'coverage.csv'));
  const points = tableOf(alone, 'coverage.csv');
  expect(points).toHaveLength(3 * 20 * 11);

  const listed = scratch();
  cpSync(survey, listed, { recursive: true });
  const some = points.filter(({ transmitter, y_m: y }, i) => transmitter === 'ap1' && i % 9 === 0 && y % 2 !== 0.5);
  const rows = some.map((point, i) => `q${i},${point.x_m},${point.y_m},1.2\n`);
  writeFileSync(join(listed, 'positions.csv'), `position,x (m),y (m),z (m)\n${rows.join('')}`);
  const again = tableOf(await into('predict', listed, '--from', fit), 'coverage.csv');
  expect(
    rms(some.map(({ level_dbm: dbm }, i) => dbm - again.find(({ position }) => position === `q${i}`).level_dbm)),
  ).toBeLessThan(1);
});

test('too fine a map is refused with a step that fits, and a misspelt number with its line', async () => {
  const tooFine = await scatterflow([
    'predict',
    survey,
    '--from',
    fit,
    '--map',
    '1.2 m',
    '--step',
    '1 mm',
    '--out',
    scratch(),
  ]);
  expect(tooFine).toMatchObject({ code: 2, stderr: expect.stringContaining('Give --step "0.03 m" or more') });
  const other = surveyOf(1);
  appendFileSync(join(other, 'campaign.yaml'), 'calibration:\n  fix: [bricks]\n');
  const { stderr } = await scatterflow(['calibrate', other, '--out', scratch()]);
  expect(stderr).toMatch(/campaign\.yaml:7.*no number "bricks".*brick/s);
});

test('another band, another plan and a far place each get a finding', async () => {
  const other = surveyOf(1);
  writeFiles(other, {
    'campaign.yaml': textOf(other, 'campaign.yaml').replace('2.44 GHz', '5.5 GHz'),
    'room.yaml': textOf(other, 'room.yaml').replace('z: 2.8', 'z: 3.5'),
    'positions.csv': 'position,x (m),y (m),z (m)\noutside,45,5,1.2\n',
  });
  expect(codesIn(await into('predict', other, '--from', fit))).toEqual(
    expect.arrayContaining(['other-band', 'other-plan', 'far-from-measurements']),
  );
});

test('sweeps put a misplaced wall back, and enhance takes the model with its plan', { timeout: 240_000 }, async () => {
  const [right, wrong] = await Promise.all(
    [0, 30].map((wallErrorMm) => smallCampaign({ transmitters: 4, grid: 4, points: 401, wallErrorMm })),
  );
  const out = await into('calibrate', join(wrong, 'from-plan.yaml'));
  const placesOf = (folder) =>
    [...textOf(folder, 'room.yaml').matchAll(/from: \[ ?(\S+), ([^\s\]]+)/g)].flatMap(([, x, y]) => [x, y]);
  const offM = (folder) => rms(placesOf(folder).map((metres, i) => metres - placesOf(right)[i]));
  expect(offM(out)).toBeLessThan(offM(wrong) / 2);
  const { after, before } = readJson(out, 'results.json').calibrated.heldOut;
  expect(after.profileDb).toBeLessThan(before.profileDb);

  cpSync(join(out, 'room.yaml'), join(wrong, 'room.yaml'));
  const { results } = await runCampaign(
    join(wrong, 'from-plan.yaml'),
    '--pipeline',
    'enhance',
    '--model',
    join(out, 'model.json'),
  );
  expect(results.findings.map(({ code }) => code)).not.toContain('other-plan');
  const errorsDb = readJson(wrong, 'truth.json').transmitters.map(
    (truth, t) => results.transmitters[t].pathLossDb - truth.pathLossDb,
  );
  expect(rms(errorsDb)).toBeLessThan(1);
});
