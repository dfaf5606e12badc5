import Ajv from 'ajv';
import { spawnSync } from 'node:child_process';
import { chmodSync, cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { delimiter, dirname, join, resolve } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { parse } from 'yaml';
import { references } from '../../scripts/references.js';
import { CAMPAIGN_KEYS } from '../../src/campaign/campaign.js';
import { checkValues } from '../../src/input/assignments.js';
import { loadPipeline } from '../../src/run/pipeline.js';
import { smallCampaign } from '../support/campaign.js';
import { CLI, readJson } from '../support/cli.js';
import { scratch, writeFiles } from '../support/scratch.js';
import { blocksOf, PAGES } from './pages.js';

const ajv = new Ajv({ strict: false });
const fitsSchema = Object.fromEntries(
  ['campaign', 'pipeline'].map((kind) => [kind, ajv.compile(readJson(`schemas/${kind}.schema.json`))]),
);
const savedFiles = (blocks) =>
  Object.fromEntries(blocks.filter(({ saveAs }) => saveAs).map(({ saveAs, code }) => [saveAs, code]));
const pagesWith = (language) => PAGES.filter((page) => blocksOf(page).some((block) => block.language === language));

let demo;
beforeAll(async () => void (demo = await smallCampaign({ transmitters: 3 })));

test.each(pagesWith('sh'))('the commands and programs of %s run', (page) => {
  const blocks = blocksOf(page);
  const folder = scratch({
    ...savedFiles(blocks),
    '.bin/scatterflow': `#!/bin/sh\nexec "${process.execPath}" "${CLI}" "$@"`,
  });
  chmodSync(join(folder, '.bin/scatterflow'), 0o755);
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(resolve('.'), join(folder, 'node_modules/scatterflow'));
  if (!blocks.some(({ language, code }) => language === 'sh' && /simulate demo\b/.test(code)))
    cpSync(demo, join(folder, 'demo'), { recursive: true });

  const options = {
    cwd: folder,
    encoding: 'utf8',
    env: { ...process.env, PATH: join(folder, '.bin') + delimiter + process.env.PATH },
  };
  for (const { language, code } of blocks.filter(({ saveAs }) => !saveAs)) {
    const [program, ...args] =
      { sh: ['sh', '-ec'], js: [process.execPath, '--input-type=module', '-e'] }[language] ?? [];
    if (!program) continue;
    const { status, stderr } = spawnSync(program, [...args, code], options);
    expect(status, `${code}\n${stderr}`).toBe(0);
  }
});

test.each(pagesWith('yaml'))('the campaigns and pipelines of %s are valid, and fit the schemas', async (page) => {
  const blocks = blocksOf(page);
  const folder = scratch(savedFiles(blocks));
  for (const { code } of blocks.filter(({ language }) => language === 'yaml')) {
    const value = parse(code);
    if ('scrape_configs' in value) continue;
    const kind = 'stages' in value ? 'pipeline' : 'campaign';
    expect(fitsSchema[kind](value), `${code}\n${ajv.errorsText(fitsSchema[kind].errors)}`).toBe(true);
    writeFiles(folder, { 'example.yaml': code });
    await (kind === 'pipeline' ? loadPipeline(join(folder, 'example.yaml')) : checkValues(CAMPAIGN_KEYS, value));
  }
});

test('the schema takes the built-in pipelines, and not a misspelt option or a missing unit', () => {
  for (const name of readdirSync('pipelines'))
    expect(fitsSchema.pipeline(parse(readFileSync(`pipelines/${name}`, 'utf8'))), name).toBe(true);
  expect(fitsSchema.pipeline({ stages: { a: { use: 'ifft', tapper: 'hann' } } })).toBe(false);
  expect(fitsSchema.campaign({ rays: { files: 'a', carrier: 3.5 } })).toBe(false);
});

test.each(Object.entries(references()))('%s is what "npm run generate" makes', (path, text) => {
  expect(readFileSync(path, 'utf8')).toBe(text);
});

test('every link leads somewhere, and the README leads to every page', () => {
  const targetsOf = (page) =>
    [...readFileSync(page, 'utf8').matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(([, target]) =>
      join(dirname(page), target),
    );
  expect(PAGES.flatMap(targetsOf).filter((target) => !existsSync(target))).toEqual([]);
  expect(targetsOf('README.md')).toEqual(expect.arrayContaining(PAGES.slice(1)));
});
