// Sets the constants of src/channel/tuned.ts again: each is scanned with the others held, on rooms of its own.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { deserialize } from 'node:v8';
import { group } from 'd3-array';
import { estimateTail } from '../../src/channel/estimate.js';
import type { Observation } from '../../src/channel/observation.js';
import { tailPower } from '../../src/channel/tail/model.js';
import { singleSlope } from '../../src/channel/tail/single-slope.js';
import { TUNED } from '../../src/channel/tuned.js';
import { mean, standardDeviation } from '../../src/dsp/statistics.js';
import { dbToPower } from '../../src/dsp/units.js';
import { run } from '../../src/index.js';
import { markdownOf } from '../figure.js';
import { truthsOf, withoutRays, type Truth } from './errors.js';
import { campaignOf, SCENARIOS } from './scenarios.js';

const FACTORS = [0.5, 0.7, 0.85, 1.2, 1.4, 2];
/** The published tables end before this run of each kind. */
const FIRST_RUN = 500;
/** A tail that is not found scores as an interval of a neper either way. */
const NO_TAIL = 2;

interface Case {
  kind: string;
  observation: Observation;
  truth: Truth;
}

async function casesOf(kind: string, campaign: string, folder: string): Promise<Case[]> {
  const pipeline = join(folder, 'tune.yaml');
  const modules = [fileURLToPath(new URL('keep-observation.mjs', import.meta.url))];
  writeFileSync(
    pipeline,
    JSON.stringify({
      extends: 'robust',
      modules,
      stages: { keep: { use: 'keep-observation', after: 'tail', folder } },
    }),
  );
  const cases = [];
  for (const [rays, file] of [campaign, withoutRays(campaign)].entries()) {
    const { results } = await run(file, { pipeline, out: join(folder, 'out'), workers: 0, fresh: true });
    for (const [t, truth] of truthsOf(campaign).entries()) {
      const observation = deserialize(readFileSync(join(folder, `${results.transmitters[t].name}.bin`))) as Observation;
      cases.push({ kind: `${kind} ${rays}`, observation, truth });
    }
  }
  return cases;
}

/** The interval score at 95 %, which is least for intervals that are honest and narrow (Gneiting and Raftery, 2007). */
function intervalScore(error: number, standardError: number): number {
  const margin = TUNED.coverage * standardError;
  return 2 * margin + 40 * Math.max(0, Math.abs(error) - margin);
}

/** Of the logarithms of the rate and the level. Two slopes have neither, so the worst error along the tail stands for both. */
function scoresOf({ kind, observation, truth }: Case): number[] {
  const { tail, outcome } = estimateTail(observation);
  if (typeof outcome === 'string') return [NO_TAIL, NO_TAIL];
  const { binNs } = observation;
  if (kind.startsWith('two-slopes')) {
    const errors = Object.entries(truth.tailDb).flatMap(([ns, db]) =>
      dbToPower(db) > tail.noise
        ? Math.abs(Math.log(tailPower({ ...tail, onsetBins: 0 }, Math.max(1e-9, Number(ns) / binNs)) / dbToPower(db)))
        : [],
    );
    return [Math.max(...errors), Math.max(...errors)];
  }
  const { level, decayPerBin } = singleSlope(tail.slopes);
  return [
    intervalScore(Math.log(decayPerBin / binNs / truth.betaPerNs), outcome.uncertainty.decay),
    intervalScore(Math.log(level / dbToPower(truth.levelDb)), outcome.uncertainty.level),
  ];
}

/** The table of the scan, as Markdown. The campaigns are made in `keep`, or else in `scratch` and removed. */
export async function tune(seeds: number, scratch: string, keep?: string): Promise<string> {
  const all: Case[] = [];
  for (const kind of [...Object.keys(SCENARIOS), 'two-slopes']) {
    for (let n = 0; n < seeds; n++) {
      console.error(`tuning, ${kind}: campaign ${n + 1} of ${seeds}`);
      const campaign = campaignOf(kind, FIRST_RUN + n, keep ?? scratch);
      all.push(...(await casesOf(kind, campaign, scratch)));
      if (keep === undefined) rmSync(campaign, { recursive: true });
    }
  }
  const kinds = [...group(all, ({ kind }) => kind).values()];
  const present = kinds.map((cases) => cases.map(scoresOf));
  const scales = present.map((scores) => [0, 1].map((q) => mean(scores.map((each) => each[q]))));
  // Each case's gain is taken against its kind's mean score, so that every kind counts alike.
  const gainsNow = (): number[] =>
    kinds.flatMap((cases, k) =>
      cases.map((each, c) => mean(scoresOf(each).map((score, q) => (present[k][c][q] - score) / scales[k][q]))),
    );

  const rows = (Object.keys(TUNED) as (keyof typeof TUNED)[]).map((name) => {
    const held = TUNED[name];
    let best = { value: held, gain: 0, error: 0 };
    for (const factor of FACTORS) {
      TUNED[name] = factor * held;
      const gains = gainsNow();
      const error = (standardDeviation(gains) ?? 0) / Math.sqrt(gains.length);
      if (mean(gains) > best.gain) best = { value: factor * held, gain: mean(gains), error };
    }
    TUNED[name] = held;
    const [gain, error] = [best.gain, best.error].map((part) => (100 * part).toFixed(1));
    return [name, held.toPrecision(3), best.value.toPrecision(3), gain, error];
  });
  return markdownOf({ header: ['constant', 'present', 'best', 'gain in score, %', 'its standard error'], rows });
}
