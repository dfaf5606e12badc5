// A link as a fit predicts it, by the surrogate.
import { powerOf } from '../../dsp/complex.js';
import { meanOf } from '../../dsp/mean-profile.js';
import { sum } from '../../dsp/statistics.js';
import { binNsOf } from '../../dsp/tones.js';
import { powerToDb } from '../../dsp/units.js';
import type { CalibrationMethod } from '../../results/calibration.js';
import { bandOfTones, flatOverTapered } from '../transport/enclosure.js';
import type { MeasuredLink } from './measured-links.js';
import { isSwept, type Channels, type Link, type Window } from './surrogate.js';

const LEAD_BINS = 8;

/** All of a link's delay range, from a little before its straight path. */
export function wholeWindow({ tones }: NonNullable<MeasuredLink['sweeps']>, straightNs: number): Window {
  return { first: Math.floor(straightNs / binNsOf(tones)) - LEAD_BINS, length: tones.count };
}

export function predicted(
  link: Link,
  channels: Channels,
  method: CalibrationMethod,
): { gainDb: number; profile?: Float64Array; window?: Window } {
  if (!isSwept(link))
    return {
      gainDb: powerToDb(sum(channels.blocksOf(link, link.rays)) + sum(channels.blocksOf(link, link.packets)) + 1e-30),
    };
  const window = wholeWindow(link.sweeps, link.flightNs + channels.offsetsOf(link).delayNs);
  const diffuse = channels.diffuseProfileOf(link, window);
  const rays =
    method === 'phase'
      ? meanOf(link.positions.map((_, p) => powerOf(channels.responseOf(link, p, window))))
      : channels.rayProfileOf(link, window);
  const profile = rays.map((power, bin) => power + diffuse[bin]);
  return { gainDb: powerToDb(sum(profile) * flatOverTapered(bandOfTones(link.sweeps.tones)) + 1e-30), profile, window };
}
