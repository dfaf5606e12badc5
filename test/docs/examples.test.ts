import { spawnSync } from 'node:child_process';
import { chmodSync, cpSync, existsSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { delimiter, dirname, join, resolve } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { references } from '../../scripts/references.js';
import { smallCampaign } from '../support/campaign.js';
import { CLI, readJson } from '../support/cli.js';
import { scratch, writeFiles } from '../support/scratch.js';
import { blocksOf, PAGES } from './pages.js';

const stepsOf = (page) =>
  blocksOf(page)
    .flatMap(({ language, code, saveAs }) =>
      language === 'sh' ? code.trim().split('\n') : saveAs || language === 'js' ? code : [],
    )
    .join('\n');
const STEPS = PAGES.map(stepsOf);
// A page whose steps are the first steps of another is run with that one.
const PAGES_TO_RUN = PAGES.filter((_, i) => STEPS[i] && !STEPS.some((other) => other.startsWith(`${STEPS[i]}\n`)));

let demo;
beforeAll(async () => void (demo = await smallCampaign({ transmitters: 3 })));

test.each(PAGES_TO_RUN)('the commands and programs of %s run', (page) => {
  const blocks = blocksOf(page);
  const folder = scratch({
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
  for (const { language, code, saveAs } of blocks) {
    if (saveAs) {
      writeFiles(folder, { [saveAs]: code });
      continue;
    }
    const [program, ...args] =
      { sh: ['sh', '-ec'], js: [process.execPath, '--input-type=module', '-e'] }[language] ?? [];
    if (!program) continue;
    const { status, stderr } = spawnSync(program, [...args, code], options);
    expect(status, `${code}\n${stderr}`).toBe(0);
    if (/--pipeline short\.yaml/.test(code))
      expect(readJson(folder, 'results/demo-short/results.json').findings).toEqual([]);
  }
});

test.each(Object.entries(references()))('%s is what "npm run generate" makes', (path, text) => {
  expect(readFileSync(path, 'utf8')).toBe(text);
});

test('every link leads somewhere, and the README leads to every page', () => {
  const targetsOf = (page) =>
    [...readFileSync(page, 'utf8').matchAll(/(?:\]\(|<img src=")(?!https?:|#)([^)#"]+)/g)].map(([, target]) =>
      join(dirname(page), target),
    );
  expect(PAGES.flatMap(targetsOf).filter((target) => !existsSync(target))).toEqual([]);
  expect(targetsOf('README.md')).toEqual(expect.arrayContaining(PAGES.slice(1)));
});

test('every link to a heading finds it', () => {
  const anchorsOf = (page) =>
    [...readFileSync(page, 'utf8').matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = PAGES.flatMap((page) =>
    [...readFileSync(page, 'utf8').matchAll(/\]\((?!https?:)([^)#]*)#([^)]+)/g)].flatMap(([, file, anchor]) =>
      anchorsOf(file ? join(dirname(page), file) : page).includes(anchor) ? [] : `${page}: ${file}#${anchor}`,
    ),
  );
  expect(broken).toEqual([]);
});
