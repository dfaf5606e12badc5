import {
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { smallCampaign } from '../support/campaign.js';
import { runCampaign, scatterflow } from '../support/cli.js';

const classic = (campaign, ...args) => runCampaign(campaign, '--pipeline', 'classic', ...args);
const edit = (file, change) => writeFileSync(file, change(readFileSync(file, 'utf8')));
const stamps = (folder) =>
  readdirSync(folder, { recursive: true }).map((name) => [
    name,
    statSync(join(folder, name), { throwIfNoEntry: false })?.mtimeMs,
  ]);

test('each kind of bad file is listed with its cause, and the numbers are those of a campaign without it', async () => {
  const [campaign, without] = [await smallCampaign({ grid: 4 }), await smallCampaign({ grid: 4 })];
  const sweep = (position, root = campaign) => join(root, `measured/tx1/${position}.s2p`);
  edit(sweep('p01'), (text) => `${text.split('\n').slice(0, 400).join('\n')}\n`);
  edit(sweep('p02'), (text) => text.slice(0, text.indexOf('\n', 9000) + 20));
  edit(sweep('p03'), () => '');
  edit(sweep('p04'), (text) =>
    text
      .split('\n')
      .map((line, i) => (i === 99 ? line.replace(/^((?:\S+\s+){3})\S+/, '$1NaN') : line))
      .join('\n'),
  );
  for (const position of ['p05', 'p06']) rmSync(sweep(position));
  symlinkSync('nowhere', sweep('p05'));
  mkdirSync(sweep('p06'));
  rmSync(join(campaign, 'traced/tx1/p07.txt'));
  edit(join(campaign, 'traced/tx1/p08.txt'), (text) => `${text}12.5 oops 3\n`);
  for (let p = 1; p <= 8; p++) rmSync(sweep(`p0${p}`, without));

  const before = stamps(campaign);
  const { code, results, stderr } = await classic(campaign);
  expect(code).toBe(3);
  expect(results.rejected.map(({ file, reason }) => `${file}: ${reason}`)).toEqual(
    [
      /^measured\/tx1\/p01.s2p: .*another frequency grid/,
      /^measured\/tx1\/p02.s2p: line \d+: /,
      /^measured\/tx1\/p03.s2p: .*empty/,
      /^measured\/tx1\/p04.s2p: line 100: .*NaN/,
      /^measured\/tx1\/p05.s2p: .*cannot be read/,
      /^measured\/tx1\/p06.s2p: .*folder/,
      /^measured\/tx1\/p07.s2p: .*no ray file/,
      /^traced\/tx1\/p08.txt: line 131: /,
    ].map((pattern) => expect.stringMatching(pattern)),
  );
  expect(stderr).toMatch(/rejected: measured\/tx1\/p04.s2p: line 100/);
  expect(results.transmitters).toEqual((await classic(without)).results.transmitters);
  expect(stamps(campaign)).toEqual(before);

  const strict = await classic(campaign, '--strict');
  expect(strict).toMatchObject({ code: 1, stdout: '', stderr: expect.stringMatching(/p0\d.*\n.*--strict/) });
  expect(readdirSync(strict.out)).toEqual([]);
});

test('a transmitter with no good file is left out, and a campaign with none fails with the causes', async () => {
  const campaign = await smallCampaign({ grid: 1 });
  writeFileSync(join(campaign, 'measured/tx1/p01.s2p'), '');
  const { code, results } = await classic(campaign);
  expect([code, results.transmitters.map(({ name }) => name)]).toEqual([3, ['tx2']]);
  expect(results.warnings[0]).toMatch(/^tx1: left out/);

  writeFileSync(join(campaign, 'measured/tx2/p01.s2p'), '');
  expect(await classic(campaign)).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/None of the data[^]*tx2\/p01.s2p: .*empty/),
  });
});

test('results are never written among the data', async () => {
  const campaign = await smallCampaign({ grid: 1 });
  for (const out of ['.', 'measured', 'measured/tx1']) {
    const outcome = await scatterflow(['run', '.', '--pipeline', 'classic', '--out', out], { cwd: campaign });
    expect(outcome).toMatchObject({ code: 2, stderr: expect.stringMatching(/holds the campaign's own files/) });
  }
});

test('a name that a spreadsheet would run stays text in the CSV files', async () => {
  const campaign = await smallCampaign({ grid: 1 });
  for (const kind of ['measured', 'traced']) renameSync(join(campaign, kind, 'tx1'), join(campaign, kind, '=1+1,"é"'));
  const { out } = await classic(campaign);
  expect(readFileSync(join(out, 'transmitters.csv'), 'utf8')).toContain('\n"\'=1+1,""é""",1,');
  expect(readdirSync(join(out, 'profiles'))).toEqual(['_1+1__é_.csv', 'tx2.csv']);
});

test.each([
  [['run'], /missing required argument/],
  [['run', 'no-such-folder'], /There is no folder or file/],
  [['run', '.', '--workers', 'many'], /whole number/],
  [['check', 'clasic'], /Did you mean "classic"/],
  [['stages', 'iftt'], /Did you mean "ifft"/],
  [['simulate', 'src'], /is not empty/],
])('%j is bad usage, without a stack trace', async (args, message) => {
  const { code, stderr } = await scatterflow(args);
  expect([code, stderr]).toEqual([2, expect.stringMatching(message)]);
  expect(stderr).not.toMatch(/^\s+at /m);
});
