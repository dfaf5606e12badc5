import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import * as library from '../../src/index.js';
import { readModelFile } from '../../src/results/read-model-file.js';
import { openCheckpoint } from '../../src/run/checkpoints.js';
import { decode } from '../../src/run/codec.js';
import { smallCampaign } from '../support/campaign.js';
import { readJson } from '../support/cli.js';
import { scratch } from '../support/scratch.js';

// What the first release stored for a small synthetic campaign. These files never change.
const STORED = 'test/run/fixtures/version-1';

function fieldsOf(value, path = '') {
  if (Array.isArray(value)) return value.length > 0 ? fieldsOf(value[0], `${path}[]`) : [];
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value).flatMap(([key, item]) => [`${path}.${key}`, ...fieldsOf(item, `${path}.${key}`)]);
}

test('the library exports what it has promised, and no more', () => {
  expect(Object.keys(library).sort()).toEqual(['defineStage', 'readRays', 'readSweeps', 'run']);
});

test('results.json and model.json still have every field of version 1', async () => {
  const campaign = await smallCampaign({ transmitters: 1, grid: 2, points: 401, reflections: 2 });
  const { out } = await library.run(campaign, { out: scratch() });
  for (const file of ['results.json', 'model.json']) {
    expect(fieldsOf(readJson(out, file))).toEqual(expect.arrayContaining(fieldsOf(readJson(STORED, file))));
  }
});

test('pipelines and stages written for version 1 run, and get the tables that they got then', async () => {
  const campaign = await smallCampaign({ transmitters: 1, grid: 2, points: 401, reflections: 2 });
  const run = (name) => library.run(campaign, { pipeline: `${STORED}/${name}.yaml`, out: scratch() });
  const headerOf = ({ out }, id) => readFileSync(`${out}/${id}.csv`, 'utf8').split('\n')[0];

  const [plain, cable] = [await library.run(campaign, { out: scratch() }), await run('with-cable')];
  expect(plain.results.transmitters[0].pathLossDb - cable.results.transmitters[0].pathLossDb).toBeCloseTo(1.5, 6);
  expect(headerOf(cable, 'formulas')).toBe('transmitter,qualityFactor');

  const own = await run('own-method');
  expect(own.results.warnings).toContain('This is my own method.');
  expect(headerOf(own, 'diffuse')).toBe(
    'transmitter,alpha,beta_per_ns,reverberation_ns,r2,window_start_ns,window_end_ns',
  );
  expect(readdirSync(own.out).filter((name) => name.endsWith('.csv'))).toEqual([
    'diffuse.csv',
    'positions.csv',
    'transmitters.csv',
  ]);
});

test('a model of version 1 opens', () => {
  const { gainDbPerNs, betaPerNs, onsetNs } = readJson(STORED, 'model.json').model;
  expect(readModelFile(readFileSync(`${STORED}/model.json`)).model).toMatchObject({ gainDbPerNs, betaPerNs, onsetNs });
});

test('a checkpoint of version 1 opens', () => {
  const { transmitter, unit } = openCheckpoint(readFileSync(`${STORED}/checkpoint.msgpack`));
  const { positions, records } = decode(unit);
  expect([transmitter, positions]).toEqual(['tx1', ['p01', 'p02', 'p03', 'p04']]);
  expect(records.tail.profiles.curves.measured).toHaveLength(401);
});
