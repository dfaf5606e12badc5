import { execFileSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { errorsOf, truthsOf, withoutRays } from '../../bench/accuracy/errors.js';
import { verdictsOn } from '../../bench/accuracy/honesty.js';
import { expectedCodes, optionsOf, seedOf } from '../../bench/accuracy/scenarios.js';
import { fitSlopes } from '../../src/channel/tail/fit.js';
import { runCampaign } from '../../src/run/run.js';
import { scratch } from '../support/scratch.js';
import { corpus, makeCampaign, python } from './reference.js';

const measured = async (name) => (await runCampaign(corpus('measured', name), { out: scratch(), workers: 0 })).results;
const codesOf = ({ findings }) => findings.map(({ code }) => code);

// The first two transmitters of campaigns in the table that `npm run accuracy` makes.
test.each(['noisy', 'blocked', '27ghz'])(
  'the %s campaign is within the limits for any one transmitter',
  async (scenario) => {
    const campaign = makeCampaign(
      '--seed',
      String(seedOf(scenario, 1)),
      '--transmitters',
      '2',
      ...optionsOf(scenario, 1),
    );
    for (const { betaPercent, levelDb, sharePoints, delayNs } of await errorsOf(campaign, 'robust', scratch())) {
      expect(Math.abs(betaPercent)).toBeLessThan(8);
      expect(Math.abs(levelDb)).toBeLessThan(2);
      expect(Math.abs(sharePoints)).toBeLessThan(8);
      expect(Math.abs(delayNs)).toBeLessThan(0.3);
    }
    for (const { betaPercent, levelDb } of await errorsOf(campaign, 'robust, no rays', scratch())) {
      expect(Math.abs(betaPercent)).toBeLessThan(12);
      expect(Math.abs(levelDb)).toBeLessThan(2.5);
    }
  },
);

test('the lab rings for 48 to 68 ns on every link, and its first arrivals are found, the blocked one too', async () => {
  const results = await measured('lab-6ghz');
  const { transmitters, model } = results;
  [37.5, 35, 24.7].forEach((arrivalNs, t) => {
    expect(Math.abs(transmitters[t].directDelayNs - arrivalNs)).toBeLessThan(1);
    expect(Math.abs(transmitters[t].diffuse.reverberationNs - 58)).toBeLessThan(10);
    // The level before the first arrival is 40 dB higher.
    expect(transmitters[t].noiseDb).toBeLessThan(-128);
  });
  expect(codesOf(results)).toEqual(
    expect.arrayContaining(['two-slopes', 'precursor', 'repeated-positions', 'odd-exponent']),
  );
  expect(model.fading[0].family).toBe('rayleigh');
});

// bench/tail_scipy.py gives the decay times: over all the bins of a window, and over those between the paths.
const SCIPY = [
  { name: 'indoor-60ghz', arrivalNs: 8.3, windowNs: [2.5, 88], wholeNs: 8.6, betweenNs: 13.0, warning: /fits poorly/ },
  {
    name: 'factory-cir',
    arrivalNs: 8.4,
    windowNs: [15, 450],
    wholeNs: 65.8,
    betweenNs: 91.9,
    warning: /dynamic range/,
  },
];

test.each(SCIPY)('$name decays as SciPy finds, with its paths and between them', async (scipy) => {
  const out = scratch();
  const { transmitters, warnings } = (await runCampaign(corpus('measured', scipy.name), { out, workers: 0 })).results;
  const [{ name, directDelayNs, diffuse }] = transmitters;
  expect(Math.abs(directDelayNs - scipy.arrivalNs)).toBeLessThan(0.1);
  expect(warnings.join('\n')).toMatch(scipy.warning);
  // Which bins hold paths is a judgement, and the interval allows for it.
  expect(diffuse.reverberationNs / scipy.betweenNs).toSatisfy((ratio) => ratio > 0.85 && ratio < 1);
  expect(1 / diffuse.betaCi95[0]).toBeGreaterThan(scipy.betweenNs);

  const rows = readFileSync(join(out, 'profiles', `${name}.csv`), 'utf8')
    .trim()
    .split('\n')
    .slice(1)
    .map((row) => row.split(',').map(Number));
  const kept = rows.filter(
    ([ns]) => ns - scipy.arrivalNs > scipy.windowNs[0] && ns - scipy.arrivalNs < scipy.windowNs[1],
  );
  const [x, powers] = [
    Float64Array.from(kept, ([ns]) => ns - scipy.arrivalNs),
    Float64Array.from(kept, ([, db]) => 10 ** (db / 10)),
  ];
  const [none, length] = [x.map(() => 0), x.length];
  const data = { x, measured: powers, traced: none, tracedNearby: none, length, rangeBins: Infinity, positions: 16 };
  const guess = { slopes: [{ level: powers[0], decayPerBin: diffuse.betaPerNs }], onsetBins: 0, noise: powers.at(-1) };
  const { tail } = fitSlopes(data, { looks: 16, tracerError: 0 }, guess, { start: 0, stop: 1e9, keepsPaths: true });
  expect(Math.abs(1 / tail.slopes[0].decayPerBin / scipy.wholeNs - 1)).toBeLessThan(0.02);
});

test('one noisy UWB sweep gives its first arrival, and no confident decay', async () => {
  const { transmitters, warnings } = await measured('uwb-structs');
  expect(Math.abs(transmitters[0].directDelayNs - 29)).toBeLessThan(1);
  expect(warnings.join('\n')).toMatch(/too little dynamic range[^]*beta is known only to/);
});

test('outdoors there is no tail', async () => {
  expect(await measured('outdoor-pna')).toMatchObject({
    model: null,
    transmitters: [{ diffuse: null, noDiffuseReason: expect.any(String) }],
  });
});

test.each(['gate+joint+echo', 'crosstalk+joint+bursts'])(
  '%s from the independent generator are all corrected',
  async (kind) => {
    const campaign = makeCampaign('--seed', '77', '--transmitters', '2', '--rays', '600', ...optionsOf(kind, 1));
    for (const { betaPercent, levelDb, delayNs, codes } of await errorsOf(campaign, 'robust', scratch())) {
      expect(codes).toEqual(expect.arrayContaining(expectedCodes(kind)));
      expect([Math.abs(betaPercent) < 8, Math.abs(levelDb) < 2, Math.abs(delayNs) < 0.5]).toEqual([true, true, true]);
    }
  },
);

test('a sound band of 100 MHz is blamed neither on gains nor on rooms', async () => {
  const band = ['--start-hz', '3.45e9', '--stop-hz', '3.55e9', '--points', '81'];
  const campaign = makeCampaign('--seed', '5', '--imperfect', '--grid', '4', '--rays', '600', ...band);
  const codes = codesOf((await runCampaign(campaign, { out: scratch(), workers: 0 })).results);
  expect(codes.filter((code) => ['level-offset', 'rooms-differ'].includes(code))).toEqual([]);
});

test.each([
  ['campaign.yaml', -117.6],
  ['as-published.yaml', 20],
])('the track that was cut short gives, from %s, its arrival, a tail and the noise', async (file, noiseDb) => {
  const results = await measured(join('uwb-track', file));
  const [link] = results.transmitters;
  expect(Math.abs(link.directDelayNs - 16.15)).toBeLessThan(0.25);
  expect(Math.abs(link.diffuse.reverberationNs - 20)).toBeLessThan(4);
  expect(Math.abs(link.noiseDb - noiseDb)).toBeLessThan(1.5);
  expect(codesOf(results)).toContain('gated');
});

test('joined bands give the direct path at 20 ns', async () => {
  const results = await measured(join('..', 'faults', '01_joined_bands'));
  expect(results.transmitters[0]).toMatchObject({
    directDelayNs: expect.closeTo(20, 0),
    diffuse: { reverberationNs: expect.closeTo(28, -0.3) },
  });
  expect(codesOf(results)).toContain('band-joint');
});

test('five joined bands give the direct path at 35 ns, and a decay time of 45 ns', async () => {
  const [{ directDelayNs, diffuse }] = (await measured(join('..', 'joined-bands'))).transmitters;
  expect([directDelayNs, diffuse.reverberationNs]).toEqual([expect.closeTo(35, 0), expect.closeTo(45, -0.9)]);
});

const JUDGE = `
import json, sys
from honesty_score import judge
results, truth = (json.load(open(file)) for file in sys.argv[1:])
print(json.dumps([[name, *map(bool, rest)] for name, *rest in judge(results, truth["transmitters"])]))`;

test.each([6, 14, 16, 17])('the random campaign %d holds no wrong number without a mark', async (seed) => {
  const folder = scratch();
  python('make_random_campaigns.py', folder, String(seed), '1');
  const campaign = join(folder, `random-${seed}`);
  for (const file of [campaign, withoutRays(campaign)]) {
    const { results, out } = await runCampaign(file, { out: scratch(), workers: 0 });
    const args = ['-B', '-c', JUDGE, join(out, 'results.json'), join(campaign, 'truth.json')];
    const rows = JSON.parse(
      execFileSync(process.env.PYTHON ?? 'python3', args, { cwd: corpus('../tools'), encoding: 'utf8' }),
    );
    expect(rows.filter(([, isWrong, , isMarked]) => isWrong && !isMarked)).toEqual([]);
    expect(verdictsOn(results, truthsOf(campaign)).map((verdict) => Object.values(verdict).slice(0, 4))).toEqual(rows);
  }
});

// The straight lines, in metres, and the floor before the first arrival.
const OFFICE = { rx1: [15.9, 16.6, -112], rx2: [8.6, 8.9, -92.7], rx3: [23.5, 24, -109], rx4: [18.3, 18.4, -105] };

function expectGeometry({ name, distanceM, tracer }) {
  const [nearestM, furthestM] = OFFICE[name.slice(0, 3)];
  expect(distanceM).toBeGreaterThan(nearestM - 0.3);
  expect(distanceM).toBeLessThan(furthestM + (name.startsWith('rx3') ? 3 : 1));
  if (tracer.used) expect(Math.abs(tracer.delayOffsetNs - 0.5)).toBeLessThan(2);
}

test('on the measured and traced office floor, distances, offsets and noise are right', async () => {
  const { transmitters, warnings } = await measured('where1');
  transmitters.forEach(expectGeometry);
  for (const { name, noiseDb } of transmitters) expect(Math.abs(noiseDb - OFFICE[name][2])).toBeLessThan(1);
  // The floor before each arrival is flat.
  expect(warnings.join()).not.toMatch(/wraps round/);
  expect([transmitters[1].tracer.used, transmitters[3].tracer.used]).toEqual([true, true]);
});

test.each([
  ['each height', (position) => position],
  ['both heights together', (position) => position.slice(0, 2)],
])('the office is right too with each spot as a transmitter of its own, %s', async (_, spotOf) => {
  const folder = scratch();
  cpSync(corpus('measured', 'where1', 'campaign.yaml'), join(folder, 'campaign.yaml'));
  for (const kind of ['measured', 'traced']) {
    for (const name of Object.keys(OFFICE)) {
      for (const file of readdirSync(corpus('measured', 'where1', kind, name)))
        cpSync(corpus('measured', 'where1', kind, name, file), join(folder, kind, name + spotOf(file), file));
    }
  }
  (await runCampaign(folder, { out: scratch(), workers: 0 })).results.transmitters.forEach(expectGeometry);
});

test('four sub-bands follow a decay time that changes with frequency, within 5 %', async () => {
  const band = '--start-hz 3e9 --stop-hz 6e9 --points 1601 --decay-exponent 0.8'.split(' ');
  const campaign = makeCampaign('--transmitters', '3', '--grid', '5', '--rays', '600', ...band);
  const { bands } = (await runCampaign(campaign, { out: scratch(), workers: 0, set: ['split-bands.count=4'] })).results;
  expect(bands).toHaveLength(4);
  for (const { startHz, stopHz, reverberationNs } of bands)
    expect(Math.abs(reverberationNs / (48.5 * ((startHz + stopHz) / 9e9) ** -0.8) - 1)).toBeLessThan(0.05);
});
