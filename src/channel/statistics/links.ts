// From what was measured of each link to its row in the results, at the user's thresholds.
import { sum } from '../../dsp/statistics.js';
import { dbToPower, LIGHT_M_PER_NS } from '../../dsp/units.js';
import { distance } from '../../dsp/vector.js';
import type { TransmitterResult } from '../../results/results.js';
import { freeSpaceDb, type BandValues, type Link, type Thresholds } from '../../results/statistics.js';
import { clustered } from './clusters.js';
import type { MeasuredBand, MeasuredLink } from './measure-link.js';
import type { SpotLink, Measured } from './records.js';
import { angularSpreadsOf, delaySpreadOf, pathsWithin } from './spreads.js';

/** An edge that just touches the line of sight takes this much (ITU-R P.526). */
const GRAZING_DB = 6;

function distanceOf(
  { given, atM, first }: SpotLink,
  { fromM }: Measured,
  { distanceM, directDelayNs }: TransmitterResult,
): Pick<Link, 'distanceM' | 'distanceFrom'> {
  if (given.distanceM) return { distanceM: given.distanceM, distanceFrom: 'table' };
  if (fromM && atM) return { distanceM: distance(fromM, atM) || null, distanceFrom: 'coordinates' };
  // The transmitter's own distance has the cable taken out.
  const ownM = distanceM && distanceM + LIGHT_M_PER_NS * (first.delayNs - directDelayNs);
  return { distanceM: ownM && ownM > 0 ? ownM : null, distanceFrom: 'delay' };
}

/** The first arrival's gain over that of free space, where the band and the distance are known. */
export function overFreeSpaceDb(link: MeasuredLink, distanceM: number | null): number | undefined {
  return distanceM && link.startHz > 0 ? link.first.gainDb + freeSpaceDb(link, distanceM) : undefined;
}

/** Line of sight gives a first arrival that is about as strong as any other, and as free space would have it. */
function sightOf(link: SpotLink, distanceM: number | null): Pick<Link, 'sight' | 'sightFrom'> {
  if (link.given.sight) return { sight: link.given.sight, sightFrom: 'table' };
  if (link.isBehindWall) return { sight: 'nlos', sightFrom: 'plan' };
  const levelsDb = [link.first.overPeakDb, overFreeSpaceDb(link, distanceM) ?? 0];
  const isClear = link.pathLossDb !== null && levelsDb.every((levelDb) => levelDb > -GRAZING_DB);
  return { sight: isClear ? 'los' : 'nlos', sightFrom: 'first arrival' };
}

function valuesOf(
  { startHz, stopHz, pathLossDb, profile }: MeasuredBand,
  thresholds: Thresholds,
): BandValues & Pick<Link, 'rangeDb'> {
  return { startHz, stopHz, pathLossDb, ...delaySpreadOf(profile, thresholds) };
}

export function linkOf(link: SpotLink, transmitter: Measured, result: TransmitterResult, thresholds: Thresholds): Link {
  const { spot, positions, atM, given, kFactorDb, kFactorCi95, rawKFactorDb, pathLossDb, bands } = link;
  const { name, polarisation, fromM, paths: found } = transmitter;
  const ranged = distanceOf(link, transmitter, result);
  const paths = pathsWithin(found.paths ?? [], thresholds).map(
    ({ delayNs, gainDb, toward, azimuthDeg, elevationDeg }) => ({ delayNs, gainDb, toward, azimuthDeg, elevationDeg }),
  );
  return {
    ...{ transmitter: name, spot, positions, polarisation, fromM, atM },
    ...ranged,
    ...sightOf(link, ranged.distanceM),
    groups: given.groups ?? {},
    ...valuesOf(link, thresholds),
    ...{ kFactorDb, kFactorCi95, rawKFactorDb },
    ...angularSpreadsOf(paths, found),
    ...(found.paths && pathLossDb !== null
      ? {
          paths: clustered(paths),
          pathsShare: Math.min(1, sum(paths.map(({ gainDb }) => dbToPower(gainDb + pathLossDb)))),
        }
      : { noPathsReason: found.reason }),
    ...(bands.length > 0 && { bands: bands.map((band) => valuesOf(band, thresholds)) }),
  };
}
