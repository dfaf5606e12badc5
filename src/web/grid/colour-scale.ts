import type { PositionView } from '../../report/view.js';
import type { Range } from '../../results/display/figure.js';

/** Viridis (van der Walt and Smith, CC0), bright first: a strong signal has a low path loss. */
const STOPS = ['#fde725', '#7ad151', '#22a884', '#2a788e', '#414487', '#440154'];
/** Keeps differences too small to matter from filling the scale. */
const NARROWEST_DB = 1;

export const GRADIENT = `linear-gradient(to right, ${STOPS.join(', ')})`;

/** Red, green and blue, from dark at 0 to bright at 1. */
export function viridis(brightness: number): number[] {
  const place = (1 - Math.max(0, Math.min(1, brightness))) * (STOPS.length - 1);
  const below = Math.min(STOPS.length - 2, Math.floor(place));
  return [1, 3, 5].map((at) => {
    const [from, to] = [STOPS[below], STOPS[below + 1]].map((stop) => parseInt(stop.slice(at, at + 2), 16));
    return Math.round(from + (to - from) * (place - below));
  });
}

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
