// What a scan will take and give, worked out with no instrument.
import type { Campaign } from '../../data/campaign/campaign.js';
import { Files } from '../../data/campaign/files.js';
import { describePlace, sweepSeconds, USUAL_BANDWIDTH_HZ, type PlaceMm } from '../../data/instruments/instrument.js';
import { boundsOf } from '../../data/rooms/floor-plan.js';
import { binNsOf, centreHzOf, describeTones, stopHzOf, type Tones } from '../../dsp/tones.js';
import { describeHz, LIGHT_M_PER_NS } from '../../dsp/units.js';
import { distance, minus, norm, type Vector } from '../../dsp/vector.js';
import { median } from '../../dsp/statistics.js';
import { duration, plural, significant } from '../../results/format.js';
import { openRoom } from '../../tracer/links/open-room.js';
import type { ScanPlan, Stop } from './plan.js';
import { describeTravel, pathLengthMm } from './scanner-path.js';

/** That of a lightly furnished room. More would make a shorter tail, so this errs on the safe side. */
const ABSORPTION = 0.2;
/** The tail should fall by 30 dB within the delay range. */
const DECAY_TIMES = Math.log(1000);
/** For a room of which only the volume is known. */
const USUAL_HEIGHT_M = 3;
/** Asking a scanner for its place before and after a sweep. */
const CONFIRMING_S = 0.3;
/** Directions alias beyond the last; under the first, neighbours see all but the same fading. */
const [LEAST_STEP_WAVELENGTHS, MOST_STEP_WAVELENGTHS] = [0.2, 0.5];
const SAMPLED_STOPS = 100;

const short = (value: number): string => significant(value, 3);

export interface Forecast {
  facts: string[];
  warnings: string[];
}

/** The sides of a box like the room. */
async function roomSidesM({ root, settings: { room } }: Campaign): Promise<Vector | undefined> {
  if (room?.volume !== undefined) {
    const heightM = Math.min(USUAL_HEIGHT_M, Math.cbrt(room.volume));
    return [Math.sqrt(room.volume / heightM), Math.sqrt(room.volume / heightM), heightM];
  }
  if (room?.file === undefined) return undefined;
  const { low, high } = boundsOf((await openRoom(new Files(root), room.file)).plan.facets);
  const sides = minus(high, low);
  return sides.every((m) => m > 0) ? sides : undefined;
}

/** By Sabine, the decay time is the mean time between reflections, 4 V / (c S), over the absorption. */
function needsOf([x, y, z]: Vector): { flightNs: number; decayNs: number; rangeNs: number } {
  const flightNs = (2 * x * y * z) / (x * y + y * z + z * x) / LIGHT_M_PER_NS;
  const decayNs = flightNs / ABSORPTION;
  return { flightNs, decayNs, rangeNs: norm([x, y, z]) / LIGHT_M_PER_NS + DECAY_TIMES * decayNs };
}

function suitRoom(tones: Tones, sides: Vector | undefined): Forecast {
  const [rangeNs, binNs] = [1e9 / tones.stepHz, binNsOf(tones)];
  if (!sides) {
    const most = `a decay time of up to ${short(rangeNs / (DECAY_TIMES + 1))} ns`;
    return {
      facts: [`Room: the range suits ${most}. Give room.volume or room.file to have it checked.`],
      warnings: [],
    };
  }
  const needs = needsOf(sides);
  const warnings = [];
  if (rangeNs < needs.rangeNs) {
    const points = Math.ceil(((stopHzOf(tones) - tones.startHz) * needs.rangeNs) / 1e9) + 1;
    warnings.push(
      `the delay range is too short for this room, so its tail would wrap round. Use ${points} points or more.`,
    );
  }
  if (binNs > needs.flightNs) {
    const band = describeHz(Number((1e9 / needs.flightNs).toPrecision(2)));
    warnings.push(`the resolution is too coarse to tell this room's reflections apart. Sweep a band of over ${band}.`);
  }
  const room =
    `Room: about ${sides.map(short).join(' x ')} m. With an absorption of ${ABSORPTION} it decays in ` +
    `${short(needs.decayNs)} ns, and needs a range of ${short(needs.rangeNs)} ns and a resolution of ${short(needs.flightNs)} ns.`;
  return { facts: [`${room}${warnings.length === 0 ? ' The sweep suits it.' : ''}`], warnings };
}

function suitStep(tones: Tones, stops: Stop[]): Forecast {
  if (stops.length < 2) return { facts: [], warnings: [] };
  const nearestM = ({ at }: Stop, n: number): number =>
    stops.reduce((least, other, m) => (m === n ? least : Math.min(least, distance(at, other.at))), Infinity);
  const stepM = median(stops.slice(0, SAMPLED_STOPS).map(nearestM));
  const [middle, top] = [centreHzOf(tones), stopHzOf(tones)].map((hz) => (stepM * hz) / 1e9 / LIGHT_M_PER_NS);
  const mm = (wavelengths: number, of: number): string => `${short((1000 * stepM * wavelengths) / of)} mm`;
  const warnings = [
    top > MOST_STEP_WAVELENGTHS &&
      `the step is over half a wavelength, so directions may alias; the tail is not affected. For paths, use ${mm(MOST_STEP_WAVELENGTHS, top)} or less.`,
    middle < LEAST_STEP_WAVELENGTHS &&
      `the step is so short that neighbours see much the same fading. Use a quarter wavelength, ${mm(0.25, middle)}, or more.`,
  ];
  return {
    facts: [
      `Step: ${short(1000 * stepM)} mm, which is ${short(middle)} wavelengths in the middle of the band and ${short(top)} at its top.`,
    ],
    warnings: warnings.filter((warning) => warning !== false),
  };
}

function pathAndTime({ instruments: { scanner }, stimulus, transmitters }: ScanPlan, missing: Stop[]): string[] {
  const visits = transmitters.flatMap(({ name, stops }) => {
    const own = missing.filter(({ transmitter }) => transmitter === name);
    return own.length > 0 && stops.length > 1 ? [...own, stops[0]] : own;
  });
  const assumed = stimulus.bandwidthHz === undefined ? `, at an IF bandwidth of ${describeHz(USUAL_BANDWIDTH_HZ)}` : '';
  const sweepS = sweepSeconds(stimulus);
  const each = `A sweep takes ${duration(sweepS)}${assumed}, or twice that with a two-port correction.`;
  if (!scanner)
    return [`Time: ${duration(visits.length * sweepS)} of sweeping, beside moving the antenna by hand. ${each}`];
  const places = visits.flatMap(({ placeMm }) => (placeMm ? [placeMm] : []));
  const corner = (pick: (a: number, b: number) => number): PlaceMm =>
    places.reduce(([x, y], [u, v]) => [pick(x, u), pick(y, v)]);
  const lengthMm = pathLengthMm([[0, 0], ...places]);
  const totalS = lengthMm / scanner.speed + visits.length * (scanner.settle + CONFIRMING_S + sweepS);
  return [
    `Path: ${short(lengthMm / 1000)} m from machine zero, between ${describePlace(corner(Math.min))} and ` +
      `${describePlace(corner(Math.max))}, within the travel of ${describeTravel(scanner.travel)}.`,
    `Time: about ${duration(totalS)}. ${each}`,
  ];
}

export async function forecast(campaign: Campaign, plan: ScanPlan, missing: Stop[]): Promise<Forecast> {
  const { tones, parameter } = plan.stimulus;
  const all = plan.transmitters.flatMap(({ stops }) => stops).length;
  const rangeNs = 1e9 / tones.stepHz;
  const suits = [suitStep(tones, plan.transmitters[0].stops), suitRoom(tones, await roomSidesM(campaign))];
  return {
    facts: [
      `To measure: ${missing.length} of ${plural(all, 'position')}, of ${plural(plan.transmitters.length, 'transmitter')}.`,
      ...(missing.length > 0 ? pathAndTime(plan, missing) : []),
      `Sweep: ${parameter}, ${describeTones(tones)}.`,
      `Delay: a range of ${short(rangeNs)} ns (${short(rangeNs * LIGHT_M_PER_NS)} m), and a resolution of ` +
        `${short(binNsOf(tones))} ns (${short(binNsOf(tones) * LIGHT_M_PER_NS)} m).`,
      ...suits.flatMap(({ facts }) => facts),
    ],
    warnings: suits.flatMap(({ warnings }) => warnings),
  };
}
