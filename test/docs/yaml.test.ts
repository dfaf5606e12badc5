import Ajv from 'ajv';
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { CAMPAIGN_KEYS } from '../../src/data/campaign/campaign.js';
import { loadCampaign } from '../../src/data/campaign/load.js';
import { roomKeys } from '../../src/data/rooms/keys.js';
import { checkValues } from '../../src/input/assignments.js';
import { loadPipeline } from '../../src/run/pipeline.js';
import { readJson } from '../support/cli.js';
import { scratch } from '../support/scratch.js';
import { requireTool } from '../support/tools.js';
import { blocksOf, PAGES, savedFiles, spansOf } from './pages.js';

const ajv = new Ajv({ strict: false });
const SCHEMAS = Object.fromEntries(
  ['campaign', 'pipeline', 'room'].map((kind) => [kind, readJson(`schemas/${kind}.schema.json`)]),
);
const fitsSchema = (kind, value) => ajv.validate(SCHEMAS[kind], value);

/** Checks an example as an editor does, strictly and by the schema, and then as the product does. */
async function checkFile(code, files, context) {
  const value = parse(code);
  // A campaign's loader wants the files that it names to be there.
  const named = code.match(/(?<=\s)\w[\w./-]*\.[a-z]\w*(?=[\s,}])/g) ?? [];
  const isCampaign = Object.keys(value).some((key) => key in CAMPAIGN_KEYS);
  const standIns = isCampaign ? Object.fromEntries(named.map((name) => [name, ''])) : {};
  const path = join(scratch({ ...standIns, ...files, 'example.yaml': code }), 'example.yaml');
  if ('scrape_configs' in value) {
    execFileSync(requireTool(context, ['promtool']), ['check', 'config', '--syntax-only', path]);
    return;
  }
  const kind = isCampaign ? 'campaign' : 'materials' in value ? 'room' : 'pipeline';
  if (!fitsSchema(kind, value)) throw new Error(`It does not fit the schema of a ${kind}: ${ajv.errorsText()}`);
  if (kind === 'room') checkValues(roomKeys(), value);
  else await (isCampaign ? loadCampaign : loadPipeline)(path);
}

/** Checks a `key: value` from a sentence, if its key is a campaign's. One section that has the key must take the value. */
function checkSpan(span) {
  const key = span.split(':')[0];
  const settings = [CAMPAIGN_KEYS, ...Object.values(CAMPAIGN_KEYS).map(({ keys }) => keys)].flatMap(
    (keys) => keys?.[key] ?? [],
  );
  const value = parse(span);
  const faults = settings.flatMap((setting) => {
    try {
      checkValues({ [key]: setting }, value);
      return [];
    } catch (error) {
      return [error];
    }
  });
  if (faults.length > 0 && faults.length === settings.length) throw faults[0];
}

const examples = PAGES.flatMap((page) => {
  const blocks = blocksOf(page);
  return blocks
    .filter(({ language }) => /^ya?ml$/i.test(language))
    .map(({ line, code }) => [`${page}:${line}`, code, savedFiles(blocks)]);
});
const spans = PAGES.flatMap((page) =>
  spansOf(page)
    .filter((span) => /^[a-z]\w*: \S/.test(span))
    .map((span) => [span, page]),
);

test.for(examples)('the YAML file at %s is valid', ([, code, files], context) => checkFile(code, files, context));

test.for(spans)('"%s" in %s is valid YAML', ([span]) => checkSpan(span));

test('no example escapes these checks for want of a language', () => {
  const unnamed = PAGES.flatMap((page) =>
    blocksOf(page).flatMap(({ language, line }) => (language ? [] : `${page}:${line}`)),
  );
  expect(unnamed).toEqual([]);
  expect(Math.min(examples.length, spans.length)).toBeGreaterThan(0);
});

test.for([
  ['sweeps:\n  files: a.csv\n  columns: [frequency, -, re, im]\n', /flow/],
  ['sweeps:\n  files: a.csv\n  parametre: S21\n', /schema of a campaign/],
  ['sweeps:\n  files: "{positon}.csv"\n', /positon/],
  ['stages:\n  a: { use: ifft, from: nowhere }\n', /nowhere/],
  ['colour: red\n', /schema of a pipeline/],
])('the faulty example %j would be caught', async ([code, message], context) => {
  await expect(checkFile(code, {}, context)).rejects.toThrow(message);
});

test('a faulty example in a sentence would be caught', () => {
  expect(() => checkSpan('columns: [delay, -, power]')).toThrow(/flow/);
  expect(() => checkSpan('carrier: 3.5 ns')).toThrow(/carrier/);
});

test('the schema takes the built-in pipelines, and not a misspelt option or a missing unit', () => {
  for (const name of readdirSync('pipelines'))
    expect(fitsSchema('pipeline', parse(readFileSync(`pipelines/${name}`, 'utf8'))), name).toBe(true);
  expect(fitsSchema('pipeline', { stages: { a: { use: 'ifft', tapper: 'hann' } } })).toBe(false);
  expect(fitsSchema('campaign', { rays: { files: 'a', carrier: 3.5 } })).toBe(false);
});
