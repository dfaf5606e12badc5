import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { readSweeps } from '../../src/data/campaign/read-file.js';
import { mainPathOf } from '../../src/data/reference/main-path.js';
import { touchstoneText } from '../../src/data/sweeps/write-touchstone.js';
import { choleskySolver } from '../../src/dsp/cholesky.js';
import { seededRandom } from '../../src/dsp/random.js';
import { solveToeplitz } from '../../src/dsp/toeplitz.js';
import { runCampaign } from '../../src/run/run.js';
import { smallCampaign } from '../support/campaign.js';
import { scratch, writeFiles } from '../support/scratch.js';

const TONES = { startHz: 3e9, stepHz: 1.25e6, count: 801 };
const times = ([a, b], [c, d]) => [a * c - b * d, a * d + b * c];
const wave = (size, ns, ghz) => [size * Math.cos(2 * Math.PI * ghz * ns), -size * Math.sin(2 * Math.PI * ghz * ns)];
const sumOf = (waves) => waves.reduce(([a, b], [c, d]) => [a + c, b + d]);

/** Ten metres of lossy, dispersive cable, with the ripple of an adapter. */
const cable = (ghz) =>
  times(
    wave(10 ** ((-6 * Math.sqrt(ghz)) / 20), 48.3 + (ghz - 3.5) ** 2 / 20, ghz),
    sumOf([[1, 0], wave(0.08, 1.7, ghz)]),
  );
const through = (ghz) => times(cable(ghz), [10 ** -1.5, 0]);

/** The campaign's two antennas a metre apart, with the echoes of a floor, a ceiling and two walls. */
function overTheAir(ghz) {
  const gains = 10 ** ((1.5 + 1.5 * (ghz - 3)) / 10);
  const paths = [
    [1, 1],
    [2.9, -0.5],
    [3.6, -0.4],
    [4.4, -0.6],
    [7.1, 0.5],
  ].map(([m, reflection]) => wave((gains * reflection * 0.299792458) / (4 * Math.PI * m * ghz), m / 0.299792458, ghz));
  return times(cable(ghz), sumOf(paths));
}

function fileOf(response, tones = TONES, snrDb = 60) {
  const random = seededRandom('reference');
  const noise = (Math.hypot(...response(3.5, 0)) * 10 ** (-snrDb / 20)) / Math.SQRT2;
  const values = Array.from({ length: tones.count }, (_, k) => response((tones.startHz + k * tones.stepHz) / 1e9, k));
  const [re, im] = [0, 1].map((part) => Float64Array.from(values, (value) => value[part] + noise * random.normal()));
  return touchstoneText({ tones, re, im }, []);
}

let clean, cabled;
beforeAll(async () => {
  [clean, cabled] = [await smallCampaign({ transmitters: 1 }), scratch()];
  cpSync(clean, cabled, { recursive: true });
  for (const name of readdirSync(join(clean, 'measured/tx1'))) {
    const { re, im } = (await readSweeps(join(clean, 'measured/tx1', name))).sweeps[0];
    writeFiles(cabled, {
      [`measured/tx1/${name}`]: fileOf((ghz, k) => times(cable(ghz), [re[k], im[k]]), TONES, Infinity),
    });
  }
});

/** Without rays, so that nothing else can find the cable's delay. */
async function resultsOf(folder, pipeline, reference = '', text = '', out = scratch()) {
  const yaml = readFileSync(join(clean, 'campaign.yaml'), 'utf8').replace(/rays:\n( {2}.*\n)+/, '');
  writeFiles(folder, {
    'reference.s2p': text,
    'own.yaml': yaml.replace('S21\n', `S21\n${reference && `  reference: { file: reference.s2p${reference} }\n`}`),
  });
  return (await runCampaign(join(folder, 'own.yaml'), { pipeline, out, workers: 0 })).results;
}

test.each([
  ['a through', 'robust', ', attenuation: 30 dB', fileOf(through)],
  ['a through', 'classic', ', attenuation: 30 dB', fileOf(through)],
  ['a noisy through', 'robust', ', attenuation: 30 dB', fileOf(through, TONES, 30)],
  [
    'a through on other tones',
    'robust',
    ', attenuation: 30 dB',
    fileOf(through, { startHz: 2.9e9, stepHz: 0.7e6, count: 1701 }),
  ],
  ['the air', 'robust', ', distance: 1 m, gate: 5 ns', fileOf(overTheAir)],
  [
    'the air and an attenuator',
    'paths',
    ', distance: 1 m, attenuation: 30 dB',
    fileOf((ghz) => times(overTheAir(ghz), [10 ** -1.5, 0])),
  ],
])(
  'a cable that is divided out by %s leaves the results of the %s pipeline as they were',
  async (_, pipeline, keys, text) => {
    const [expected, found] = [await resultsOf(clean, pipeline), await resultsOf(cabled, pipeline, keys, text)];
    const [before, after] = [expected, found].map(({ transmitters }) => transmitters[0]);
    expect(Math.abs(after.directDelayNs - before.directDelayNs)).toBeLessThan(0.02);
    expect(Math.abs(after.pathLossDb - before.pathLossDb)).toBeLessThan(0.03);
    expect(Math.abs(after.diffuse.betaPerNs / before.diffuse.betaPerNs - 1)).toBeLessThan(0.01);
    expect(found.findings.map(({ code }) => code)).toEqual(expected.findings.map(({ code }) => code));
  },
);

test('a reference that is measured again is not answered from a checkpoint', async () => {
  const out = scratch();
  const lossOf = async (response) =>
    (await resultsOf(cabled, 'robust', ' ', fileOf(response), out)).transmitters[0].pathLossDb;
  expect((await lossOf(cable)) - (await lossOf(through))).toBeCloseTo(30, 3);
});

test.for([
  ['noisy-reference', fileOf(through, TONES, 5)],
  ['noisy-reference', fileOf((ghz) => times(through(ghz), [Math.abs(ghz - 3.2) + 0.002, 0]), TONES, 90)],
  ['coarse-reference', fileOf(through, { startHz: 3e9, stepHz: 1e7, count: 101 })],
  ['echo-in-reference', fileOf(overTheAir), ', distance: 1 m, gate: 10 ns'],
])('a poor reference raises %s', async ([code, text, keys = ' ']) => {
  expect((await resultsOf(cabled, 'robust', keys, text)).findings.map((finding) => finding.code)).toContain(code);
});

test.each([
  [fileOf(through, { ...TONES, count: 401 }), /the reference reference.s2p has 401 points from 3 GHz to 3.5 GHz/],
  [fileOf(() => [0, 0]), /reference.s2p: .*zero/],
  ['', /reference.s2p: .*empty/],
])('a reference that cannot be divided out is refused by name', async (text, message) => {
  await expect(resultsOf(cabled, 'robust', ' ', text)).rejects.toThrow(message);
});

test("a step between an analyser's bands is divided out, and not smoothed", async () => {
  const stepped = (ghz) => times(cable(ghz), ghz < 3.4 ? [1, 0] : [0.8, 0.3]);
  const [{ re, im, tones }] = (await readSweeps(join(scratch({ 'r.s2p': fileOf(stepped, TONES, 50) }), 'r.s2p')))
    .sweeps;
  const { response } = mainPathOf({ re, im, tones });
  expect(Math.hypot(response.re[320], response.im[320]) / Math.hypot(response.re[319], response.im[319])).toBeCloseTo(
    0.854,
    1,
  );
});

test("Levinson's recursion agrees with Cholesky's factors", () => {
  const row = Float64Array.from({ length: 9 }, (_, lag) => 0.8 ** lag * Math.cos(lag));
  const right = row.map((_, n) => Math.sin(n * n));
  const matrix = Float64Array.from({ length: 81 }, (_, n) => row[Math.abs(Math.floor(n / 9) - (n % 9))]);
  expect([...solveToeplitz(row, right)]).toEqual(
    [...choleskySolver(matrix, 9)(right)].map((value) => expect.closeTo(value, 10)),
  );
});
