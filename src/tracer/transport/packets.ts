// Radiative transfer over a floor plan, by Monte Carlo: packets of energy reflect, pass, scatter at walls and meet clutter,
// to any order. One launch serves any number of places.
import type { Antenna } from '../../data/antennas/antenna.js';
import { clamp } from '../../dsp/clamp.js';
import { mean } from '../../dsp/statistics.js';
import type { Vector } from '../../dsp/vector.js';
import type { Scatterers } from '../../results/calibration.js';
import { Detectors } from './detectors.js';
import { middleOf, radiationOf, type Enclosure } from './enclosure.js';
import {
  COLLISION,
  cosineRow,
  eventOf,
  FIRST_SCATTERING,
  MIRRORED,
  PASSED,
  powerAt,
  SCATTERED,
  teShareOf,
} from './slab-events.js';

/** A detector then counts some thousands of packets in a room, and hundreds far across a floor. */
const [FEWEST_PACKETS, PACKETS_PER_M3, MOST_PACKETS] = [10_000, 30, 100_000];
const DETECTOR_M = 0.6;
/** A packet ends 80 dB down, which leaves 40 dB of tail to a place behind several walls. */
const [LEAST_WEIGHT, MOST_EVENTS] = [1e-8, 500];
/** Once echoes have taken a packet 25 dB down, every other one ends at each further 8 dB, and the rest count double. */
const [FIRST_THINNING, NEXT_THINNING] = [10 ** -2.5, 10 ** -0.8];
/** So few packets still go into an antenna's nulls. */
const LEAST_LAUNCHED = 0.02;
const BATCH = 1000;

export interface Placed {
  at: Vector;
  antenna: Antenna;
}

export interface Launch {
  enclosure: Enclosure;
  scatterers: Scatterers;
  from: Placed;
  to: readonly Placed[];
  /** Mirror paths up to these orders are known exactly, and left out. */
  known: { reflections: number; transmissions: number };
}

/** A packet's way so far. */
export interface Way {
  events: Int32Array;
  count: number;
}

/** Gets each packet's share of the path gain at a place, and the length of its way there. */
export type Receive = (place: number, gain: number, lengthM: number, way: Way) => void;

/** Point n of a sequence that covers the sphere evenly however soon it is cut off (M. Roberts's R2). */
function evenDirection(n: number): Vector {
  const z = 2 * ((0.5 + n * 0.7548776662466927) % 1) - 1;
  const angle = 2 * Math.PI * ((0.5 + n * 0.5698402909980532) % 1);
  return [Math.sqrt(1 - z * z) * Math.cos(angle), Math.sqrt(1 - z * z) * Math.sin(angle), z];
}

class Packet implements Way {
  readonly point = new Float64Array(3);
  readonly direction = new Float64Array(3);
  readonly events = new Int32Array(MOST_EVENTS + 2);
  count = 0;
  weight = 0;
  lengthM = 0;
  vertical = 1;
  reflections = 0;
  transmissions = 0;
  isScattered = false;
  private thinnedAt = 0;
  private seed = 0;

  /** Each packet has its own stream of numbers, so a small change to the plan changes few of their ways. */
  start(n: number, at: Vector, direction: Vector, vertical: number): void {
    this.point.set(at);
    this.direction.set(direction);
    this.count = this.lengthM = this.reflections = this.transmissions = 0;
    [this.weight, this.vertical, this.isScattered] = [1, vertical, false];
    this.thinnedAt = FIRST_THINNING;
    this.seed = Math.imul(n + 1, 0x2c9277b5) ^ (n >>> 7);
  }

  /** SplitMix32, on (0, 1). */
  uniform(): number {
    let bits = (this.seed = (this.seed + 0x9e3779b9) | 0);
    bits = Math.imul(bits ^ (bits >>> 16), 0x21f0aaad);
    bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
    return (((bits ^ (bits >>> 15)) >>> 0) + 0.5) / 2 ** 32;
  }

  /** Russian roulette. Loss in walls does not count towards it, since places behind them get nothing stronger. */
  goesOn(): boolean {
    while (this.weight < this.thinnedAt) {
      if (this.weight < LEAST_WEIGHT || this.uniform() < 0.5) return false;
      this.weight *= 2;
      this.thinnedAt *= 2 * NEXT_THINNING;
    }
    return this.weight > LEAST_WEIGHT && this.count < MOST_EVENTS;
  }

  move(metres: number): void {
    for (let axis = 0; axis < 3; axis++) this.point[axis] += metres * this.direction[axis];
    this.lengthM += metres;
  }

  /** Into any direction alike; or, off a surface with this normal, by Lambert's law. It loses its polarisation. */
  scatter(event: number, normal?: Vector, side = 1): void {
    const { direction } = this;
    const z = 2 * this.uniform() - 1;
    const angle = 2 * Math.PI * this.uniform();
    direction[0] = Math.sqrt(1 - z * z) * Math.cos(angle);
    direction[1] = Math.sqrt(1 - z * z) * Math.sin(angle);
    direction[2] = z;
    if (normal) {
      for (let axis = 0; axis < 3; axis++) direction[axis] += side * normal[axis];
      const size = Math.sqrt(direction[0] ** 2 + direction[1] ** 2 + direction[2] ** 2);
      for (let axis = 0; axis < 3; axis++) direction[axis] /= size;
    }
    if (!this.isScattered) this.events[this.count++] = FIRST_SCATTERING;
    this.events[this.count++] = event;
    this.isScattered = true;
    this.vertical = 0.5;
  }

  /** Passes through the tile that it has reached, or turns back. */
  meet({ caster, slabOf, powers, isOuter }: Enclosure, scatteredShare: number): void {
    const { direction } = this;
    const { plane, isFace } = caster.tiles[caster.tile];
    const { normal } = plane;
    const along = direction[0] * normal[0] + direction[1] * normal[1] + direction[2] * normal[2];
    // The face by which it entered a solid stood for the whole of it.
    if (isFace && along > 0) return;
    const slab = slabOf[caster.tile];
    const cosTheta = Math.abs(along);
    const teShare = teShareOf(this.vertical, direction, normal);
    const reflected = powerAt(powers[slab], cosineRow(cosTheta), false, teShare);
    const passed = isOuter[2 * caster.tile + Number(along > 0)]
      ? 0
      : powerAt(powers[slab], cosineRow(cosTheta), true, teShare);
    // Going by amplitudes sends more packets through the walls, to where few get.
    const chance = Math.sqrt(passed) / (Math.sqrt(passed) + Math.sqrt(reflected) + 1e-12);
    if (this.uniform() < chance) {
      this.weight *= passed / chance;
      this.thinnedAt *= passed / chance;
      this.events[this.count++] = eventOf(slab, PASSED, cosTheta, teShare);
      this.transmissions++;
      return;
    }
    this.weight *= reflected / (1 - chance);
    if (this.uniform() < scatteredShare)
      return this.scatter(eventOf(slab, SCATTERED, cosTheta, teShare), normal, -Math.sign(along));
    for (let axis = 0; axis < 3; axis++) direction[axis] -= 2 * along * normal[axis];
    this.events[this.count++] = eventOf(slab, MIRRORED, cosTheta, teShare);
    this.reflections++;
  }
}

/** A floor too large for its share of packets gets larger detectors. */
export function detectorRadiusM({ caster }: Enclosure): number {
  return DETECTOR_M * Math.cbrt(clamp((PACKETS_PER_M3 * caster.volumeM3) / MOST_PACKETS, 1, 100));
}

/** Launches the packets. It yields the part that is done every few milliseconds, so that its caller can attend to other things. */
export function* launch({ enclosure, scatterers, from, to, known }: Launch, receive: Receive): Generator<number> {
  const { caster, band } = enclosure;
  const { clutterPerM, albedo, scattering, diffuseDb } = scatterers;
  const carrierHz = middleOf(band);
  const wanted = PACKETS_PER_M3 * caster.volumeM3;
  const detectors = new Detectors(
    caster,
    to.map(({ at }) => enclosure.inScene(at)),
    detectorRadiusM(enclosure),
  );
  const meanPower = from.antenna.pattern.meanPower(carrierHz);
  const chanceOf = (power: number): number => clamp(power / meanPower, LEAST_LAUNCHED, 1);
  const usualChance = mean(
    Array.from({ length: 4 * BATCH }, (_, n) => chanceOf(radiationOf(from.antenna, evenDirection(n), carrierHz).power)),
  );
  const draws = Math.round(clamp(wanted, FEWEST_PACKETS, MOST_PACKETS) / usualChance);
  const [perDraw, diffuseGain] = [enclosure.apertureM2 / draws, 10 ** (diffuseDb / 10)];
  const packet = new Packet();
  const { point, direction } = packet;
  const start = enclosure.inScene(from.at);

  const count = (metres: number, gain: number): void => {
    let antenna: Antenna | undefined;
    let heard = 0;
    for (let hit = 0, hits = detectors.cross(point, direction, metres); hit < hits; hit++) {
      const place = detectors.crossed[hit];
      if (to[place].antenna !== antenna) {
        antenna = to[place].antenna;
        const { power, vertical } = radiationOf(antenna, [-direction[0], -direction[1], -direction[2]], carrierHz);
        heard = gain * power * (vertical * packet.vertical + (1 - vertical) * (1 - packet.vertical));
      }
      receive(place, heard * detectors.fluences[hit], packet.lengthM + detectors.alongM[hit], packet);
    }
  };

  for (let n = 0; n < draws; n++) {
    if (n % BATCH === 0) yield n / draws;
    const heading = evenDirection(n);
    const { power, vertical } = radiationOf(from.antenna, heading, carrierHz);
    packet.start(n, start, heading, vertical);
    if (packet.uniform() >= chanceOf(power)) continue;
    const launched = (perDraw * power) / chanceOf(power);
    while (packet.goesOn()) {
      const freeM = -Math.log(packet.uniform()) / clutterPerM;
      const exitM = caster.exitM(point, direction);
      const metres = caster.cast(point, direction, Math.min(freeM, exitM));
      if (packet.isScattered) count(metres, launched * packet.weight * diffuseGain);
      else if (packet.reflections > known.reflections || packet.transmissions > known.transmissions)
        count(metres, launched * packet.weight);
      if (caster.tile < 0 && exitM <= freeM) break;
      packet.move(metres);
      if (caster.tile >= 0) packet.meet(enclosure, scattering ** 2);
      else {
        packet.weight *= albedo;
        packet.scatter(COLLISION);
      }
    }
  }
}
