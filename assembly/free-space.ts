import { Doubles } from './doubles';

/**
 * An upper bound on the logarithm of the probability that random phases lie as near to multiples of pi as these do,
 * with `turns` times their carrier terms added: (n choose k) p^k for k hits among n.
 */
export function logChanceOfFit(
  phases: Doubles,
  carriers: Doubles,
  count: i32,
  turns: f64,
  tolerances: Doubles,
  tried: i32,
): f64 {
  let least = Infinity;
  for (let t = 0; t < tried; t++) {
    let hits: f64 = 0;
    let logChance: f64 = 0;
    for (let n = 0; n < count; n++) {
      const angle = phases[n] + turns * carriers[n];
      if (!(abs(angle - Math.PI * nearest(angle / Math.PI)) < tolerances[t])) continue;
      logChance += Math.log((((count - hits) / (hits + 1)) * 2 * tolerances[t]) / Math.PI);
      hits += 1;
    }
    least = min(least, logChance);
  }
  return least;
}
