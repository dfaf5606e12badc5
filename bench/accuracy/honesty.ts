// How many numbers of random campaigns are wrong without a mark, and how often the intervals hold the truth.
import { join } from 'node:path';
import { group } from 'd3-array';
import { run } from '../../src/index.js';
import { doubtsOn } from '../../src/results/findings.js';
import type { Results } from '../../src/results/results.js';
import { markdownOf } from '../figure.js';
import { outputOf, python } from '../processes.js';
import { truthsOf, withoutRays, type Truth } from './errors.js';

/** No constant was set on these. */
const FIRST_SEED = 7001;
/** Wrong past the first, and close under the second: per cent, dB, points, delay bins, dB. */
const LIMITS = { decay: [10, 3], level: [2.5, 1], share: [8, 3], distance: [1.5, 0.5], pathLoss: [0.5, 0.2] };
/** A number with an interval is wrong only past so many half-widths too. */
const HALF_WIDTHS = 1.5;

interface Verdict {
  quantity: keyof typeof LIMITS;
  isWrong: boolean;
  isClose: boolean;
  isMarked: boolean;
  isCovered: boolean;
}

export function verdictsOn(results: Results, truths: Truth[]): Verdict[] {
  const { startHz = NaN, stopHz = NaN } = results.band ?? {};
  return results.transmitters.flatMap(({ name, directDelayNs, pathLossDb, diffuse }, t) => {
    const truth = truths[t];
    const judged = (quantity: Verdict['quantity'], scale: (value: number) => number, values: number[]): Verdict => {
      const [wanted, found, low = found, high = found] = values.map(scale);
      const [error, [wrong, close]] = [Math.abs(found - wanted), LIMITS[quantity]];
      return {
        quantity,
        isWrong: error > Math.max(wrong, (HALF_WIDTHS * (high - low)) / 2),
        isClose: error < close,
        isMarked: doubtsOn(results, quantity, name).length > 0,
        isCovered: low <= wanted && wanted <= high,
      };
    };
    const ofLink = [
      judged('distance', (ns) => ns * (stopHz - startHz) * 1e-9, [truth.directDelayNs, directDelayNs]),
      judged('pathLoss', (db) => db, [truth.pathLossDb, pathLossDb]),
    ];
    if (!diffuse) return ofLink;
    const { betaPerNs, levelDb = NaN, share, betaCi95 = [], levelCi95 = [], shareCi95 = [] } = diffuse;
    return [
      ...ofLink,
      judged('decay', (beta) => 100 * Math.log(beta), [truth.betaPerNs, betaPerNs, ...betaCi95]),
      judged('level', (db) => db, [truth.levelDb, levelDb, ...levelCi95]),
      judged('share', (part) => 100 * part, [truth.share, share ?? NaN, ...shareCi95]),
    ];
  });
}

function partOf<Item>(items: Item[], isCounted: (item: Item) => boolean): string {
  const count = items.filter(isCounted).length;
  return `${count} of ${items.length} (${((100 * count) / items.length || 0).toFixed(1)} %)`;
}

const isSilent = ({ isWrong, isMarked }: Verdict): boolean => isWrong && !isMarked;

/** Each campaign is made in `folder`, and run with its rays and without. */
export async function honestyOf(seeds: number, folder: string, out: string): Promise<string> {
  outputOf(python('make_random_campaigns.py', folder, String(FIRST_SEED), String(seeds)));
  const runs = [];
  for (let seed = FIRST_SEED; seed < FIRST_SEED + seeds; seed++) {
    const campaign = join(folder, `random-${seed}`);
    for (const file of [campaign, withoutRays(campaign)]) {
      const { results } = await run(file, { out, workers: 0, fresh: true });
      const verdicts = verdictsOn(results, truthsOf(campaign));
      const silent = verdicts.filter(isSilent).map(({ quantity }) => quantity);
      if (silent.length > 0) console.error(`${file}: wrong with no mark: ${silent.join(', ')}`);
      const { startHz = NaN, stopHz = NaN } = results.band ?? {};
      runs.push({ verdicts, widthMHz: Math.round((stopHz - startHz) / 1e6) });
    }
  }
  const quantities = ['decay', 'level', 'share'];
  const byWidth = [...group(runs, ({ widthMHz }) => widthMHz)].sort(([a], [b]) => a - b);
  const rows = byWidth.map(([widthMHz, own]) => {
    const unmarked = own.flatMap(({ verdicts }) => verdicts.filter(({ isMarked }) => !isMarked));
    const covered = (name: string): string =>
      partOf(
        unmarked.filter(({ quantity }) => quantity === name),
        ({ isCovered }) => isCovered,
      );
    return [`${widthMHz} MHz`, ...quantities.map(covered)];
  });
  const close = runs.flatMap(({ verdicts }) => verdicts.filter(({ isClose }) => isClose));
  return (
    `Runs that hold a wrong number with no mark: ${partOf(runs, ({ verdicts }) => verdicts.some(isSilent))}. ` +
    `Close numbers that are marked: ${partOf(close, ({ isMarked }) => isMarked)}. Unmarked intervals that hold the truth:\n\n` +
    markdownOf({ header: ['bandwidth', ...quantities], rows })
  );
}
