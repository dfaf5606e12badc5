import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, expect, test } from 'vitest';
import { runCampaign } from '../../src/run/run.js';
import { newPage, save } from '../support/browser.js';
import { smallCampaign } from '../support/campaign.js';
import { scratch } from '../support/scratch.js';
import { requireTool } from '../support/tools.js';

const NAME = 'salón';
const MARK = Buffer.of(0xef, 0xbb, 0xbf);
const TABLES = ['transmitters.csv', 'positions.csv'];

const classic = (campaign, out) => runCampaign(campaign, { pipeline: 'classic', out, workers: 0 });
function rename(campaign, from, to) {
  for (const kind of ['measured', 'traced']) renameSync(join(campaign, kind, from), join(campaign, kind, to));
}

let campaign, out;
beforeAll(async () => {
  campaign = await smallCampaign({ transmitters: 1, grid: 2 });
  rename(campaign, 'tx1', NAME);
  ({ out } = await classic(campaign, scratch()));
});

test.for(TABLES)('%s has a copy that tells Excel that it is UTF-8', (table) => {
  const plain = readFileSync(join(out, table));
  expect(plain.toString()).toContain(`\n${NAME},`);
  expect(readFileSync(join(out, 'spreadsheet', table))).toEqual(Buffer.concat([MARK, plain]));
});

test("Python's csv module finds the first column by its name, in tables and profiles", (context) => {
  const program = `import csv, json, sys
print(json.dumps([next(csv.DictReader(open(path, encoding="utf-8"))) for path in sys.argv[1:]]))`;
  const args = ['-c', program, ...TABLES, `profiles/${NAME}.csv`];
  const rows = JSON.parse(execFileSync(requireTool(context, ['python3'], 'PYTHON'), args, { cwd: out }));
  expect(rows).toMatchObject([{ transmitter: NAME }, { transmitter: NAME }, { delay_ns: '0.000000' }]);
});

test("the report's download is the copy for spreadsheets", async (context) => {
  const page = await newPage(context);
  await page.goto(pathToFileURL(join(out, 'report.html')).href);
  const { name, bytes } = await save(page.locator('[data-table=transmitters]'), 'CSV');
  expect(bytes).toEqual(readFileSync(join(out, 'spreadsheet', name)));
});

test('a copy does not outlive the accents of its table', async () => {
  const again = (await classic(campaign, scratch())).out;
  rename(campaign, NAME, 'tx1');
  await classic(campaign, again);
  expect(TABLES.filter((table) => existsSync(join(again, 'spreadsheet', table)))).toEqual([]);
});
