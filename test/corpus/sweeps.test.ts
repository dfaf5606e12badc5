import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { inverseDft } from '../../src/dsp/dft.js';
import { binNsOf } from '../../src/dsp/tones.js';
import { evenSweeps } from '../../src/data/sweeps/even.js';
import { expectRows, readSweep } from '../support/text-file.js';
import { corpus } from './reference.js';

const read = (path, settings) => readSweep(path.split('/')[1], readFileSync(corpus('sweeps', path)), settings);
const polar = (size, degrees) => [Math.cos, Math.sin].map((part) => size * part((degrees * Math.PI) / 180));

const REFUSED = {
  'touchstone/comments.s3p': /no data/,
  'touchstone/no_option_line_ri.s2p': /magnitude is negative.*option line/,
  'reports/09_cw_time_sweep.s2p': /time sweep/,
};

const EXPECTED = ['touchstone', 'reports']
  .flatMap((folder) =>
    Object.entries(JSON.parse(readFileSync(corpus('sweeps', folder, 'expected.json'), 'utf8'))).map(
      ([name, expected]) => [`${folder}/${name}`, expected],
    ),
  )
  .filter(([path]) => !(path in REFUSED));

/** Files without an expected.json: the trace, its points, and the first row as the file's text has it. */
const FIRST_ROWS = [
  [
    'citi/Wire_mesh_knit1_scan_th045deg_ph345deg.cit',
    'S21',
    12,
    [5000000000, ...polar(0.0005465748405611084, -121.1696228031145)],
  ],
  ['citi/dd_test_seg.citi', 'S21', 201, [50000000, 0.994751, -0.002807]],
  ['citi/flush_thru.cti', 'S21', 201, [220000000000, -1.5213529, -1.938835]],
  ['citi/seg_list.cit', 'S11', 10, [1000000000, 0.086303, -0.898651]],
  ['citi/seg_sweep.citi', 'S22', 101, [1000000000, -0.308059, -0.167602]],
  ['citi/test_1p_citi_2_ri.cti', 'S', 5, [1, -0.00131189, -0.0014798]],
  ['citi/test_2p_citi.cti', 'S21', 9, [710000000, ...polar(0.000312274295, 89.982108)]],
  ['citi/test_2p_citi_2.cti', 'S21', 2, [1000000000, ...polar(0.5, 6.0)]],
  ['citi/test_2p_citi_3_ri.cti', 'S21', 3, [1000000000, 21.1, 100.0]],
  ['citi/test_2p_only_freq_VAR.cti', 'S21', 249, [10000, 0.9998634064021971, -3.7693139330834413e-7]],
  ['keysight-csv/mines_cavity_bare_in_seal_rt_210426.csv', 'S34', 2001, [4405830000, -0.55804509, 0.49344763]],
  ['keysight-csv/pna_csv_reim.csv', 'A,1', 2, [750e9, 1, 2]],
  ['rs-csv/point.csv', 'Trc2_S21', 3, [26e9, 0.003, -0.004]],
  ['rs-csv/comma.csv', 'Trc2_S21', 3, [26e9, 0.003, -0.004]],
];

test('every file of the corpus is covered below', () => {
  const all = readdirSync(corpus('sweeps')).flatMap((folder) =>
    readdirSync(corpus('sweeps', folder)).map((name) => `${folder}/${name}`),
  );
  const covered = [...Object.keys(REFUSED), ...[...EXPECTED, ...FIRST_ROWS].map(([path]) => path)];
  expect(covered.sort()).toEqual(all.filter((path) => !/SOURCE|LICENSE|expected/.test(path)).sort());
});

test.each(EXPECTED)('%s gives its expected values', async (path, { points, ports, first, middle, last }) => {
  const { rows, available, format } = await read(path);
  expect(rows).toHaveLength(points);
  if (format.startsWith('Touchstone')) expect(available).toHaveLength(ports ** 2);
  const samples = [first, middle, last];
  expectRows(
    samples.map(({ index }) => rows[index]),
    samples.map(({ f_hz, re, im }) => [f_hz, re, im]),
    1e-10,
  );
});

test.each(Object.entries(REFUSED))('%s is refused for its real cause', async (path, cause) => {
  await expect(read(path)).rejects.toThrow(cause);
});

test.each(FIRST_ROWS)('%s gives %s', async (path, trace, points, first) => {
  const { rows, selected } = await read(path, { parameter: trace === 'A,1' ? trace : undefined });
  expect([selected, rows.length]).toEqual([trace, points]);
  expectRows([rows[0]], [first]);
});

test.each([
  ['reports/15_window_padding_loss.s2p', 25],
  ['reports/16_time_axis.s2p', 30],
])('%s has its path at %d ns', async (path, delayNs) => {
  const sweep = evenSweeps(await read(path), {}).sweep(0);
  const { re, im } = inverseDft(sweep);
  const sizes = Array.from(re, (_, n) => Math.hypot(re[n], im[n]));
  expect(Math.abs(sizes.indexOf(Math.max(...sizes)) * binNsOf(sweep.tones) - delayNs)).toBeLessThan(0.3);
});

test.each(['ntwk_arbitrary_frequency.s2p', 'Agilent_E5071B.s4p'])('%s is never taken for even', async (name) => {
  const file = await read(`touchstone/${name}`);
  expect(() => evenSweeps(file, {})).toThrow(/unevenly spaced/);
});

test("the ports and modes that only comments give can be asked for by the analyser's names", async () => {
  expect((await read('touchstone/MSL100.s2p', { parameter: 'S31' })).rows[0]).toEqual([1e6, 0.9958727, -0.005046]);
  const mixed = 'touchstone/load_truemode_balbal.s4p';
  expect((await read(mixed, { parameter: 'Sdd21' })).rows[0]).toEqual([1e9, -5.9861151e-5, 0.00021134561]);
  expect((await read(mixed)).warnings).toEqual([expect.stringMatching(/mixed-mode/)]);
});
