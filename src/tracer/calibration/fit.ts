// One fit to some links, in three steps that each start from the one before: all but the plan; the plan, by powers; and
// the plan by phase, if the responses bear that out.
import { choleskySolver } from '../../dsp/cholesky.js';
import { clamp } from '../../dsp/clamp.js';
import { minimised, normalEquations, squaresOf, type LeastSquares } from '../../dsp/least-squares.js';
import { argMax, median, sum } from '../../dsp/statistics.js';
import { binNsOf } from '../../dsp/tones.js';
import { LIGHT_M_PER_NS, powerToDb } from '../../dsp/units.js';
import type { CalibrationMethod } from '../../results/calibration.js';
import { envelopeCost, roughDelayNs } from './envelopes.js';
import type { Limits } from './limits.js';
import { PhaseMisfit } from './phase-misfit.js';
import { PowerMisfit } from './power-misfit.js';
import { isSwept, type Channels, type Link, type Surrogate, type SweptLink } from './surrogate.js';
import { targetOf, type Target } from './targets.js';
import type { Unknown, Unknowns } from './unknowns.js';

/** An unknown is told by the data if moving it by its prior's width changes chi-squared by this much. */
const LEAST_INFORMATION = 0.25;
/** A search tries many places, so the best must gain this much in chi-squared: four standard deviations. */
const SIGNIFICANT = 16;
/** Only the planes that turn this part of the traced power are searched for, and only so many. */
const [LEAST_TURNED, MOST_PLANES] = [0.003, 16];
const MOST_TRIALS = 80;
/** The search by phase looks at so many positions of each link. */
const SEARCHED_POSITIONS = 3;
/** Phase is used if the reflections are at least half as strong in step as they are in power. */
const LEAST_COHERENCE = 0.5;

export interface Setting {
  surrogate: Surrogate;
  unknowns: Unknowns;
  limits: Limits;
}

export interface Fit {
  method: CalibrationMethod;
  x: Float64Array;
  /** The unknowns that the data tells, and their covariance by rows. It takes a while. */
  covariance: () => { told: number[]; matrix: Float64Array };
}

class Fitter {
  private x: Float64Array;
  private targets: Target[] = [];
  private readonly swept: SweptLink[];
  /** The variances of the unknowns that a search has found. */
  private readonly searched = new Map<number, number>();

  constructor(
    private readonly setting: Setting,
    private readonly links: readonly Link[],
  ) {
    this.x = Float64Array.from(setting.limits, (limits) => clamp(0, ...limits));
    this.swept = links.filter(isSwept);
  }

  *fits(): Generator<Fit> {
    this.levelGains();
    this.alignDelays();
    const powers = new PowerMisfit(this.links, this.targets);
    const byPowers = (kinds: Unknown['kind'][]): LeastSquares => {
      const problem = this.problemOf(kinds, (x) => [powers.residualsAt(this.channelsAt(x))]);
      for (let round = 0; round < 2; round++) {
        this.x = minimised(problem, this.x);
        powers.learn(this.channelsAt(this.x));
      }
      return problem;
    };
    yield this.fitOf('given', byPowers(['gain', 'scatterer']));

    const problem = byPowers(['gain', 'scatterer', 'material']);
    if (this.swept.length > 0) {
      const cost = envelopeCost(this.targets, this.channelsAt(this.x));
      const stepM = (binNsOf(this.swept[0].sweeps.tones) * LIGHT_M_PER_NS) / 8;
      for (const i of this.busiestPlanes())
        this.search(i, stepM, Infinity, (x) => cost(this.channelsAt(x)), SIGNIFICANT);
    }
    yield this.fitOf('powers', problem);

    const byPhase = this.swept.length > 0 && this.byPhase();
    if (byPhase) yield this.fitOf('phase', byPhase);
  }

  private channelsAt(x: Float64Array, wantsFields = false): Channels {
    return this.setting.surrogate.at(this.setting.unknowns.stateAt(x), wantsFields);
  }

  private isFree(i: number): boolean {
    const [low, high] = this.setting.limits[i];
    return low < high;
  }

  /** Moves an unknown by some of its own units. */
  private move(i: number, by: number): void {
    const { xOf, valueAt } = this.setting.unknowns.all[i];
    this.x[i] = clamp(xOf(valueAt(this.x[i]) + by), ...this.setting.limits[i]);
  }

  private levelGains(): void {
    const channels = this.channelsAt(this.x);
    const overDb = (link: Link): number =>
      link.gainDb -
      powerToDb(sum(channels.blocksOf(link, link.rays)) + sum(channels.blocksOf(link, link.packets)) + 1e-30);
    for (const kind of ['sweeps', 'survey'] as const) {
      const own = this.links.filter((link) => isSwept(link) === (kind === 'sweeps'));
      if (own.length > 0) this.move(this.setting.unknowns.offsetsOf(kind)[0].gain, median(own.map(overDb)));
    }
  }

  private alignDelays(): void {
    const aim = (links: readonly SweptLink[]): Target[] => {
      const channels = this.channelsAt(this.x);
      return links.map((link) => targetOf(link, channels.offsetsOf(link).delayNs));
    };
    for (const { name, delay = -1 } of this.setting.unknowns.offsetsOf('sweeps')) {
      const own = this.swept.filter(({ transmitter }) => name === undefined || transmitter === name);
      if (own.length === 0 || !this.isFree(delay)) continue;
      this.move(delay, roughDelayNs(own, this.channelsAt(this.x)));
      const [binNs, cost] = [binNsOf(own[0].sweeps.tones), envelopeCost(aim(own), this.channelsAt(this.x))];
      this.search(delay, binNs / 8, 3 * binNs, (x) => cost(this.channelsAt(x)));
    }
    this.targets = aim(this.swept);
  }

  /** The unknowns of the planes at which most of the power turns, the most first. */
  private busiestPlanes(): number[] {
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

  /** Tries an unknown in steps of its own unit, to either side, and takes the best if that gains enough. */
  private search(i: number, step: number, reach: number, costAt: (x: Float64Array) => number, leastGain = 0): void {
    const { xOf } = this.setting.unknowns.all[i];
    const [low, high] = [-1, 1].map((side) => clamp(this.x[i] + side * xOf(reach), ...this.setting.limits[i]));
    const steps = clamp(Math.ceil((high - low) / xOf(step)), 8, MOST_TRIALS);
    const trials = [this.x[i], ...Array.from({ length: steps + 1 }, (_, n) => low + ((high - low) * n) / steps)];
    const gains = trials.map((trial) => -costAt(this.x.with(i, trial)) - trial ** 2);
    const best = argMax(gains);
    if (gains[best] - gains[0] < leastGain) return;
    const weights = gains.map((gain) => Math.exp((gain - gains[best]) / 2));
    this.x[i] = trials[best];
    this.searched.set(
      i,
      sum(trials.map((trial, n) => weights[n] * (trial - trials[best]) ** 2)) / sum(weights) +
        ((high - low) / steps) ** 2 / 4,
    );
  }

  private byPhase(): LeastSquares | undefined {
    const { targets, setting } = this;
    let phase = new PhaseMisfit(
      targets,
      targets.map(({ profile }) => profile),
    );
    const wavelengthM = (LIGHT_M_PER_NS * 1e9) / setting.unknowns.carrierHz;
    const planes = this.busiestPlanes();
    const isCoherent = (least: number): boolean => {
      const { factor, gain } = phase.coherenceAt(this.channelsAt(this.x, true));
      return factor > least && gain > SIGNIFICANT * (planes.length + 1);
    };
    // The first round finds each plane by the paths that meet it alone, and the second by all.
    for (let round = 0; round < 2; round++) {
      for (const i of planes) {
        const reachM = this.searched.has(i)
          ? Math.max(wavelengthM / 2, 3 * setting.unknowns.all[i].valueAt(Math.sqrt(this.searched.get(i) ?? 0)))
          : Infinity;
        this.search(
          i,
          wavelengthM / 12,
          reachM,
          (x) => squaresOf(phase.residualsAt(this.channelsAt(x, true), SEARCHED_POSITIONS)),
          SIGNIFICANT / 4,
        );
      }
      if (!isCoherent((LEAST_COHERENCE * (round + 1)) / 2)) return undefined;
    }

    let problem: LeastSquares | undefined;
    for (let round = 0; round < 3; round++) {
      const remainders = phase.remaindersAt(this.channelsAt(this.x, true));
      const [paths, rest] = [
        (phase = new PhaseMisfit(targets, remainders)),
        new PowerMisfit(this.links, targets, remainders),
      ];
      if (round > 0) rest.learn(this.channelsAt(this.x));
      problem = this.problemOf(
        ['gain', 'delay', 'scatterer', 'material'],
        (x) => {
          const channels = this.channelsAt(x, true);
          return [paths.residualsAt(channels), rest.residualsAt(channels)];
        },
        planes,
      );
      this.x = minimised(problem, this.x);
    }
    return problem;
  }

  /** Over those unknowns of some kinds that the data tells, or that have moved already. */
  private problemOf(
    kinds: Unknown['kind'][],
    misfitsAt: (x: Float64Array) => ArrayLike<number>[],
    more: number[] = [],
  ): LeastSquares {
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
    const free = open.filter(
      (i, a) => information[a * (open.length + 1)] > LEAST_INFORMATION || this.x[i] !== clamp(0, ...limits[i]),
    );
    return { residualsAt: (x) => joined([...misfitsAt(x), unknowns.priorResiduals(x, free)]), free, limits };
  }

  private fitOf(method: CalibrationMethod, problem: LeastSquares): Fit {
    const [x, searched] = [this.x.slice(), new Map(this.searched)];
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
      }
      return { told, matrix };
    };
    return { method, x, covariance };
  }
}

/** The fits that these links allow, from the simplest. */
export function fitsTo(setting: Setting, links: readonly Link[]): Generator<Fit> {
  return new Fitter(setting, links).fits();
}
