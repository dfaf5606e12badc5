import { Complex } from '../dsp/complex-number.js';
import { dbToPower, LIGHT_M_PER_NS } from '../dsp/units.js';
import { lengthOf, type Terminal } from './terminal.js';
import type { Orders, Candidate } from './candidates.js';
import { crossingsOf, obstaclesOf } from './crossings.js';
import { amplitudeOf, mostAmplitude, radioAt, type Polarisation, type Radio } from './fields.js';
import { trajectoryOf, type Trajectory } from './image-method.js';
import { interactionsOf, PathSet, type Path } from './path-set.js';
import type { Scene } from './scene.js';

export interface TraceSettings extends Orders {
  carrierHz: number;
  transmit: Polarisation;
  receive: Polarisation;
  /** A path that passes through a surface or over an edge is dropped if it is this far under the link's strongest. */
  dynamicRangeDb: number;
}

/** Gathers the paths to a group of receivers, candidate by candidate. */
export class GroupTrace {
  private readonly radio: Radio;
  private readonly paths: Path[][];
  private readonly strongest: Float64Array;
  private readonly weakestShare: number;

  constructor(
    private readonly scene: Scene,
    private readonly transmitter: Terminal,
    private readonly receivers: Terminal[],
    private readonly settings: TraceSettings,
  ) {
    this.radio = radioAt(settings.carrierHz, settings.transmit, settings.receive);
    this.paths = receivers.map(() => []);
    this.strongest = new Float64Array(receivers.length);
    this.weakestShare = dbToPower(-settings.dynamicRangeDb);
  }

  follow(candidate: Candidate): void {
    const { scene, transmitter, receivers, settings, radio } = this;
    const reached: number[] = [];
    const trajectories: Trajectory[] = [];
    for (let at = 0; at < receivers.length; at++) {
      const trajectory = trajectoryOf(candidate, transmitter.point, receivers[at].point);
      if (!trajectory) continue;
      reached.push(at);
      trajectories.push(trajectory);
    }
    if (trajectories.length === 0) return;

    const { possible, certain } = obstaclesOf(scene, candidate, trajectories);
    if (certain.length > settings.transmissions) return;
    const mostPowerAt1M = mostAmplitude(candidate, certain, radio) ** 2;
    let interactions: Path['interactions'] = [];
    for (let i = 0; i < trajectories.length; i++) {
      const [at, trajectory] = [reached[i], trajectories[i]];
      const lengthM = lengthOf(trajectory.points, transmitter, receivers[at]);
      if (certain.length > 0 && !this.counts(at, mostPowerAt1M / lengthM ** 2, false)) continue;
      const crossings = crossingsOf(trajectory, possible, settings.transmissions);
      if (!crossings) continue;
      const amplitude = amplitudeOf(candidate, trajectory, crossings, settings.transmissions - crossings.length, radio);
      const power = amplitude.power();
      const isClear = crossings.length === 0 && !trajectory.tiles.includes(undefined);
      if (!this.counts(at, power, isClear)) continue;
      this.strongest[at] = Math.max(this.strongest[at], power);

      const { re, im } = amplitude.times(Complex.polar(1, -radio.wavenumber * lengthM));
      interactions = interactionsOf(candidate, trajectory, crossings, interactions);
      this.paths[at].push({ candidate, interactions, delayNs: lengthM / LIGHT_M_PER_NS, re, im });
    }
  }

  *links(): Generator<PathSet> {
    for (const [at, receiver] of this.receivers.entries()) {
      const kept = this.paths[at].filter(({ re, im, interactions }) =>
        this.counts(
          at,
          re * re + im * im,
          interactions.every(({ kind }) => kind === 'reflection'),
        ),
      );
      this.paths[at] = [];
      kept.sort((a, b) => a.delayNs - b.delayNs);
      yield new PathSet(kept, this.scene.origin, this.transmitter, receiver);
    }
  }

  private counts(at: number, power: number, isClear: boolean): boolean {
    return power > 0 && (isClear || power >= this.strongest[at] * this.weakestShare);
  }
}
