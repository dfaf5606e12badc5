import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { runCampaign } from '../../src/run/run.js';
import { smallCampaign } from '../support/campaign.js';
import { scratch } from '../support/scratch.js';
import { requireNumPy, requireTool } from '../support/tools.js';
import { blocksOf } from './pages.js';

/** Runs a page's example in a language, and then `more`. */
function printedBy(page, language, context, cwd, more = '') {
  const code = blocksOf(page).find((block) => block.language === language).code + more;
  const [program, ...args] =
    language === 'python' ? [requireNumPy(context), '-c'] : [requireTool(context, ['octave-cli']), '-H', '--eval'];
  return execFileSync(program, [...args, code], { cwd, encoding: 'utf8' });
}

let demo;
beforeAll(async () => void (demo = await smallCampaign()));

describe('reading the results', () => {
  const cwd = scratch();
  let results;
  beforeAll(async () => void ({ results } = await runCampaign(demo, { out: join(cwd, 'out') })));

  test('in Python', (context) => {
    expect(printedBy('docs/results.md', 'python', context, cwd)).toContain(
      `tx2 ${results.transmitters[1].diffuse.reverberationNs} ns\nstrongest bin at 12.98`,
    );
  });

  test('in Octave', (context) => {
    expect(printedBy('docs/results.md', 'octave', context, cwd)).toBe(
      `${results.model.reverberationNs.toFixed(1)} ns\nstrongest bin at 12.98 ns\n`,
    );
  });
});

/** For each bin: the model's power, the drawn tap's, and that of the channel's own profile under a Hann taper. */
const PRINT_BINS = {
  python: `
taper = np.hanning(len(f) + 1)[:-1] / np.sqrt(3 / 8)
print(json.dumps(np.c_[power, abs(np.fft.ifft(enhanced - h)) ** 2, abs(np.fft.ifft(taper * h)) ** 2].tolist()))`,
  octave: `
taper = hanning(bins, 'periodic') / sqrt(3 / 8);
printf('[%s]', sprintf('[%.9e,%.9e,%.9e],', [power, abs(ifft([enhanced - h, taper .* h])) .^ 2]')(1:end - 1));`,
};

const ONE_SLOPE = { gainDbPerNs: -78, betaPerNs: 0.02 };
const SLOPES = [
  { gainDbPerNs: -70, reverberationNs: 12 },
  { gainDbPerNs: -85, reverberationNs: 250 },
];

describe.for([
  ['one slope', ONE_SLOPE],
  ['one slope with an onset', { ...ONE_SLOPE, onsetNs: 5 }],
  ['two slopes that wrap round the delay range', { ...ONE_SLOPE, onsetNs: 3, slopes: SLOPES }],
])('adding %s to a channel', ([, model]) => {
  const tones = { startHz: 3e9, stepHz: 1.25e6, count: 801 };
  const cwd = scratch({ 'measured/model.json': JSON.stringify({ formatVersion: 1, tones, model }) });
  let profile;
  beforeAll(async () => {
    cpSync(join(demo, 'traced'), join(cwd, 'demo/traced'), { recursive: true });
    const set = [`model.file=${join(cwd, 'measured/model.json')}`, 'realisations.count=0'];
    await runCampaign(demo, { pipeline: 'enhance', set, out: join(cwd, 'out') });
    const [header, ...rows] = readFileSync(join(cwd, 'out/profiles/tx1/p01.csv'), 'utf8').trim().split('\n');
    profile = (name) => rows.map((row) => Number(row.split(',')[header.split(',').indexOf(name)]));
  });

  test.for(['python', 'octave'])('gives in %s what the enhance pipeline gives', (language, context) => {
    const bins = JSON.parse(printedBy('docs/model.md', language, context, cwd, PRINT_BINS[language]));
    const tapered = bins.map(([power], n) => (bins.at(n - 1)[0] + 4 * power + bins[(n + 1) % bins.length][0]) / 6);
    const worstDb = (powers, levelsDb, rangeDb) => {
      const floorDb = Math.max(...levelsDb.filter(Number.isFinite)) - rangeDb;
      return Math.max(...levelsDb.flatMap((db, n) => (db > floorDb ? Math.abs(10 * Math.log10(powers[n]) - db) : [])));
    };
    const traced = bins.map((bin) => bin[2]);
    expect(Math.abs(worstDb(tapered, profile('model_db'), 60))).toBeLessThan(0.001);
    expect(Math.abs(worstDb(traced, profile('traced_db'), 20))).toBeLessThan(0.1);

    // The mean of about 790 exponential draws has a deviation of 0.036, and Octave's are not seeded.
    const drawn = bins.flatMap(([power, tap]) => (power > 0 ? tap / power : []));
    expect(Math.abs(drawn.reduce((a, b) => a + b) / drawn.length - 1)).toBeLessThan(0.25);
  });
});
