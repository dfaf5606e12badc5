import { expect, test } from 'vitest';
import { errorsOf } from '../../bench/accuracy/errors.js';
import { SCENARIOS, seedOf } from '../../bench/accuracy/scenarios.js';
import { runCampaign } from '../../src/run/run.js';
import { scratch } from '../support/scratch.js';
import { corpus, makeCampaign } from './reference.js';

const measured = async (name) => (await runCampaign(corpus('measured', name), { out: scratch(), workers: 0 })).results;

// The first two transmitters of campaigns in the table that `npm run accuracy` makes.
test.each(['noisy', 'blocked', '27ghz'])(
  'the %s campaign is within the limits for any one transmitter',
  async (scenario) => {
    const campaign = makeCampaign(
      '--seed',
      String(seedOf(scenario, 1)),
      '--transmitters',
      '2',
      ...SCENARIOS[scenario].split(' '),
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
  const { transmitters, warnings } = await measured('lab-6ghz');
  [37.5, 35, 24.7].forEach((arrivalNs, t) => {
    expect(Math.abs(transmitters[t].directDelayNs - arrivalNs)).toBeLessThan(1);
    expect(Math.abs(transmitters[t].diffuse.reverberationNs - 58)).toBeLessThan(10);
    // The level before the first arrival is 40 dB higher.
    expect(transmitters[t].noiseDb).toBeLessThan(-128);
  });
  expect(warnings.join('\n')).toMatch(/the tail curves/);
});

test.each([
  ['indoor-60ghz', 8.29, 11, /one exponential fits poorly/],
  ['factory-cir', 8, 63, /too little dynamic range/],
])('%s arrives at %d ns and has %d ns within its interval', async (name, arrivalNs, decayNs, warning) => {
  const {
    transmitters: [{ directDelayNs, diffuse }],
    warnings,
  } = await measured(name);
  expect(Math.abs(directDelayNs - arrivalNs)).toBeLessThan(0.8);
  expect(1 / decayNs).toBeGreaterThan(diffuse.betaCi95[0]);
  expect(1 / decayNs).toBeLessThan(diffuse.betaCi95[1]);
  expect(warnings.join('\n')).toMatch(warning);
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
