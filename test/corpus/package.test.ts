import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { readJson } from '../support/cli.js';
import { scratch } from '../support/scratch.js';

const TYPED_USE = `import { defineStage, run, type Results } from 'scatterflow';
export const results: Results = (await run('demo')).results;
export default defineStage({
  name: 'a', summary: 'b', inputs: { sweep: { type: 'sweep' } }, output: 'sweep', options: { gain: { type: 'number' } },
  // @ts-expect-error a sweep has no such field
  map: ({ sweep }, { gain }) => ({ ...sweep, re: sweep.real.map(() => gain) }),
});`;

// It is here, and not among the main tests, because installing needs the network.
test(
  'the package installs globally from a git URL, runs on threads, and brings its types and notices',
  { timeout: 240_000 },
  () => {
    const copy = scratch();
    const sources = execFileSync('git', ['ls-files'], { encoding: 'utf8' }).trim().split('\n');
    for (const file of sources) cpSync(file, join(copy, file));
    const author = ['-c', 'user.name=scatterflow', '-c', 'user.email=scatterflow@example.org'];
    for (const args of [['init'], ['add', '.'], [...author, 'commit', '-m', 'Copy']])
      execFileSync('git', args, { cwd: copy, stdio: 'pipe' });
    const project = scratch({ 'package.json': '{ "type": "module" }', 'use.ts': TYPED_USE });
    const inProject = (program, ...args) =>
      execFileSync(program, args, { cwd: project, encoding: 'utf8', stdio: 'pipe' });
    const prefix = scratch();
    // The command of the manual.
    const command = /`(npm install -g "[^`]*URL[^`]*)`/.exec(readFileSync('docs/install.md', 'utf8'))[1];
    inProject(
      'sh',
      '-c',
      `${command.replace('URL', '"git+file://$1"')} --prefer-offline --prefix "$2"`,
      'sh',
      copy,
      prefix,
    );
    symlinkSync(join(prefix, 'lib/node_modules'), join(project, 'node_modules'));

    const installed = join(prefix, 'bin/scatterflow');
    inProject(installed, 'simulate', 'demo', '--transmitters', '2', '--grid', '3', '--reflections', '4');
    expect(inProject(installed, 'run', 'demo', '--workers', '2')).toMatch(/Diffuse scattering/);
    expect(readJson(project, 'results/demo-robust/results.json').transmitters).toHaveLength(2);
    expect(readFileSync(join(project, 'node_modules/scatterflow/dist/THIRD-PARTY-NOTICES.txt'), 'utf8')).toMatch(
      /jspdf[^]*mathjs/,
    );
    const tsc = resolve('node_modules/typescript/bin/tsc');
    expect(
      inProject(process.execPath, tsc, ...'--noEmit --strict --module nodenext --target es2022 use.ts'.split(' ')),
    ).toBe('');
  },
);
