import { dbToPower, LIGHT_M_PER_NS } from '../dsp/units.js';
import { lengthOf, type Antenna } from './antenna.js';
import type { Orders, Route } from './candidates.js';
import { crossingsOf, obstaclesOf } from './crossings.js';
import { amplitudeOf, mostAmplitude, radioAt, type Polarisation, type Radio } from './fields.js';
import { courseOf, type Course } from './image-method.js';
import { interactionsOf, Link, type Path } from './link.js';
import type { Scene } from './scene.js';

export interface TraceSettings extends Orders {
  carrierHz: number;
  transmit: Polarisation;
  receive: Polarisation;
  /** A path that passes through a surface or over an edge is dropped if it is this far under the link's strongest. */
  dynamicRangeDb: number;
}

/** Gathers the paths to a group of receivers, route by route. */
export class GroupTrace {
  private readonly radio: Radio;
  private readonly paths: Path[][];
  private readonly strongest: Float64Array;
  private readonly weakestShare: number;

  constructor(
    private readonly scene: Scene,
    private readonly transmitter: Antenna,
    private readonly receivers: Antenna[],
    private readonly settings: TraceSettings,
  ) {
    this.radio = radioAt(settings.carrierHz, settings.transmit, settings.receive);
    this.paths = receivers.map(() => []);
    this.strongest = new Float64Array(receivers.length);
    this.weakestShare = dbToPower(-settings.dynamicRangeDb);
  }

  follow(route: Route): void {
    const { scene, transmitter, receivers, settings, radio } = this;
    const reached: number[] = [];
    const courses: Course[] = [];
    for (let at = 0; at < receivers.length; at++) {
      const course = courseOf(route, transmitter.point, receivers[at].point);
      if (!course) continue;
      reached.push(at);
      courses.push(course);
    }
    if (courses.length === 0) return;

    const { possible, certain } = obstaclesOf(scene, route, courses);
    if (certain.length > settings.transmissions) return;
    const mostPowerAt1M = mostAmplitude(route, certain, radio) ** 2;
    let interactions: Path['interactions'] = [];
    for (let i = 0; i < courses.length; i++) {
      const [at, course] = [reached[i], courses[i]];
      const lengthM = lengthOf(course.points, transmitter, receivers[at]);
      if (certain.length > 0 && !this.counts(at, mostPowerAt1M / lengthM ** 2, false)) continue;
      const crossings = crossingsOf(course, possible, settings.transmissions);
      if (!crossings) continue;
      const amplitude = amplitudeOf(route, course, crossings, settings.transmissions - crossings.length, radio);
      const power = amplitude[0] ** 2 + amplitude[1] ** 2;
      const isClear = crossings.length === 0 && !course.tiles.includes(undefined);
      if (!this.counts(at, power, isClear)) continue;
      this.strongest[at] = Math.max(this.strongest[at], power);

      const cos = Math.cos(radio.wavenumber * lengthM);
      const sin = Math.sin(radio.wavenumber * lengthM);
      interactions = interactionsOf(route, course, crossings, interactions);
      this.paths[at].push({
        route,
        interactions,
        delayNs: lengthM / LIGHT_M_PER_NS,
        re: amplitude[0] * cos + amplitude[1] * sin,
        im: amplitude[1] * cos - amplitude[0] * sin,
      });
    }
  }

  *links(): Generator<Link> {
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
      yield new Link(kept, this.scene.origin, this.transmitter, receiver);
    }
  }

  private counts(at: number, power: number, isClear: boolean): boolean {
    return power > 0 && (isClear || power >= this.strongest[at] * this.weakestShare);
  }
}
