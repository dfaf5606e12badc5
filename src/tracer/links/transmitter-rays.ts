import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Campaign } from '../../data/campaign/campaign.js';
import type { Transmitter } from '../../data/campaign/transmitter.js';
import { complexArray } from '../../dsp/complex.js';
import { minus } from '../../dsp/vector.js';
import type { PathDetails, TracedRays } from '../../data/rays/write-traced.js';
import type { Finding } from '../../results/define-finding.js';
import { checkAntennas, checkFloorPlan, unreachedPositions } from './findings.js';
import type { Tracing } from '../../results/tracing.js';
import { describeInteractions, type PathSet } from '../path-set.js';
import { trace } from '../trace.js';
import { refuseIfTooLarge, setupOf } from './survey.js';
import { count, tracingOf, type Tally } from './tally.js';

/** The longest that tracing keeps its thread from signals, the monitor and the queue. */
const BUSY_MS = 50;

function detailsOf(link: PathSet): PathDetails[] {
  return link.paths.map((path) => {
    const points = link.pointsOf(path);
    const last = points.length - 1;
    return {
      departure: minus(points[1], points[0]),
      arrival: minus(points[last - 1], points[last]),
      interactions: describeInteractions(path.interactions),
    };
  });
}

function raysOf(link: PathSet, carrierHz: number, hasDetails: boolean): TracedRays {
  const { paths } = link;
  const rays = { carrierHz, delaysNs: new Float64Array(paths.length), ...complexArray(paths.length) };
  for (const [i, { delayNs, re, im }] of paths.entries()) {
    rays.delaysNs[i] = delayNs;
    rays.re[i] = re;
    rays.im[i] = im;
  }
  return hasDetails ? { ...rays, details: detailsOf(link) } : rays;
}

/** The rays of each of a transmitter's positions in turn, counted into `tally`. None if it has no band to trace in. */
export async function* traceTransmitter(
  { campaign, transmitter, signal }: { campaign: Campaign; transmitter: Transmitter; signal: AbortSignal },
  hasDetails: boolean,
  tally: Tally,
): AsyncGenerator<TracedRays> {
  const setup = await setupOf(campaign, transmitter);
  const { scene, from, positions, settings } = setup;
  if (!settings) return;
  refuseIfTooLarge(setup, settings);
  const places = positions.map(({ at }) => at);
  let [done, restedAt] = [0, performance.now()];
  for (const link of trace(scene, from.at, places, settings)) {
    if (link) {
      count(tally, positions[done++].name, link);
      yield raysOf(link, settings.carrierHz, hasDetails);
    }
    if (performance.now() - restedAt < BUSY_MS) continue;
    await nextTurn();
    signal.throwIfAborted();
    restedAt = performance.now();
  }
}

/** What there is to say and show of a whole transmitter, from the tallies of its parts. */
export async function reviewTracing(
  { campaign, transmitter }: { campaign: Campaign; transmitter: Transmitter },
  tallies: Tally[],
): Promise<{ findings: Finding[]; tracing?: Tracing }> {
  const setup = await setupOf(campaign, transmitter);
  const { plan, scene, from, positions, settings } = setup;
  if (!settings || positions.length === 0) return { findings: [] };
  const unreached = tallies.flatMap((tally) => tally.unreached);
  return {
    findings: [
      ...checkFloorPlan(plan, settings.carrierHz),
      ...checkAntennas(scene, from, positions),
      ...(unreached.length > 0 ? [unreachedPositions(unreached)] : []),
    ],
    tracing: tracingOf(setup, settings.carrierHz, tallies),
  };
}
