import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { strongestFound } from '../../bench/accuracy/full-wave.js';
import { lengthMisses, scorePaths } from '../../bench/accuracy/path-score.js';
import { median, sum } from '../../src/dsp/statistics.js';
import { angleBetween } from '../../src/dsp/vector.js';
import { readJson, runCampaign } from '../support/cli.js';
import { scratch } from '../support/scratch.js';
import { corpus, makeCampaign } from './reference.js';

const BIN_NS = 800 / 801;
const SCORE = `
import json, sys
from path_score import score
found, truth = (json.load(open(file))["transmitters"] for file in sys.argv[1:])
print(json.dumps([score(own["paths"], true, ${BIN_NS}) for own, true in zip(found, truth)]))`;

async function runOn(options, hasRays) {
  const campaign = makeCampaign('--geometry', '--transmitters', '3', '--rays', '600', ...options.split(' '));
  const file = join(campaign, 'campaign.yaml');
  if (!hasRays) writeFileSync(file, readFileSync(file, 'utf8').replace(/^rays:\n( .*\n)+/m, ''));
  const { out, results } = await runCampaign(campaign, '--pipeline', 'paths');
  return { campaign, out, found: results.transmitters, truths: readJson(campaign, 'truth.json').transmitters };
}

it.each([
  ['--imperfect --seed 811', 0.85, 0.1],
  ['--imperfect --seed 812 --drift-deg 1 --position-error-mm 0.5 --ring 0.15 --focus 1.5', 0.75, 0.15],
])('finds the paths and the share of %s', async (options, least, most) => {
  const { campaign, out, found, truths } = await runOn(options, false);
  const args = ['-B', '-c', SCORE, join(out, 'results.json'), join(campaign, 'truth.json')];
  const scores = JSON.parse(
    execFileSync(process.env.PYTHON ?? 'python3', args, { cwd: corpus('../tools'), encoding: 'utf8' }),
  );
  const total = (key) => sum(scores.map((score) => score[key]));
  expect(total('found') / total('wanted')).toBeGreaterThanOrEqual(least);
  expect(total('invented') / total('strong')).toBeLessThanOrEqual(most);
  expect(found.map(({ paths }, t) => scorePaths(paths, truths[t], BIN_NS))).toEqual(scores);
  found.forEach(({ diffuse }, t) => expect(Math.abs(diffuse.share - truths[t].share)).toBeLessThan(0.025));
});

it("points a focused field at its transmitter, and recovers the tracer's errors in length", async () => {
  const { found, truths } = await runOn('--imperfect --seed 813 --focus 3', true);
  found.forEach(({ diffuseField }, t) => {
    expect(diffuseField.isotropic).toBe(false);
    expect(angleBetween(diffuseField.toward, truths[t].towardTransmitter)).toBeLessThan(0.15);
  });
  expect(
    median(
      found.flatMap(({ paths, tracedPaths }, t) => lengthMisses(paths, tracedPaths.delayOffsetNs, truths[t], BIN_NS)),
    ),
  ).toBeLessThan(10);
});

it('finds the direct path of the measured track', async () => {
  const { results } = await runCampaign(corpus('measured/uwb-track/with-positions.yaml'), '--pipeline', 'paths');
  const [direct] = results.transmitters[0].paths;
  expect(Math.abs(direct.toward[0] - 0.64)).toBeLessThan(0.05);
  expect(direct.delayNs).toBeCloseTo(16.15, 0.7);
  expect(results.findings.map(({ code }) => code).join()).not.toContain('coordinates');
});

it("finds 10 of the 12 strongest paths of a furnished room, solved from Maxwell's equations, without a plan", async () => {
  expect(sum(await strongestFound('a-furnished', corpus('..'), scratch()))).toBeGreaterThanOrEqual(10);
});
