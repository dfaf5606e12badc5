import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { sum } from '../../src/dsp/statistics.js';
import { dbToPower, LIGHT_M_PER_NS, powerToDb } from '../../src/dsp/units.js';
import { run } from '../../src/index.js';

export interface Truth {
  directDelayNs: number;
  betaPerNs: number;
  levelDb: number;
  share: number;
  distanceM: number;
  pathLossDb: number;
  tailDb: Record<string, number>;
}

/** One transmitter's estimate less its truth. What a pipeline does not estimate is undefined. */
export interface Errors {
  betaPercent: number;
  levelDb?: number;
  sharePoints?: number;
  delayNs: number;
  coversBeta?: boolean;
  coversLevel?: boolean;
  halfWidthPercent?: number;
  /** The largest error of the sum of the slopes, where the true tail is above the noise. */
  tailDb?: number;
  /** The codes of the findings that name it, or the whole campaign. */
  codes: string[];
  /** Whether the intervals of the campaign's room model hold the truth. */
  modelCovers?: { beta?: boolean; gain?: boolean };
}

export const METHODS = ['robust', 'robust, no rays', 'classic'] as const;

export function withoutRays(campaign: string): string {
  const file = join(campaign, 'no-rays.yaml');
  writeFileSync(file, readFileSync(join(campaign, 'campaign.yaml'), 'utf8').replace(/^rays:\n( .*\n)+/m, ''));
  return file;
}

export function truthsOf(campaign: string): Truth[] {
  return (JSON.parse(readFileSync(join(campaign, 'truth.json'), 'utf8')) as { transmitters: Truth[] }).transmitters;
}

export async function errorsOf(campaign: string, method: (typeof METHODS)[number], out: string): Promise<Errors[]> {
  const truths = truthsOf(campaign);
  const file = method === 'robust, no rays' ? withoutRays(campaign) : campaign;
  const { results } = await run(file, {
    pipeline: method === 'classic' ? 'classic' : 'robust',
    out,
    workers: 0,
    fresh: true,
  });
  const { model, band } = results;
  const binDb = band ? powerToDb((1e9 * (band.points - 1)) / band.points / (band.stopHz - band.startHz)) : NaN;
  const findings = results.findings.flatMap((finding) => [finding, ...(finding.consequences ?? [])]);
  return truths.map((truth, t) => {
    const { name, diffuse, directDelayNs, noiseDb } = results.transmitters[t];
    if (!diffuse) throw new Error(`${campaign}: ${method} found no tail for ${name}.`);
    const { betaPerNs, levelDb, share, betaCi95, levelCi95, slopes } = diffuse;
    const tailDbAt = (x: number): number =>
      powerToDb(sum((slopes ?? []).map((slope) => dbToPower(slope.levelDb) * Math.exp(-x / slope.reverberationNs))));
    const tailErrors = Object.entries(truth.tailDb).flatMap(([x, db]) =>
      db > (noiseDb ?? -Infinity) ? Math.abs(tailDbAt(Number(x)) - db) : [],
    );
    const gainDbPerNs =
      truth.levelDb - binDb + powerToDb(Math.exp((truth.betaPerNs * truth.distanceM) / LIGHT_M_PER_NS));
    const covers = (interval: number[] | undefined, value: number): boolean | undefined =>
      interval && interval[0] <= value && value <= interval[1];
    return {
      betaPercent: 100 * (betaPerNs / truth.betaPerNs - 1),
      levelDb: levelDb === undefined ? undefined : levelDb - truth.levelDb,
      sharePoints: share === null ? undefined : 100 * (share - truth.share),
      delayNs: directDelayNs - truth.directDelayNs,
      coversBeta: covers(betaCi95, truth.betaPerNs),
      coversLevel: covers(levelCi95, truth.levelDb),
      halfWidthPercent: betaCi95 && (50 * (betaCi95[1] - betaCi95[0])) / betaPerNs,
      tailDb: slopes && Math.max(...tailErrors),
      codes: findings.flatMap(({ code, transmitters }) =>
        transmitters.length === 0 || transmitters.includes(name) ? code : [],
      ),
      modelCovers: { beta: covers(model?.betaCi95, truth.betaPerNs), gain: covers(model?.gainCi95, gainDbPerNs) },
    };
  });
}
