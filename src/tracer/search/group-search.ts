import { dbToPower } from '../../dsp/units.js';
import { edgeIncidencesOf, type EdgeIncidence } from '../fields/boundaries.js';
import { PathSet, type Interaction, type Path } from '../path-set.js';
import { lengthOf, type Terminal } from '../terminal.js';
import { crossingsOf, obstaclesOf } from './crossings.js';
import { trajectoryOf, type Candidate, type Trajectory } from './image-method.js';
import { areSame, interactionsOf } from './interactions.js';
import type { Search } from './search.js';
import { isDouble, isOfHigherOrder } from './settings.js';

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

  follow(candidate: Candidate): void {
    const { search, transmitter, receivers, strongest } = this;
    const { orders, strengths } = search;
    const { before, edges, after } = candidate;
    const isHigherOrder =
      edges.length > 0 && isOfHigherOrder(edges[0], before.length + after.length, isDouble(candidate));
    const share = this.shares[Number(isHigherOrder)];
    const reached: { at: number; incidences: readonly EdgeIncidence[] }[] = [];
    const trajectories: Trajectory[] = [];
    for (let at = 0; at < receivers.length; at++) {
      const trajectory = trajectoryOf(candidate, transmitter.point, receivers[at].point, strengths.tipReachM);
      const incidences = trajectory && edgeIncidencesOf(candidate, trajectory);
      if (!incidences) continue;
      reached.push({ at, incidences });
      trajectories.push(trajectory);
    }
    if (reached.length === 0) return;

    const obstacles = obstaclesOf(search.scene, candidate, trajectories);
    let shared: readonly Interaction[] = [];
    for (let i = 0; i < reached.length; i++) {
      const { at, incidences } = reached[i];
      const lengthM = lengthOf(trajectories[i].points, transmitter, receivers[at]);
      const crossings = crossingsOf(trajectories[i].points, obstacles);
      const leastShare = crossings.length === 0 && edges.length === 0 ? 0 : share;
      if (
        (strengths.mostOf(candidate, trajectories[i], incidences, crossings) / lengthM) ** 2 <
        strongest[at] * leastShare
      )
        continue;
      const interactions = interactionsOf(candidate, trajectories[i], incidences, crossings, orders);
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
