// Measured against modelled power, in dB: each link's level, and the shape of its profile in blocks of delay.
import { softened } from '../../dsp/least-squares.js';
import { sum } from '../../dsp/statistics.js';
import { DB_PER_NEPER, powerToDb } from '../../dsp/units.js';
import { separationM } from '../prediction/kriging.js';
import { bandOfTones, flatOverTapered } from '../transport/enclosure.js';
import type { Channels, Link } from './surrogate.js';
import { blocksIn, samplesIn, type Target } from './targets.js';

/** The errors' sizes are learnt from the misfits, starting from this, which counts as so many of them. */
const [USUAL_DB, USUAL_COUNT] = [2, 3];
/** Beside thousands of complex samples, remainders whose errors were learnt would count for ever less. So theirs is fixed. */
const REMAINDER_DB = 1;
const FREEDOM = 4;
/** Close neighbours have half of their errors in common, and that falls by e over this distance. */
const NEIGHBOURS_M = 2;
/** Subtracting the traced paths leaves this part of their power, even in an empty room with its true plan. */
const LEFT_OF_PATHS = 0.03;
const NOTHING = 1e-30;

interface Misfits {
  levelDb: number;
  /** Each with the variance that fading gives it. */
  blocks: { db: number; fading: number }[];
}

export class PowerMisfit {
  private readonly weights: number[];
  private readonly measured: Map<Link, { target: Target; blocks: number[] }>;
  private sizesDb: { level: number; block: number };

  /** With `remainders`, the profiles that subtracting the traced paths leaves, it is those that are modelled. */
  constructor(
    private readonly links: readonly Link[],
    targets: readonly Target[],
    private readonly remainders?: readonly Float64Array[],
  ) {
    const sizeDb = remainders ? REMAINDER_DB : USUAL_DB;
    this.sizesDb = { level: sizeDb, block: sizeDb };
    this.weights = links.map(
      (link) =>
        1 / Math.sqrt(0.5 + 0.5 * sum(links.map((other) => Math.exp(-separationM(link, other) / NEIGHBOURS_M)))),
    );
    this.measured = new Map(
      targets.map((target, i) => [
        target.link,
        { target, blocks: blocksIn(remainders?.[i] ?? target.profile, target.edges) },
      ]),
    );
  }

  residualsAt(channels: Channels): number[] {
    const { level, block } = this.sizesDb;
    return this.links.flatMap((link, i) => {
      const { levelDb, blocks } = this.misfitsOf(link, channels);
      const misfits = [levelDb / level, ...blocks.map(({ db, fading }) => db / Math.sqrt(block ** 2 + fading))];
      return misfits.map((misfit) => this.weights[i] * softened(misfit, FREEDOM));
    });
  }

  /** Takes the errors' sizes from the misfits at this state. */
  learn(channels: Channels): void {
    const all = this.links.map((link) => this.misfitsOf(link, channels));
    const sizeOf = (squares: number[]): number =>
      Math.sqrt((Math.max(0, sum(squares)) + USUAL_COUNT * USUAL_DB ** 2) / (squares.length + USUAL_COUNT));
    this.sizesDb = {
      level: sizeOf(all.map(({ levelDb }) => levelDb ** 2)),
      block: Math.max(1, sizeOf(all.flatMap(({ blocks }) => blocks.map(({ db, fading }) => db ** 2 - fading)))),
    };
  }

  private misfitsOf(link: Link, channels: Channels): Misfits {
    const [rays, diffuse] = [channels.blocksOf(link, link.rays), channels.blocksOf(link, link.packets)];
    const modelled = diffuse.map(
      (power, block) => power + (this.remainders ? LEFT_OF_PATHS : 1) * rays[block] + NOTHING,
    );
    const measured = this.measured.get(link);
    if (!measured) return { levelDb: link.gainDb - powerToDb(sum(modelled)), blocks: [] };

    const { target, blocks } = measured;
    const { noise, tones } = target.link.sweeps;
    const noises = blocks.map((_, block) => noise * (target.edges[block + 1] - target.edges[block]));
    const ratio = Math.max(sum(blocks) - sum(noises), 0.1 * sum(noises)) / sum(modelled.subarray(0, blocks.length));
    return {
      levelDb: this.remainders
        ? powerToDb(ratio)
        : link.gainDb - powerToDb(sum(modelled) * flatOverTapered(bandOfTones(tones))),
      blocks: blocks.map((power, block) => {
        const samples = samplesIn(target, block);
        // The logarithm of a mean of few powers lies under that of their expectation.
        const db =
          powerToDb((power + NOTHING) / (ratio * modelled[block] + noises[block])) + DB_PER_NEPER / (2 * samples);
        return { db, fading: DB_PER_NEPER ** 2 / samples };
      }),
    };
  }
}
