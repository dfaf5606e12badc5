import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { run } from '../../src/index.js';

interface Truth {
  directDelayNs: number;
  betaPerNs: number;
  levelDb: number;
  share: number;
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
}

export const METHODS = ['robust', 'robust, no rays', 'classic'] as const;

function withoutRays(campaign: string): string {
  const file = join(campaign, 'no-rays.yaml');
  writeFileSync(file, readFileSync(join(campaign, 'campaign.yaml'), 'utf8').replace(/^rays:\n( .*\n)+/m, ''));
  return file;
}

export async function errorsOf(campaign: string, method: (typeof METHODS)[number], out: string): Promise<Errors[]> {
  const truths = (JSON.parse(readFileSync(join(campaign, 'truth.json'), 'utf8')) as { transmitters: Truth[] })
    .transmitters;
  const file = method === 'robust, no rays' ? withoutRays(campaign) : campaign;
  const { results } = await run(file, {
    pipeline: method === 'classic' ? 'classic' : 'robust',
    out,
    workers: 0,
    fresh: true,
  });
  return truths.map((truth, t) => {
    const { name, diffuse, directDelayNs } = results.transmitters[t];
    if (!diffuse) throw new Error(`${campaign}: ${method} found no tail for ${name}.`);
    const { betaPerNs, levelDb, share, betaCi95, levelCi95 } = diffuse;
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
    };
  });
}
