// Ordinary files that were once misread or refused. expected.json has each one's command, and the numbers it was made from.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readJson, runCampaign, scatterflow } from '../support/cli.js';
import { corpus } from './reference.js';

const CASES = readJson(corpus('faults', 'expected.json'));

function command({ command: line }, ...more) {
  const args = line.match(/"[^"]*"|\S+/g).map((word) => word.replaceAll('"', ''));
  return scatterflow([...args.slice(1), ...more], { cwd: corpus('faults') });
}

async function rowsOf(fault) {
  const { code, stdout, stderr } = await command(fault, '--csv');
  expect(code, stderr).toBe(0);
  const [, ...lines] = stdout.trim().split('\n');
  return lines.map((line) => line.split(','));
}

function expectNear([re, im], right) {
  // Single-precision delays and six-digit powers set the tolerance.
  expect(Math.hypot(re - right.re, im - right.im) / Math.hypot(right.re, right.im)).toBeLessThan(1e-5);
}

async function expectRays(fault) {
  const rows = await rowsOf(fault);
  const links = [...new Set(rows.map(([link]) => link))];
  expect([links.length, rows.length]).toEqual([fault.right.links, fault.right.rays.length]);
  fault.right.rays.forEach((ray, n) => {
    expect(links.indexOf(rows[n][0]) + 1).toBe(ray.link);
    expect(Number(rows[n][1])).toBeCloseTo(ray.delay_ns, 4);
    expectNear(rows[n].slice(2), ray);
  });
}

async function expectSweep(fault) {
  const { positions = 1, points, first_position: { first, middle, last } = fault.right } = fault.right;
  const rows = await rowsOf(fault);
  expect(rows).toHaveLength(positions * points);
  expect(new Set(rows.map((row) => row[3])).size).toBe(positions);
  for (const [n, point] of [first, middle, last].entries()) {
    const [hz, ...parts] = rows[(n * (points - 1)) / 2];
    expect(Number(hz)).toBe(point.f_hz);
    expectNear(parts, point);
  }
}

async function run({ file }) {
  const { code, out, results, stdout, stderr } = await runCampaign(corpus('faults', file));
  expect(code, stderr).toBe(0);
  return { ...results.transmitters[0], out, said: stdout + stderr };
}

async function expectRefusal(fault, cause) {
  const { code, stderr } = await command(fault);
  expect([code, stderr]).toEqual([1, expect.stringMatching(cause)]);
}

const CHECKS = {
  '02_anritsu_guess': async (fault) => {
    const { said, pathLossDb, directDelayNs } = await run(fault);
    expect(said).toContain('sweep table, S21');
    expect(pathLossDb).toBeCloseTo(fault.right.path_loss_db, 0);
    expect(Math.abs(directDelayNs - fault.right.direct_delay_ns)).toBeLessThan(1);
  },
  '05_room.doa.t001_01.r002.p2m': (fault) => expectRefusal(fault, /angles of arrival, not delays/),
  '05_insite_folder': async (fault) => {
    const { said, positions } = await run(fault);
    expect(said).toMatch(/Rays: study\/room\.cir\..*3 links/);
    expect(positions).toBe(3);
  },
  '06_dash_in_columns': async (fault) => expect((await command(fault)).code).toBe(0),
  '13_hfss_linear_gain.csv': async (fault) => {
    const { frequency_hz: hz, gain_dbi: dbi } = fault.right;
    const rows = (await rowsOf(fault)).map((row) => row.map(Number));
    expect(rows).toEqual(hz.map((each, n) => [each, expect.closeTo(dbi[n], 6)]));
  },
  '13_spectrum_trace.csv': (fault) => expectRefusal(fault, /no antenna gain/),
  '14_angle_folders': async (fault) => {
    const rows = readFileSync(join((await run(fault)).out, 'positions.csv'), 'utf8')
      .trim()
      .split('\n');
    expect(rows.slice(1).map((row) => row.split(',')[1])).toEqual(['rx_0/1', 'rx_0/2', 'rx_3/1', 'rx_3/2']);
  },
  '15_more_positions_than_tones': async (fault) => {
    const { positions, directDelayNs } = await run(fault);
    expect(positions).toBe(fault.right.positions);
    expect(Math.abs(directDelayNs - fault.right.direct_delay_ns)).toBeLessThan(1);
  },
  '16_qd_diffuse': async (fault) => {
    expect((await command(fault)).stderr).toMatch(/every specular phase in the file is 0[^]*diffuse rays/);
  },
};

// The joined bands are a matter for the estimator, not for a reader.
test.each(CASES.filter(({ file }) => file !== '01_joined_bands'))('$file gives its right result', (fault) =>
  (CHECKS[fault.file] ?? (fault.right.rays ? expectRays : expectSweep))(fault),
);
