// A diffuse field is a finite number of waves, so its peaks are higher than those of Gaussian noise, and a path must
// stand well clear of it to be reported. Among many such paths, though, a faint peak is more likely another path than
// not. Left in, those would pass for diffuse power. So there the threshold for subtracting a peak is lower.
import type { Clutter } from './clutter.js';
import { strengthOf, type Wave } from './wave.js';

/** The lower threshold over the clear one. By default it is 12, which Gaussian clutter passes a few times. */
const FAINT = 0.425;
/** It holds in full with so many clear paths within so many bins. */
const [CROWD, CROWD_BINS] = [3, 32];

export function thresholdAmong(waves: readonly Wave[], clutter: Clutter, clear: number): (delay: number) => number {
  const delays = waves.filter((wave) => strengthOf(wave) > clear * clutter.at(wave)).map(({ delay }) => delay);
  return (delay) => {
    let near = 0;
    for (const other of delays) if (Math.abs(other - delay) < CROWD_BINS) near++;
    return clear * (1 - (1 - FAINT) * Math.min(1, Math.max(0, near - 1) / (CROWD - 1)));
  };
}
