// The error on links that were left out chooses among the fits. A fold's own choice rests on the other folds alone, so
// that choosing does not flatter the error reported for it (Tsamardinos, Greasidou and Borboudakis, Machine Learning 107, 2018).
import { argMax, sum } from '../../dsp/statistics.js';
import { dbToPower, powerToDb } from '../../dsp/units.js';
import type { CalibrationMethod, Kriging } from '../../results/calibration.js';
import { kriged, krigingOf } from '../prediction/kriging.js';
import { middleOfCellNs } from '../transport/echogram.js';
import { fitsTo } from './fit.js';
import type { Fit, Setting } from './fitter.js';
import type { Folds } from './folds.js';
import { predicted } from './link-prediction.js';
import { profileErrors, rms } from './scores.js';
import { windowOf, type Channels, type Link } from './surrogate.js';

/** A fit, ready to predict. Plain data. */
export interface Solution {
  method: CalibrationMethod;
  x: number[];
  kriging: Kriging;
}

function channelsOf({ surrogate, unknowns }: Setting, x: ArrayLike<number>): Channels {
  return surrogate.at(unknowns.stateAt(x), true);
}

/** What a fit gives each link, equipment included. */
function gainsDbOf(setting: Setting, { method, x }: Fit, links: readonly Link[]): number[] {
  const channels = channelsOf(setting, x);
  return links.map((link) => predicted(link, channels, method).gainDb);
}

function solutionOf(setting: Setting, fit: Fit, links: readonly Link[]): Solution {
  const residuals = gainsDbOf(setting, fit, links).map((db, i) => ({
    from: links[i].from,
    to: links[i].to,
    db: links[i].gainDb - db,
  }));
  return { method: fit.method, x: [...fit.x], kriging: krigingOf(residuals) };
}

/** The squared errors of path loss and of the profile, in dB, summed over some links. */
function lossOf(setting: Setting, { method, x, kriging }: Solution, links: readonly Link[]): number {
  const channels = channelsOf(setting, x);
  return sum(
    links.map((link) => {
      const { gainDb, profile, window } = predicted(link, channels, method);
      const { db } = kriged(kriging, link);
      const errors =
        link.sweeps &&
        profile &&
        window &&
        profileErrors(
          windowOf(link.sweeps.profile, window),
          profile.map((power) => power * dbToPower(db)),
          link.sweeps,
        );
      return (gainDb + db - link.gainDb) ** 2 + (errors ? errors.squares / Math.max(1, errors.bins) : 0);
    }),
  );
}

/** The fit to all the links that the folds choose, and each fold's own. It yields between fits. */
export function* crossValidated(
  setting: Setting,
  folds: Folds,
): Generator<void, { fit: Fit; chosen: Solution; byFold: Solution[] }> {
  const { links } = setting.surrogate;
  const all = [...fitsTo(setting, links)];
  const tried: { solution: Solution; loss: number }[][] = [];
  for (let fold = 0; fold < folds.count; fold++) {
    const [kept, leftOut] = [
      links.filter((_, i) => folds.ofLink[i] !== fold),
      links.filter((_, i) => folds.ofLink[i] === fold),
    ];
    const own: (typeof tried)[number] = [];
    for (const fit of fitsTo(setting, kept)) {
      const solution = solutionOf(setting, fit, kept);
      if (own.push({ solution, loss: lossOf(setting, solution, leftOut) }) === all.length) break;
      yield;
    }
    // A fold that cannot use phase does what it can.
    tried.push(all.map((_, n) => own[Math.min(n, own.length - 1)]));
  }
  const bestOf = (judges: typeof tried): number =>
    argMax(all.map((_, n) => -sum(judges.map((judge) => judge[n].loss))));
  const fit = all[bestOf(tried)];
  return {
    fit,
    chosen: solutionOf(setting, fit, links),
    byFold: tried.map((own, fold) => own[bestOf(tried.toSpliced(fold, 1))].solution),
  };
}

/** How far a fit lies from the centre: the rms change in the links' traced power, or in their diffuse power if that is more. A level cannot tell the two apart, so there it is their sum. */
export function stepDbOf({ surrogate, unknowns }: Setting, x: ArrayLike<number>): number {
  const state = unknowns.stateAt(x);
  const [before, after] = [{ ...surrogate.centre, sweeps: state.sweeps, survey: state.survey }, state].map((each) =>
    surrogate.at(each),
  );
  const changeDb = (link: Link, kind: 'rays' | 'packets'): number => {
    const floor = 0.1 * dbToPower(link.gainDb);
    const ways = link.sweeps ? [link[kind]] : [link.rays, link.packets];
    const powerIn = (channels: Channels): number => sum(ways.map((each) => sum(channels.blocksOf(link, each)))) + floor;
    return powerToDb(powerIn(after) / powerIn(before));
  };
  return Math.max(
    ...(['rays', 'packets'] as const).map((kind) => rms(surrogate.links.map((link) => changeDb(link, kind)))),
  );
}

/** A link's diffuse power as one exponential of the same energy and mean delay, without the equipment's gain. */
export interface LinkTail {
  delayNs: number;
  densityDb: number;
  betaPerNs: number;
}

export function tailsOf(setting: Setting, x: ArrayLike<number>): LinkTail[] {
  const channels = channelsOf(setting, x);
  return setting.surrogate.links.flatMap((link) => {
    const cells = channels.echogramOf(link);
    const betaPerNs = sum(cells) / sum(cells.map((power, cell) => power * middleOfCellNs(cell)));
    const densityDb = powerToDb(sum(cells) * betaPerNs) - channels.offsetsOf(link).gainDb;
    return betaPerNs > 0 ? { delayNs: link.flightNs, densityDb, betaPerNs } : [];
  });
}
