// The fit to complex responses. Its misfit has many minima, so places and metal are searched for, and not only descended to.
import { clamp } from '../../dsp/clamp.js';
import { minimised, squaresOf, type LeastSquares } from '../../dsp/least-squares.js';
import { argMax, mean, sum } from '../../dsp/statistics.js';
import { LIGHT_M_PER_NS } from '../../dsp/units.js';
import { SIGNIFICANT, type Fit, type Fitter, type Problem } from './fitter.js';
import { PhaseMisfit } from './phase-misfit.js';
import { PowerMisfit } from './power-misfit.js';

/** The planes are sought so many times over, at so many positions of each link. */
const [SEARCHES, SEARCHED_POSITIONS] = [3, 3];
/** Phase is tried if the reflections are this part as strong in step as they are in power. The folds judge the outcome. */
const LEAST_COHERENCE = 0.25;
/** Paths that meet a plane at a usual angle come into step again when it moves by so many wavelengths. */
const CYCLE = 0.55;
/** A conductivity, in S/m, that reflects like metal. */
const MIRROR = 100;

/** Metal reflects with another phase than masonry, so a plane that is metal is found only when it is tried as that. */
function searchAsMetalToo(fitter: Fitter, i: number, search: () => number): void {
  const { unknowns, surrogate, limits } = fitter.setting;
  const [facet] = surrogate.planes.planes[unknowns.ofPlane.indexOf(i)].facets;
  const conductivity = (unknowns.ofMaterial.get(surrogate.planes.facets[facet].material.name) ?? 0) + 1;
  const [before, mirror] = [fitter.x.slice(), unknowns.all[conductivity].xOf(MIRROR)];
  const asItIs = { cost: search(), x: fitter.x, searched: new Map(fitter.searched) };
  if (mirror > limits[conductivity][1] || mirror <= before[conductivity]) return;
  fitter.x = before.with(conductivity, mirror);
  if (search() > asItIs.cost - SIGNIFICANT) ({ x: fitter.x, searched: fitter.searched } = asItIs);
}

/** A fit that wants more reflection raises the permittivity, and from there no small step leads to metal. */
function tryMetal(fitter: Fitter, problem: LeastSquares): void {
  const { ofMaterial, all } = fitter.setting.unknowns;
  const costAt = (x: Float64Array): number => squaresOf(problem.residualsAt(x));
  const trials = [...ofMaterial.values()].flatMap((i) => {
    const mirror = all[i + 1].xOf(MIRROR);
    const isWorthIt = fitter.x[i] > 1 && problem.free.includes(i + 1) && mirror <= problem.limits[i + 1][1];
    return isWorthIt ? [fitter.x.with(i, fitter.startOf(i)).with(i + 1, mirror)] : [];
  });
  if (trials.length === 0) return;
  const trial = minimised(problem, trials[argMax(trials.map((x) => -costAt(x)))]);
  if (costAt(trial) < costAt(fitter.x)) fitter.x = trial;
}

/** In a narrow band, a plane fits nearly as well half a wavelength further on. What the data leaves open widens its interval. */
function tryNextCycles(fitter: Fitter, problem: LeastSquares, i: number, wavelengthM: number): void {
  const cycle = fitter.setting.unknowns.all[i].xOf(CYCLE * wavelengthM);
  const trials = [0, -1, 1].map((side) =>
    minimised({ ...problem, free: [i] }, fitter.x.with(i, clamp(fitter.x[i] + side * cycle, ...problem.limits[i]))),
  );
  const gains = trials.map((x) => -squaresOf(problem.residualsAt(x)));
  const best = argMax(gains);
  const weights = gains.map((gain) => Math.exp((gain - gains[best]) / SIGNIFICANT));
  fitter.x = trials[best];
  fitter.ambiguous.set(i, sum(trials.map((x, n) => weights[n] * (x[i] - fitter.x[i]) ** 2)) / sum(weights));
}

/** Seeks each plane's place, and says whether the responses are then in step with the paths. */
function findPlanes(fitter: Fitter, phase: PhaseMisfit, planes: readonly number[], wavelengthM: number): boolean {
  const { all, ofMaterial } = fitter.setting.unknowns;
  // A fit to powers gets its reflections by any means, such as echoes from a wall's back, and so spoils their phases.
  for (const i of ofMaterial.values()) fitter.x.set([fitter.startOf(i), fitter.startOf(i + 1)], i);
  const costAt = (x: Float64Array): number =>
    squaresOf(phase.residualsAt(fitter.channelsAt(x, true), SEARCHED_POSITIONS));
  const reachesM = planes.map((i) =>
    Math.max(wavelengthM / 2, 3 * all[i].valueAt(Math.sqrt(fitter.searched.get(i) ?? Infinity))),
  );
  // The first round finds each plane by the paths that meet it alone, and the others by all.
  for (let round = 1; round <= SEARCHES; round++) {
    for (const [n, i] of planes.entries()) {
      const search = (): number => fitter.search(i, wavelengthM / 12, reachesM[n], costAt, SIGNIFICANT / 4);
      if (round === 1) search();
      else searchAsMetalToo(fitter, i, search);
    }
    const [{ factor, gain }, part] = [phase.coherenceAt(fitter.channelsAt(fitter.x, true)), round / SEARCHES];
    if (!(factor > part * LEAST_COHERENCE && gain > part * SIGNIFICANT * (planes.length + 1))) return false;
  }
  return true;
}

/** Undefined where the phases mean nothing. */
export function fitByPhase(fitter: Fitter): Fit | undefined {
  const { targets, setting } = fitter;
  let phase = new PhaseMisfit(
    targets,
    targets.map(({ profile }) => profile),
  );
  const [planes, wavelengthM] = [fitter.busiestPlanes(), (LIGHT_M_PER_NS * 1e9) / setting.unknowns.carrierHz];
  if (!findPlanes(fitter, phase, planes, wavelengthM)) return undefined;

  let problem: Problem | undefined;
  for (let round = 0; round < 3; round++) {
    const remainders = phase.remaindersAt(fitter.channelsAt(fitter.x, true));
    const [paths, rest] = [
      (phase = new PhaseMisfit(targets, remainders)),
      new PowerMisfit(fitter.links, targets, remainders),
    ];
    paths.shareSteadyPhase(fitter.channelsAt(fitter.x, true));
    problem = fitter.problemOf(
      ['gain', 'delay', 'scatterer', 'diffuse', 'material'],
      (x) => {
        const channels = fitter.channelsAt(x, true);
        return [paths.residualsAt(channels), rest.residualsAt(channels)];
      },
      planes,
    );
    fitter.x = minimised(problem, fitter.x);
    if (round !== 1) continue;
    for (const i of planes) tryNextCycles(fitter, problem, i, wavelengthM);
    tryMetal(fitter, problem);
  }
  // Paths that are a little out of step look weaker than they are, and the links' whole powers do not.
  fitter.levelGains('phase', mean);
  return problem && fitter.fitOf('phase', fitter.withoutUntold(problem));
}
