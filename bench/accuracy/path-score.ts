// What counts as a path found or invented, for a grid in the y-z plane, which cannot tell front from back.
import { LIGHT_M_PER_NS, powerToDb } from '../../src/dsp/units.js';
import type { Vector } from '../../src/dsp/vector.js';
import type { MeasuredPath } from '../../src/results/path-results.js';

type Path = Pick<MeasuredPath, 'delayNs' | 'gainDb' | 'toward'>;

export interface PathTruth {
  distanceM: number;
  directDelayNs: number;
  betaPerNs: number;
  levelDb: number;
  share: number;
  towardTransmitter: Vector;
  /** The 40 strongest. */
  paths: Path[];
}

/** A true path counts if it is this far over the diffuse power per bin at its delay. */
const CLEAR_DB = 6;

function isNear(a: Path, b: Path, ns: number, cosine: number): boolean {
  return (
    Math.abs(a.delayNs - b.delayNs) <= ns && Math.hypot(a.toward[1] - b.toward[1], a.toward[2] - b.toward[2]) <= cosine
  );
}

export function scorePaths(
  found: readonly Path[],
  truth: PathTruth,
  binNs: number,
): Record<'wanted' | 'found' | 'strong' | 'invented', number> {
  const diffuseDb = ({ delayNs }: Path): number =>
    truth.levelDb - powerToDb(Math.E) * truth.betaPerNs * (delayNs - truth.directDelayNs);
  const hasRival = (path: Path): boolean =>
    truth.paths.some((other) => other !== path && isNear(path, other, binNs, 0.5) && other.gainDb > path.gainDb - 10);
  const wanted = truth.paths.filter((path) => path.gainDb - diffuseDb(path) >= CLEAR_DB && !hasRival(path));
  const isFound = (path: Path): boolean =>
    found.some((own) => isNear(path, own, 0.3 * binNs, 0.15) && Math.abs(path.gainDb - own.gainDb) <= 3);
  // The truth lists no weaker paths, so a weaker one that was found cannot be judged.
  const strong = found.filter(({ gainDb }) => gainDb >= Math.min(...truth.paths.map((path) => path.gainDb)) + 3);
  const invented = strong.filter((own) => !truth.paths.some((path) => isNear(own, path, binNs, 0.5)));
  return {
    wanted: wanted.length,
    found: wanted.filter(isFound).length,
    strong: strong.length,
    invented: invented.length,
  };
}

/**
 * For the ten strongest true paths, how far the reported error in length is from the tracer's true one, in mm. It is
 * infinite for a path that was not found, or was given no ray of its own direction.
 */
export function lengthMisses(
  found: readonly MeasuredPath[],
  offsetNs: number,
  truth: PathTruth,
  binNs: number,
): number[] {
  const cableNs = truth.directDelayNs - truth.distanceM / LIGHT_M_PER_NS;
  return truth.paths.slice(0, 10).map((path) => {
    const ray = found.find((own) => isNear(path, own, binNs / 2, 0.25))?.traced;
    if (!ray || !isNear(path, ray, 2 * binNs, 0.06)) return Infinity;
    return Math.abs(1000 * LIGHT_M_PER_NS * (ray.delayNs - offsetNs - (path.delayNs - cableNs)) - ray.lengthErrorMm);
  });
}
