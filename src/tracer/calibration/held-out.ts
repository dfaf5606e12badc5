// The errors on the links that were left out, and the uncertainty that follows from them.
import { max } from 'd3-array';
import { mean, sum } from '../../dsp/statistics.js';
import { dbToPower } from '../../dsp/units.js';
import type { Calibrated, Errors, FloorModel, HeldOutLink } from '../../results/calibration.js';
import { kriged } from '../prediction/kriging.js';
import { distanceLaw, interpolation, meanOver } from './baselines.js';
import type { Solution } from './cross-validation.js';
import type { Folds } from './folds.js';
import type { MeasuredLink } from './measured-links.js';
import { profileErrors, rms, type ProfileErrors } from './scores.js';
import { windowOf, type Window } from './surrogate.js';
import { offsetsFor, type Unknowns } from './unknowns.js';

/** A local mean is never known better than this. */
const LEAST_SD_DB = 0.5;

/** A link as `predict` gives it, but without the equipment's gain and what the neighbours say. */
export interface Predicted {
  gainDb: number;
  profile?: Float64Array;
}

/** With the plan as it was given and no scatterers, and with the fit that left it out. */
export interface Checked {
  before: Predicted;
  after: Predicted;
  window?: Window;
}

interface Judged extends Omit<HeldOutLink, 'sdDb'> {
  fold: number;
  /** The part of the variance that the neighbours leave, and how far the nearest was. */
  left: number;
  apartM: number;
  profiles?: Record<'before' | 'after', ProfileErrors>;
}

function errorsOf(
  links: readonly Judged[],
  key: 'beforeDb' | 'afterDb' | 'distanceLawDb' | 'interpolatedDb',
  when?: 'before' | 'after',
): Errors {
  const profiles = links.flatMap(({ profiles }) => (profiles && when ? profiles[when] : []));
  const total = (field: 'squares' | 'bins'): number => sum(profiles.map((each) => each[field]));
  return {
    pathLossDb: rms(links.map((link) => link[key] - link.measuredDb)),
    profileDb: profiles.length > 0 ? Math.sqrt(total('squares') / total('bins')) : null,
    spreadPercent: profiles.length > 0 ? rms(profiles.map(({ spreadPercent }) => spreadPercent)) : null,
  };
}

/** The links of a fold err together, so few folds leave the size of the errors itself in doubt, as in Student's t. */
function sdDbOf(links: readonly Judged[]): number {
  const folds = new Set(links.map(({ fold }) => fold)).size;
  const size = rms(links.map(({ afterDb, measuredDb, left }) => (afterDb - measuredDb) / Math.sqrt(left)));
  return Math.max(LEAST_SD_DB, size * Math.sqrt((folds + 1) / Math.max(0.5, folds - 1)));
}

export function heldOutOf(
  links: readonly (MeasuredLink & Checked)[],
  folds: Folds,
  byFold: readonly Solution[],
  unknowns: Unknowns,
): { heldOut: Calibrated['heldOut']; uncertainty: Omit<FloorModel['uncertainty'], 'transmitterSdDb'> } {
  const hasOwnGain = ({ sweeps }: MeasuredLink): boolean => unknowns.offsetsOf(sweeps ? 'sweeps' : 'survey').length > 1;
  const checks = new Map<MeasuredLink, Checked>(links.map((link) => [link, link]));
  const judges = byFold.map(({ x, kriging }, fold) => {
    const known = links.filter((_, i) => folds.ofLink[i] !== fold);
    const gainBefore = meanOver(known, (link) => link.gainDb - (checks.get(link)?.before.gainDb ?? NaN), hasOwnGain);
    const [law, interpolated, state] = [
      distanceLaw(known, hasOwnGain),
      interpolation(known, hasOwnGain),
      unknowns.stateAt(x),
    ];
    return (link: (typeof links)[number]): Judged => {
      const { transmitter, spot, from, to, sweeps, before, after, window } = link;
      const { db, left, apartM } = kriged(kriging, link);
      const addedDb = {
        before: gainBefore(link),
        after: db + offsetsFor(sweeps ? state.sweeps : state.survey, transmitter).gainDb,
      };
      const errorsIn = ({ profile }: Predicted, gainDb: number): ProfileErrors | undefined =>
        sweeps &&
        profile &&
        window &&
        profileErrors(
          windowOf(sweeps.profile, window),
          windowOf(profile, window).map((power) => power * dbToPower(gainDb)),
          sweeps,
        );
      const profiles = [errorsIn(before, addedDb.before), errorsIn(after, addedDb.after)];
      return {
        ...{ transmitter, spot, from, to, fold, left, apartM },
        measuredDb: -link.gainDb,
        beforeDb: -before.gainDb - addedDb.before,
        afterDb: -after.gainDb - addedDb.after,
        distanceLawDb: -law(link),
        interpolatedDb: -interpolated(link),
        profiles: profiles[0] && profiles[1] && { before: profiles[0], after: profiles[1] },
      };
    };
  });
  const judged = links.map((link, i) => judges[folds.ofLink[i]](link));
  const sizesDb = byFold.map((_, own) => sdDbOf(judged.filter(({ fold }) => fold !== own)));
  const listed = judged.map(
    ({ transmitter, spot, from, to, measuredDb, beforeDb, afterDb, distanceLawDb, interpolatedDb, fold, left }) => ({
      ...{ transmitter, spot, from, to, measuredDb, beforeDb, afterDb, distanceLawDb, interpolatedDb },
      sdDb: sizesDb[fold] * Math.sqrt(left),
    }),
  );
  return {
    heldOut: {
      leftOut: folds.leftOut,
      folds: folds.count,
      before: errorsOf(judged, 'beforeDb', 'before'),
      after: errorsOf(judged, 'afterDb', 'after'),
      distanceLaw: errorsOf(judged, 'distanceLawDb'),
      interpolation: errorsOf(judged, 'interpolatedDb'),
      withinTwoSd: mean(
        listed.map(({ afterDb, measuredDb, sdDb }) => Number(Math.abs(afterDb - measuredDb) <= 2 * sdDb)),
      ),
      links: listed,
    },
    uncertainty: {
      sdDb: sdDbOf(judged),
      checkedM: Math.max(1, max(judged, ({ apartM }) => apartM) ?? 0),
      mostLossDb: max(links, ({ after }) => -after.gainDb) ?? 0,
    },
  };
}
