import { nodesOf, pathsAmong, type BandFactors } from '../../dsp/band-factors.js';
import type { BandRays } from '../../dsp/band-sum.js';
import { powerToDb } from '../../dsp/units.js';
import { anglesOf, type Vector } from '../../dsp/vector.js';

/** What is known of a traced path besides its delay and gain. */
export interface PathDetails {
  /** From the transmitter along the path, and from the receiver back along it. */
  departure: Vector;
  arrival: Vector;
  /** Such as "T:partition R:slab"; "direct" if it meets nothing. */
  interactions: string;
}

export interface TracedRays extends BandRays {
  details?: PathDetails[];
  /** How much later the first ray is than the shortest path would be in air: a delay that is no distance. */
  firstInsideNs?: number;
  /** How often each ray was reflected and diffracted. Only the built-in tracer says. */
  turns?: Record<'reflections' | 'diffractions', Uint8Array>;
  /** Whether the straight line passes through a wall. */
  isBehindWall?: boolean;
  /** Set if the gains hold the antennas' patterns. */
  hasPatterns?: true;
}

export const TRACED_COLUMNS = {
  delay_ns: "The path's length over the speed of light, and the time that it loses inside walls.",
  re: 'The real part of its gain at the carrier, with the phase -2 pi fc tau included. Antennas count by their pattern over its peak.',
  im: 'The imaginary part.',
  departure_azimuth_deg: 'The azimuth in which it leaves the transmitter, from x towards y.',
  departure_elevation_deg: 'The elevation in which it leaves, above the horizon.',
  arrival_azimuth_deg: 'The azimuth from which it arrives, as seen from the position.',
  arrival_elevation_deg: 'The elevation from which it arrives.',
  interactions: 'What it meets, in order, with the materials: R: reflects, T: passes through, D: diffracts; or direct.',
  antennas: 'Only if an antenna has a pattern: "included", so that it is not applied again when the file is read.',
  at_HZ_db: 'Only if the band is known, for each of some frequencies in it: the gain there over that at the carrier.',
  at_HZ_deg: 'The phase of that ratio. It leaves out that of the delay.',
};
const NAMES = Object.keys(TRACED_COLUMNS);
export const PATTERNS_COLUMN = 'antennas';
export const BAND_COLUMN = /^at_(\d+)_(db|deg)$/i;
/** A gain of nothing is written as this. */
const NULL_DB = -300;

function anglesText(direction: Vector): string {
  const { azimuthDeg, elevationDeg } = anglesOf(direction);
  return `${azimuthDeg.toFixed(2)},${elevationDeg.toFixed(2)}`;
}

function factorsText({ nodes, re, im }: BandFactors, path: number): string {
  if (path < 0) return ',0,0'.repeat(nodes);
  let text = '';
  for (let at = path * nodes; at < (path + 1) * nodes; at++) {
    const db = Math.max(NULL_DB, powerToDb(re[at] ** 2 + im[at] ** 2));
    text += `,${Math.round(1e3 * db) / 1e3},${Math.round((Math.atan2(im[at], re[at]) * 18_000) / Math.PI) / 100}`;
  }
  return text;
}

/** A ray table of one link. Without details it lacks the directions and the interactions. */
export function tracedTableText({ delaysNs, re, im, details, hasPatterns, band }: TracedRays): string {
  const header = NAMES.slice(0, details ? NAMES.indexOf(PATTERNS_COLUMN) : 3);
  if (hasPatterns) header.push(PATTERNS_COLUMN);
  for (const hz of band ? nodesOf(band, band.nodes) : [])
    header.push(`at_${Math.round(hz)}_db`, `at_${Math.round(hz)}_deg`);
  const paths = band && pathsAmong(band, delaysNs);
  let text = `${header.join()}\n`;
  for (const [i, delayNs] of delaysNs.entries()) {
    text += `${delayNs.toFixed(6)},${re[i].toExponential(6)},${im[i].toExponential(6)}`;
    if (details)
      text += `,${anglesText(details[i].departure)},${anglesText(details[i].arrival)},${details[i].interactions}`;
    text += `${hasPatterns ? ',included' : ''}${band && paths ? factorsText(band, paths[i]) : ''}\n`;
  }
  return text;
}
