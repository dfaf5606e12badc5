import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Campaign } from '../../data/campaign/campaign.js';
import type { Transmitter } from '../../data/campaign/transmitter.js';
import { hasPatterns } from '../../data/antennas/keys.js';
import type { PathDetails, TracedRays } from '../../data/rays/write-traced.js';
import { firstRayNs } from '../../dsp/first-ray.js';
import { boxAround } from '../../dsp/geometry/box.js';
import { LIGHT_M_PER_NS } from '../../dsp/units.js';
import { distance } from '../../dsp/vector.js';
import type { Finding } from '../../results/define-finding.js';
import type { Tracing } from '../../results/tracing.js';
import { describeInteractions, type PathSet } from '../path-set.js';
import type { Scene } from '../scene.js';
import { findPaths } from '../trace.js';
import { checkAntennas, checkFloorPlan, checkOrders, unreachedPositions } from './findings.js';
import { raysBy, type LinkRays, type RaySettings } from './rays.js';
import { checkScene } from './scene-findings.js';
import { refuseIfTooLarge, setupOf, type TraceSetup } from './survey.js';
import { count, tracingOf, untracedShare, type Tally } from './tally.js';

/** The longest that tracing keeps its thread from signals, the monitor and the queue. */
const BUSY_MS = 50;
/** The clock is read once in so many steps of the search, most of which take microseconds. */
const STEPS_PER_LOOK = 16;
/** From corner to corner. Furniture, pillars and screens are smaller. */
const SMALLEST_WALL_M = 3.2;

/** A scene's latest. Its tables serve every transmitter. */
const latestRays = new WeakMap<Scene, { key: string; raysOf: ReturnType<typeof raysBy> }>();

function raysFor(scene: Scene, settings: RaySettings): ReturnType<typeof raysBy> {
  const [key, known] = [JSON.stringify(settings), latestRays.get(scene)];
  const raysOf = known?.key === key ? known.raysOf : raysBy(settings);
  latestRays.set(scene, { key, raysOf });
  return raysOf;
}

function detailsOf({ set, paths }: LinkRays): PathDetails[] {
  return paths.map((path) => ({ ...set.directionsOf(path), interactions: describeInteractions(path.interactions) }));
}

function firstInsideNsOf({ paths, rays }: LinkRays): number {
  const inAir = { ...rays, delaysNs: Float64Array.from(paths, ({ lengthM }) => lengthM / LIGHT_M_PER_NS) };
  return (firstRayNs(rays) ?? 0) - (firstRayNs(inAir) ?? 0);
}

function isBehindWall({ paths }: PathSet): boolean {
  const straight = paths.find(({ interactions }) => interactions.every(({ kind }) => kind === 'transmission'));
  return (straight?.interactions ?? []).some(({ facet }) => {
    const { low, high } = boxAround(facet.corners);
    return distance(low, high) > SMALLEST_WALL_M;
  });
}

export function turnsOf({ paths }: LinkRays): TracedRays['turns'] {
  const counted = (wanted: string): Uint8Array =>
    Uint8Array.from(paths, ({ interactions }) => interactions.filter(({ kind }) => kind === wanted).length);
  return { reflections: counted('reflection'), diffractions: counted('diffraction') };
}

/** The paths to each position in turn. The search pauses often, and ends at once when the signal says so. */
export async function* pathSetsOf(setup: TraceSetup, signal: AbortSignal): AsyncGenerator<PathSet, void> {
  const { scene, from, positions, settings } = setup;
  if (!settings) return;
  let [steps, restedAt] = [0, -Infinity];
  for (const work of [
    refuseIfTooLarge(setup, settings),
    findPaths(
      scene,
      from.at,
      positions.map(({ at }) => at),
      settings,
    ),
  ]) {
    for (const set of work) {
      if (set) yield set;
      if ((!set && steps++ % STEPS_PER_LOOK !== 0) || performance.now() - restedAt < BUSY_MS) continue;
      await nextTurn();
      signal.throwIfAborted();
      restedAt = performance.now();
    }
  }
}

/** The rays of each of a transmitter's positions in turn, counted into `tally`. None if it has no band to trace in. */
export async function* traceTransmitter(
  { campaign, transmitter, signal }: { campaign: Campaign; transmitter: Transmitter; signal: AbortSignal },
  hasDetails: boolean,
  tally: Tally,
): AsyncGenerator<TracedRays> {
  const setup = await setupOf(campaign, transmitter, signal);
  const { from, positions, antennas, band, settings } = setup;
  if (!settings) return;
  const raysOf = raysFor(setup.scene, { ...settings, band });
  let done = 0;
  for await (const set of pathSetsOf(setup, signal)) {
    const position = positions[done++];
    const link = raysOf(set, { transmit: antennas.transmit.at(from), receive: antennas.receive.at(position) });
    count(tally, position.name, link);
    yield {
      ...link.rays,
      turns: turnsOf(link),
      isBehindWall: isBehindWall(set),
      firstInsideNs: firstInsideNsOf(link),
      ...(hasDetails && { details: detailsOf(link) }),
      ...(hasPatterns(campaign.settings.antennas) && { hasPatterns: true }),
    };
  }
}

/** What there is to say of the plan, and of the antennas in it. */
export function checkSetup({ plan, scene, from, positions, antennas, band, settings }: TraceSetup): Finding[] {
  if (!settings) return [];
  return [
    ...checkFloorPlan(plan, settings.carrierHz),
    ...checkScene(scene, settings),
    ...Object.values(antennas).flatMap(({ findingsIn }) =>
      findingsIn(band ?? { startHz: settings.carrierHz, stopHz: settings.carrierHz }),
    ),
    ...checkAntennas(scene, from, positions),
  ];
}

/** What there is to say and show of a whole transmitter, from the tallies of its parts. */
export async function reviewTracing(
  { campaign, transmitter }: { campaign: Campaign; transmitter: Transmitter },
  tallies: Tally[],
): Promise<{ findings: Finding[]; tracing?: Tracing }> {
  const setup = await setupOf(campaign, transmitter);
  const { positions, settings } = setup;
  if (!settings || positions.length === 0) return { findings: [] };
  const unreached = tallies.flatMap((tally) => tally.unreached);
  return {
    findings: [
      ...checkSetup(setup),
      ...checkOrders(settings.reflections, untracedShare(tallies, settings.reflections)),
      ...(unreached.length > 0 ? [unreachedPositions(unreached)] : []),
    ],
    tracing: tracingOf(setup, settings.carrierHz, tallies),
  };
}
