import type { PositionView } from '../../report/view.js';
import type { Range } from '../../../results/figure.js';
import { VIRIDIS, viridis } from '../../display/palette.js';

/** Keeps differences too small to matter from filling the scale. */
const NARROWEST_DB = 1;

/** Bright first: a strong signal has a low path loss. */
export const GRADIENT = `linear-gradient(to right, ${VIRIDIS.join(', ')})`;

export function colourOf(pathLossDb: number, [low, high]: Range): string {
  return `rgb(${viridis(1 - ((pathLossDb - low) / (high - low) || 0)).join(' ')})`;
}

/** Suspects are left out, or one loose cable would wash out all the rest. */
export function pathLossRange(positions: PositionView[]): Range | undefined {
  let [low, high] = [Infinity, -Infinity];
  for (const { pathLossDb = NaN, suspect } of positions) {
    if (suspect !== undefined || !Number.isFinite(pathLossDb)) continue;
    [low, high] = [Math.min(low, pathLossDb), Math.max(high, pathLossDb)];
  }
  const marginDb = Math.max(0, NARROWEST_DB - (high - low)) / 2;
  return low <= high ? [low - marginDb, high + marginDb] : undefined;
}
