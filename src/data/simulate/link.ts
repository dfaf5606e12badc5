import { clamp } from '../../dsp/clamp.js';
import { complexArray, meanPower, type ComplexArray } from '../../dsp/complex.js';
import { seededRandom, type Random } from '../../dsp/random.js';
import { sumRays, type Rays } from '../../dsp/ray-sum.js';
import type { Tones } from '../../dsp/tones.js';
import { dbToPower, LIGHT_M_PER_NS } from '../../dsp/units.js';
import { plus } from '../../dsp/vector.js';
import { diffuseField } from './diffuse-field.js';
import { imagesOf, raysTo, type Image, type Point, type Room } from './room.js';

export const ROOM: Room = [
  { lowM: 0, highM: 13, reflection: -0.6 },
  { lowM: 0, highM: 7.5, reflection: -0.5 },
  { lowM: 0, highM: 3.1, reflection: -0.35 },
];
export const GRID_CENTRE: Point = [1.7, 3.1, 1.35];
export const [START_HZ, STOP_HZ, CARRIER_HZ] = [3e9, 4e9, 3.5e9];
export const SPACING_M = LIGHT_M_PER_NS / (CARRIER_HZ / 1e9) / 4;
export const REVERBERATION_NS = 45;
export const ANTENNA_DBI = { start: 1.5, stop: 3 };
const DIFFUSE_DB_PER_NS = -78;
const NOISE_DB_PER_BIN = -122;
/** Under a ramped sweep, an echo this late has fallen off the IF filter by 3 dB. */
const RAMP_CORNER_NS = 100;

/** How an analyser differs from the usual one. */
interface Receiver {
  noisePower: number;
  gain: number;
  isRamped: boolean;
}

function offTheFilter(rays: Rays): Rays {
  const weakened = (part: number, i: number): number => part / Math.hypot(1, rays.delaysNs[i] / RAMP_CORNER_NS);
  return { ...rays, re: rays.re.map(weakened), im: rays.im.map(weakened) };
}

/** One transmitter in the synthetic room. */
export class SyntheticLink {
  readonly distanceM: number;
  readonly source: Point;
  readonly directNs: number;
  readonly powerPerNs: number;
  /** What is left of its random numbers, for the noise. */
  readonly random: Random;
  private readonly images: Image[];
  private readonly wavesAt: (offsetM: Point) => Rays;

  constructor(
    number: number,
    private readonly options: { transmitters: number; points: number; reflections: number; seed: number },
  ) {
    this.random = seededRandom('transmitter', options.seed, number);
    ({ distanceM: this.distanceM, source: this.source } = placeOf(number, options.transmitters, this.random));
    this.images = imagesOf(this.source, ROOM, options.reflections);
    this.directNs = this.distanceM / LIGHT_M_PER_NS;
    this.powerPerNs = dbToPower(DIFFUSE_DB_PER_NS) * Math.exp(-this.directNs / REVERBERATION_NS);
    const tail = { directNs: this.directNs, powerPerNs: this.powerPerNs, reverberationNs: REVERBERATION_NS };
    this.wavesAt = diffuseField(tail, CARRIER_HZ, this.random);
  }

  /** What is measured at an offset from the grid's centre, and the mean powers of the channel itself. */
  sweepAt(
    offset: Point,
    tones: Tones,
    random: Random,
    { noisePower, gain, isRamped }: Receiver = { noisePower: 1, gain: 1, isRamped: false },
  ): { s21: ComplexArray; totalPower: number; diffusePower: number } {
    const [specular, diffuse] = [raysTo(plus(GRID_CENTRE, offset), this.images, CARRIER_HZ), this.wavesAt(offset)].map(
      (rays) => sumRays(isRamped ? offTheFilter(rays) : rays, tones),
    );
    const noise = Math.sqrt((noisePower * dbToPower(NOISE_DB_PER_BIN) * this.options.points) / 2);
    const s21 = complexArray(tones.count);
    let totalPower = 0;
    for (let k = 0; k < tones.count; k++) {
      const [re, im] = [specular.re[k] + diffuse.re[k], specular.im[k] + diffuse.im[k]];
      const along = clamp((tones.startHz + k * tones.stepHz - START_HZ) / (STOP_HZ - START_HZ), 0, 1);
      const antennas = dbToPower(ANTENNA_DBI.start + (ANTENNA_DBI.stop - ANTENNA_DBI.start) * along);
      totalPower += (re * re + im * im) / tones.count;
      s21.re[k] = antennas * (gain * re + noise * random.normal());
      s21.im[k] = antennas * (gain * im + noise * random.normal());
    }
    return { s21, totalPower, diffusePower: meanPower(diffuse) };
  }
}

/** It takes the first draw of the transmitter's random numbers. */
export function placeOf(number: number, transmitters: number, random: Random): { distanceM: number; source: Point } {
  const distanceM = 4 + (6 * (number - 1)) / Math.max(1, transmitters - 1);
  const bearing = 0.5 * (random.uniform() - 0.4);
  const source: Point = [
    GRID_CENTRE[0] + distanceM * Math.cos(bearing),
    GRID_CENTRE[1] + distanceM * Math.sin(bearing),
    GRID_CENTRE[2],
  ];
  return { distanceM, source };
}
