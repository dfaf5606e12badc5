// One fit to some links, in three steps that each start from the one before: all but the plan; the plan, by powers; and
// the plan by phase, if the responses bear that out.
import { choleskySolver } from '../../dsp/cholesky.js';
import { clamp } from '../../dsp/clamp.js';
import { minimised, normalEquations, squaresOf, type LeastSquares } from '../../dsp/least-squares.js';
import { argMax, mean, median, sum } from '../../dsp/statistics.js';
import { binNsOf } from '../../dsp/tones.js';
import { LIGHT_M_PER_NS } from '../../dsp/units.js';
import type { CalibrationMethod } from '../../results/calibration.js';
import { envelopeCost, roughDelayNs } from './envelopes.js';
import type { Limits } from './limits.js';
import { predicted } from './link-prediction.js';
import { PhaseMisfit } from './phase-misfit.js';
import { PowerMisfit } from './power-misfit.js';
import { isSwept, type Channels, type Link, type Surrogate, type SweptLink } from './surrogate.js';
import { targetOf, type Target } from './targets.js';
import type { Unknown, Unknowns } from './unknowns.js';

/** An unknown is tried, and is told by the data, if moving it by its prior's width changes chi-squared by this much. */
const [TRIED, TOLD] = [0.01, 0.25];
/** One that is not told goes back to its start, unless the fit has moved it by this part of its prior's width. */
const MOVED = 0.3;
/** A search tries many places, so the best must gain this much in chi-squared: four standard deviations. */
const SIGNIFICANT = 16;
/** Only the planes that turn this part of the traced power are searched for, and only so many. */
const [LEAST_TURNED, MOST_PLANES] = [0.0003, 16];
const MOST_TRIALS = 80;
/** The search by phase looks at so many positions of each link. */
const SEARCHED_POSITIONS = 3;
/** Phase is tried if the reflections are this part as strong in step as they are in power. The folds judge the outcome. */
const LEAST_COHERENCE = 0.25;
/** A conductivity, in S/m, that reflects like metal. */
const MIRROR = 100;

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

interface Problem extends LeastSquares {
  /** Those of the free unknowns of which the data says little. */
  faint: number[];
}

class Fitter {
  private x: Float64Array;
  private targets: Target[] = [];
  private readonly swept: SweptLink[];
  /** The variances of the unknowns that a search has found. */
  private searched = new Map<number, number>();

  constructor(
    private readonly setting: Setting,
    private readonly links: readonly Link[],
  ) {
    this.x = Float64Array.from(setting.limits, (_, i) => this.startOf(i));
    this.swept = links.filter(isSwept);
  }

  *fits(): Generator<Fit> {
    this.levelGains('given', median);
    this.alignDelays();
    const powers = new PowerMisfit(this.links, this.targets);
    const byPowers = (kinds: Unknown['kind'][]): LeastSquares => {
      const problem = this.problemOf(kinds, (x) => [powers.residualsAt(this.channelsAt(x))]);
      for (let round = 0; round < 2; round++) {
        this.x = minimised(problem, this.x);
        powers.learn(this.channelsAt(this.x));
      }
      return this.withoutUntold(problem);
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

  private levelGains(method: CalibrationMethod, usual: (values: number[]) => number): void {
    const channels = this.channelsAt(this.x, true);
    const overDb = (link: Link): number => link.gainDb - predicted(link, channels, method).gainDb;
    for (const kind of ['sweeps', 'survey'] as const) {
      const own = this.links.filter((link) => isSwept(link) === (kind === 'sweeps'));
      if (own.length > 0) this.move(this.setting.unknowns.offsetsOf(kind)[0].gain, usual(own.map(overDb)));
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

  /** Tries an unknown in steps of its own unit, to either side, and takes the best if that gains enough. It returns the cost. */
  private search(i: number, step: number, reach: number, costAt: (x: Float64Array) => number, leastGain = 0): number {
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

  /** Metal reflects with another phase than masonry, so a plane that is metal is found only when it is tried as that. */
  private searchAsMetalToo(i: number, search: () => number): void {
    const { unknowns, surrogate, limits } = this.setting;
    const [facet] = surrogate.planes.planes[unknowns.ofPlane.indexOf(i)].facets;
    const conductivity = (unknowns.ofMaterial.get(surrogate.planes.facets[facet].material.name) ?? 0) + 1;
    const [before, mirror] = [this.x.slice(), unknowns.all[conductivity].xOf(MIRROR)];
    const asItIs = { cost: search(), x: this.x, searched: new Map(this.searched) };
    if (mirror > limits[conductivity][1] || mirror <= before[conductivity]) return;
    this.x = before.with(conductivity, mirror);
    if (search() > asItIs.cost - SIGNIFICANT) ({ x: this.x, searched: this.searched } = asItIs);
  }

  /** A fit that wants more reflection raises the permittivity, and from there no small step leads to metal. */
  private tryMetals({ residualsAt, free, limits }: LeastSquares): void {
    const { ofMaterial, all } = this.setting.unknowns;
    for (const i of ofMaterial.values()) {
      const mirror = all[i + 1].xOf(MIRROR);
      if (this.x[i] < 1 || !free.includes(i + 1) || mirror > limits[i + 1][1]) continue;
      const trial = this.x.with(i, this.startOf(i)).with(i + 1, mirror);
      if (squaresOf(residualsAt(trial)) < squaresOf(residualsAt(this.x))) this.x = trial;
    }
  }

  private byPhase(): LeastSquares | undefined {
    const { targets, setting } = this;
    let phase = new PhaseMisfit(
      targets,
      targets.map(({ profile }) => profile),
    );
    const wavelengthM = (LIGHT_M_PER_NS * 1e9) / setting.unknowns.carrierHz;
    const planes = this.busiestPlanes();
    const costAt = (x: Float64Array): number => squaresOf(phase.residualsAt(this.channelsAt(x, true), SEARCHED_POSITIONS));
    const isCoherent = (): boolean => {
      const { factor, gain } = phase.coherenceAt(this.channelsAt(this.x, true));
      return factor > LEAST_COHERENCE && gain > SIGNIFICANT * (planes.length + 1);
    };
    const reaches = planes.map((i) => [
      i,
      Math.max(wavelengthM / 2, 3 * setting.unknowns.all[i].valueAt(Math.sqrt(this.searched.get(i) ?? Infinity))),
    ]);
    // The first round finds each plane by the paths that meet it alone, and the second by all.
    for (let round = 0; round < 2; round++) {
      for (const [i, reachM] of reaches) {
        const search = (): number => this.search(i, wavelengthM / 12, reachM, costAt, SIGNIFICANT / 4);
        if (round === 0) search();
        else this.searchAsMetalToo(i, search);
      }
      if (!isCoherent()) return undefined;
    }

    let problem: Problem | undefined;
    for (let round = 0; round < 3; round++) {
      const remainders = phase.remaindersAt(this.channelsAt(this.x, true));
      const [paths, rest] = [
        (phase = new PhaseMisfit(targets, remainders)),
        new PowerMisfit(this.links, targets, remainders),
      ];
      paths.shareSteadyPhase(this.channelsAt(this.x, true));
      problem = this.problemOf(
        ['gain', 'delay', 'scatterer', 'material'],
        (x) => {
          const channels = this.channelsAt(x, true);
          return [paths.residualsAt(channels), rest.residualsAt(channels)];
        },
        planes,
      );
      this.x = minimised(problem, this.x);
      if (round < 2) this.tryMetals(problem);
    }
    // Paths that are a little out of step look weaker than they are, and the links' whole powers do not.
    this.levelGains('phase', mean);
    return problem && this.withoutUntold(problem);
  }

  /** Over those unknowns of some kinds that the data may tell, or that have moved already. */
  private problemOf(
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

  private withoutUntold(problem: Problem): LeastSquares {
    const untold = problem.faint.filter((i) => Math.abs(this.x[i] - this.startOf(i)) < MOVED && !this.searched.has(i));
    for (const i of untold) this.x[i] = this.startOf(i);
    return { ...problem, free: problem.free.filter((i) => !untold.includes(i)) };
  }

  private startOf(i: number): number {
    return clamp(0, ...this.setting.limits[i]);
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
