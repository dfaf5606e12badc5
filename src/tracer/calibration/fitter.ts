// A fit in progress: the unknowns' values, and the moves that its steps make on them.
import { choleskySolver } from '../../dsp/cholesky.js';
import { clamp } from '../../dsp/clamp.js';
import { normalEquations, type LeastSquares } from '../../dsp/least-squares.js';
import { argMax, sum } from '../../dsp/statistics.js';
import type { CalibrationMethod } from '../../results/calibration.js';
import type { Limits } from './limits.js';
import { predicted } from './link-prediction.js';
import { isSwept, type Channels, type Link, type Surrogate, type SweptLink } from './surrogate.js';
import type { Target } from './targets.js';
import type { Unknown, Unknowns } from './unknowns.js';

/** An unknown is tried, and is told by the data, if moving it by its prior's width changes chi-squared by this much. */
const [TRIED, TOLD] = [0.01, 0.25];
/** One that is not told goes back to its start, unless the fit has moved it by this part of its prior's width. */
const MOVED = 0.3;
/** A search tries many places, so the best must gain this much in chi-squared: four standard deviations. */
export const SIGNIFICANT = 16;
/** Only the planes that turn this part of the traced power are searched for, and only so many. */
const [LEAST_TURNED, MOST_PLANES] = [0.0003, 16];
const MOST_TRIALS = 80;

export interface Setting {
  surrogate: Surrogate;
  unknowns: Unknowns;
  limits: Limits;
  /** The unknowns at the surrogate's centre. */
  centre: ArrayLike<number>;
}

export interface Fit {
  method: CalibrationMethod;
  x: Float64Array;
  /** The unknowns that the data tells, and their covariance by rows. It takes a while. */
  covariance: () => { told: number[]; matrix: Float64Array };
}

export interface Problem extends LeastSquares {
  /** Those of the free unknowns of which the data says little. */
  faint: number[];
}

export class Fitter {
  x: Float64Array;
  targets: Target[] = [];
  readonly swept: SweptLink[];
  /** The variances of the unknowns that a search has found. */
  searched = new Map<number, number>();
  /** What other cycles of the phase add to the planes' variances. */
  readonly ambiguous = new Map<number, number>();

  constructor(
    readonly setting: Setting,
    readonly links: readonly Link[],
  ) {
    // The ways stand badly for scatterers far from those that they were found with.
    this.x = Float64Array.from(setting.unknowns.all, ({ kind }, i) =>
      kind === 'scatterer' ? clamp(setting.centre[i], ...setting.limits[i]) : this.startOf(i),
    );
    this.swept = links.filter(isSwept);
  }

  channelsAt(x: Float64Array, wantsFields = false): Channels {
    return this.setting.surrogate.at(this.setting.unknowns.stateAt(x), wantsFields);
  }

  isFree(i: number): boolean {
    const [low, high] = this.setting.limits[i];
    return low < high;
  }

  /** Moves an unknown by some of its own units. */
  move(i: number, by: number): void {
    const { xOf, valueAt } = this.setting.unknowns.all[i];
    this.x[i] = clamp(xOf(valueAt(this.x[i]) + by), ...this.setting.limits[i]);
  }

  levelGains(method: CalibrationMethod, usual: (values: number[]) => number): void {
    const channels = this.channelsAt(this.x, true);
    const overDb = (link: Link): number => link.gainDb - predicted(link, channels, method).gainDb;
    for (const kind of ['sweeps', 'survey'] as const) {
      const own = this.links.filter((link) => isSwept(link) === (kind === 'sweeps'));
      if (own.length > 0) this.move(this.setting.unknowns.offsetsOf(kind)[0].gain, usual(own.map(overDb)));
    }
  }

  /** The unknowns of the planes at which most of the power turns, the most first. */
  busiestPlanes(): number[] {
    const { surrogate, unknowns } = this.setting;
    const turned = new Float64Array(unknowns.ofPlane.length);
    for (const { rays, shapes } of this.swept) {
      const total = sum(rays.power) * this.swept.length;
      for (let w = 0, t = 0; w < rays.power.length; w++)
        for (; t < shapes.turns.ends[w]; t++)
          turned[surrogate.planes.ofFacet[shapes.turns.facets[t]].plane] +=
            ((shapes.turns.rates[t] / 2) ** 2 * rays.power[w]) / total;
    }
    return [...turned.keys()]
      .filter((plane) => turned[plane] > LEAST_TURNED && this.isFree(unknowns.ofPlane[plane]))
      .sort((a, b) => turned[b] - turned[a])
      .slice(0, MOST_PLANES)
      .map((plane) => unknowns.ofPlane[plane]);
  }

  /** Tries an unknown in steps of its own unit, to either side, and takes the best if that gains enough. It returns the cost. */
  search(i: number, step: number, reach: number, costAt: (x: Float64Array) => number, leastGain = 0): number {
    const { xOf } = this.setting.unknowns.all[i];
    const [low, high] = [-1, 1].map((side) => clamp(this.x[i] + side * xOf(reach), ...this.setting.limits[i]));
    const steps = clamp(Math.ceil((high - low) / xOf(step)), 8, MOST_TRIALS);
    const trials = [this.x[i], ...Array.from({ length: steps + 1 }, (_, n) => low + ((high - low) * n) / steps)];
    const gains = trials.map((trial) => -costAt(this.x.with(i, trial)) - trial ** 2);
    const best = argMax(gains);
    if (gains[best] - gains[0] < leastGain) return -gains[0];
    const weights = gains.map((gain) => Math.exp((gain - gains[best]) / 2));
    this.x[i] = trials[best];
    this.searched.set(
      i,
      sum(trials.map((trial, n) => weights[n] * (trial - trials[best]) ** 2)) / sum(weights) +
        ((high - low) / steps) ** 2 / 4,
    );
    return -gains[best];
  }

  /** Over those unknowns of some kinds that the data may tell, or that have moved already. */
  problemOf(
    kinds: Unknown['kind'][],
    misfitsAt: (x: Float64Array) => ArrayLike<number>[],
    more: number[] = [],
  ): Problem {
    const { unknowns, limits } = this.setting;
    const joined = (parts: ArrayLike<number>[]): Float64Array => {
      const all = new Float64Array(sum(parts.map(({ length }) => length)));
      parts.reduce((at, part) => (all.set(part, at), at + part.length), 0);
      return all;
    };
    const open = [...unknowns.all.keys()].filter(
      (i) => (kinds.includes(unknowns.all[i].kind) || more.includes(i)) && this.isFree(i),
    );
    const { information } = normalEquations({ residualsAt: (x) => joined(misfitsAt(x)), free: open, limits }, this.x);
    const informationOf = (i: number): number => information[open.indexOf(i) * (open.length + 1)];
    const free = open.filter((i) => informationOf(i) > TRIED || this.x[i] !== this.startOf(i));
    return {
      residualsAt: (x) => joined([...misfitsAt(x), unknowns.priorResiduals(x, free)]),
      free,
      limits,
      faint: free.filter((i) => informationOf(i) < TOLD),
    };
  }

  withoutUntold(problem: Problem): LeastSquares {
    const untold = problem.faint.filter((i) => Math.abs(this.x[i] - this.startOf(i)) < MOVED && !this.searched.has(i));
    for (const i of untold) this.x[i] = this.startOf(i);
    return { ...problem, free: problem.free.filter((i) => !untold.includes(i)) };
  }

  startOf(i: number): number {
    return clamp(0, ...this.setting.limits[i]);
  }

  fitOf(method: CalibrationMethod, problem: LeastSquares): Fit {
    const [x, searched, ambiguous] = [this.x.slice(), new Map(this.searched), new Map(this.ambiguous)];
    const covariance: Fit['covariance'] = () => {
      const { free } = problem;
      const told = [...new Set([...free, ...searched.keys()])];
      const { information } = normalEquations(problem, x);
      // Far out in its tail a prior says nothing, and an unknown that the data bounds on one side only would have no interval.
      for (let a = 0; a < free.length; a++) information[a * (free.length + 1)] += 0.1;
      const solve = choleskySolver(information, free.length);
      const matrix = new Float64Array(told.length ** 2);
      for (const [a, i] of told.entries()) {
        if (a < free.length) matrix.set(solve(free.map((_, b) => Number(a === b))), a * told.length);
        else matrix[a * (told.length + 1)] = searched.get(i) ?? 0;
        matrix[a * (told.length + 1)] += ambiguous.get(i) ?? 0;
      }
      return { told, matrix };
    };
    return { method, x, covariance };
  }
}
