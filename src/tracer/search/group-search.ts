import { dbToPower } from '../../dsp/units.js';
import { couplingOf, edgeIncidencesOf, type EdgeIncidence } from '../fields/boundaries.js';
import { PathSet, type Interaction, type Path } from '../path-set.js';
import { lengthOf, type Terminal } from '../terminal.js';
import { mostDiffracted } from './bound.js';
import { crossingsOf, obstaclesOf } from './crossings.js';
import { trajectoryOf, type Candidate, type Trajectory } from './image-method.js';
import { areSame, interactionsOf } from './interactions.js';
import type { Search } from './search.js';

/** Paths of a higher order are very many, and are kept within this part of the dynamic range, in dB. */
const HIGHER_ORDER_RANGE = 2 / 3;

interface Found extends Path {
  power: number;
  /** The least part of the strongest path's power that it must have. */
  leastShare: number;
}

/** Gathers the paths to a group of receivers, candidate by candidate. Powers are over that of free space at 1 m. */
export class GroupSearch {
  private readonly found: Found[][];
  private readonly strongest: Float64Array;
  private weakestBest = 0;
  private readonly shares: [usual: number, higherOrder: number];

  constructor(
    private readonly search: Search,
    private readonly transmitter: Terminal,
    private readonly receivers: Terminal[],
  ) {
    this.found = receivers.map(() => []);
    this.strongest = new Float64Array(receivers.length);
    this.shares = [dbToPower(-search.dynamicRangeDb), dbToPower(-HIGHER_ORDER_RANGE * search.dynamicRangeDb)];
  }

  /** No receiver keeps a path that passes through anything, or over an edge, and is weaker than this. */
  leastAmplitude(isHigherOrder = false): number {
    return Math.sqrt(this.weakestBest * this.shares[Number(isHigherOrder)]);
  }

  follow(candidate: Candidate, isHigherOrder = false): void {
    const { search, transmitter, receivers, strongest } = this;
    const { orders, strengths } = search;
    const { edges } = candidate;
    const share = this.shares[Number(isHigherOrder)];
    const reached: { at: number; lengthM: number; least: number; incidences: EdgeIncidence[] }[] = [];
    const trajectories: Trajectory[] = [];
    let leastOfAll = Infinity;
    for (let at = 0; at < receivers.length; at++) {
      const trajectory = trajectoryOf(candidate, transmitter.point, receivers[at].point, strengths.tipReachM);
      const incidences = trajectory && edgeIncidencesOf(candidate, trajectory);
      if (!incidences) continue;
      const lengthM = lengthOf(trajectory.points, transmitter, receivers[at]);
      // What the surfaces in its way must let through, at least.
      let least = Math.sqrt(strongest[at] * share) * lengthM;
      least /= strengths.mostReflectedAlong(candidate, trajectory);
      const apart = edges.length > 1 ? Math.sqrt(1 - couplingOf(incidences[0], incidences[1]) ** 2) : 1;
      for (const { from, to, phiIn, phiOut, distanceM } of incidences)
        least /= mostDiffracted(from, to, phiIn, phiOut, strengths.wavenumber * distanceM * apart);
      if (edges.length > 0 && least > 1) continue;
      leastOfAll = Math.min(leastOfAll, least);
      reached.push({ at, lengthM, least, incidences });
      trajectories.push(trajectory);
    }
    const obstacles = reached.length > 0 ? obstaclesOf(search, candidate, trajectories, leastOfAll) : undefined;
    if (!obstacles) return;

    let shared: readonly Interaction[] = [];
    for (let i = 0; i < reached.length; i++) {
      const { at, lengthM, least, incidences } = reached[i];
      if (obstacles.most < Math.min(1, least)) continue;
      const crossings = crossingsOf(trajectories[i].points, obstacles.possible);
      const leastShare = crossings.length === 0 && edges.length === 0 ? 0 : share;
      const interactions = interactionsOf(candidate, trajectories[i], incidences, crossings, orders.transmissions);
      if (!interactions) continue;
      const power = strengths.powerOf(candidate, interactions, trajectories[i], incidences) / lengthM ** 2;
      if (!(power > 0 && power >= strongest[at] * leastShare)) continue;
      if (power > strongest[at]) {
        strongest[at] = power;
        this.weakestBest = Math.min(...strongest);
      }
      if (!areSame(shared, interactions)) shared = interactions;
      this.found[at].push({ candidate, interactions: shared, lengthM, power, leastShare });
    }
  }

  *pathSets(): Generator<PathSet> {
    for (const [at, receiver] of this.receivers.entries()) {
      const kept = this.found[at].filter(({ power, leastShare }) => power >= this.strongest[at] * leastShare);
      this.found[at] = [];
      kept.sort((a, b) => a.lengthM - b.lengthM);
      yield new PathSet(kept, this.search.scene.origin, this.transmitter, receiver, this.search.strengths.tipReachM);
    }
  }
}
