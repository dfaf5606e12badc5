import { Doubles } from './doubles';

function offMultipleOfPi(angle: f64): f64 {
  return abs(angle - Math.PI * nearest(angle / Math.PI));
}

/**
 * An upper bound on the logarithm of the probability that random phases lie as near to multiples of pi as these do,
 * with `turns` times their carrier terms added: (n choose k) p^k for k hits among n.
 */
function logChanceOfFit(phases: Doubles, carriers: Doubles, count: i32, turns: f64, tolerance: f64): f64 {
  let hits: f64 = 0;
  let logChance: f64 = 0;
  for (let n = 0; n < count; n++) {
    if (!(offMultipleOfPi(phases[n] + turns * carriers[n]) < tolerance)) continue;
    logChance += Math.log((((count - hits) / (hits + 1)) * 2 * tolerance) / Math.PI);
    hits += 1;
  }
  return logChance;
}

/**
 * Replaces each convention's `turns` by its least chance over the tolerances. A path's phase, as its file has it, is
 * `sign` times the given one, plus `turnsApplied` carrier terms. The delays and the phases are overwritten.
 */
export function logChancesOfFit(
  delaysNs: Doubles,
  phases: Doubles,
  paths: i32,
  carrierGHz: f64,
  sign: f64,
  turnsApplied: f64,
  tolerances: Doubles,
  tried: i32,
  turns: Doubles,
  conventions: i32,
): void {
  const carriers = delaysNs;
  let count = 0;
  for (let n = 0; n < paths; n++) {
    const cycles = carrierGHz * delaysNs[n];
    const carrier = 2 * Math.PI * (cycles - trunc(cycles));
    // A whole number of quarter wavelengths looks the same under two conventions.
    if (offMultipleOfPi(2 * carrier) < 0.2) continue;
    phases[count] = sign * phases[n] + turnsApplied * carrier;
    carriers[count++] = carrier;
  }
  for (let c = 0; c < conventions; c++) {
    let least = Infinity;
    for (let t = 0; t < tried; t++)
      least = min(least, logChanceOfFit(phases, carriers, count, turns[c], tolerances[t]));
    turns[c] = least;
  }
}
