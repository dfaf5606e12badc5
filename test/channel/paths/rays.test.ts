import { describe, expect, it } from 'vitest';
import { seededRandom } from '../../../src/dsp/random.js';
import { strongRays } from '../../../src/channel/paths/track-rays.js';
import { checkPaths } from '../../../src/channel/paths/findings.js';
import {
  C,
  degreesBetween,
  diffuseWaves,
  lattice,
  nearest,
  path,
  raysAt,
  ROOM,
  separate,
  sweepsOf,
} from '../../support/array-scene.js';

const PLANE = lattice([1, 7, 7]);
/** The floor and the ceiling give twins: one delay, one gain, and opposite elevations. */
const TWINS = [path(29, -10, -15, 40), path(29, -10, -15, -40)];
const SWEEPS = sweepsOf([...ROOM, ...TWINS, ...diffuseWaves({ levelDb: -32 })], PLANE);
const GHOST = path(47, -9, 30, -20);
const ERRORS_MM = [0, 60, -45, 120, 0, -80, 30];

/** A tracer with 2 ns and 5 dB of offset, its own errors, and its rays in another order at every position. */
function traced(points = PLANE, decimals = 6) {
  const paths = [
    ...ERRORS_MM.map((mm, i) => ({
      ...ROOM[i],
      delayNs: ROOM[i].delayNs + mm / 1000 / C,
      gainDb: ROOM[i].gainDb + (i === 2 ? 3 : 0),
    })),
    ...TWINS,
    GHOST,
  ];
  const random = seededRandom('order');
  return points.map((point) => {
    const shuffled = paths
      .map((each) => ({ ...each, lot: random.uniform(), delayNs: each.delayNs - 2, gainDb: each.gainDb - 5 }))
      .sort((a, b) => a.lot - b.lot);
    const rays = raysAt(shuffled, point);
    return strongRays({ ...rays, delaysNs: rays.delaysNs.map((ns) => Number(ns.toFixed(decimals))) });
  });
}

describe('rays', () => {
  it.each([6, 2])('with delays to %i decimals show their errors, what they lack and what they invent', (decimals) => {
    const { paths, tracedPaths } = separate(SWEEPS, PLANE, { rays: traced(PLANE, decimals) });
    expect(tracedPaths).toMatchObject({ anchor: 'direct', matched: 9, lacking: 1 });
    expect(tracedPaths.delayOffsetNs).toBeCloseTo(2, 1);
    expect(tracedPaths.levelOffsetDb).toBeCloseTo(5, 0);
    ERRORS_MM.forEach((mm, i) => expect(Math.abs(nearest(paths, ROOM[i]).traced.lengthErrorMm - mm)).toBeLessThan(12));
    expect(nearest(paths, ROOM[2]).traced.levelErrorDb).toBeCloseTo(3, 0);
    expect(nearest(paths, ROOM[7]).traced).toBeNull();
    for (const twin of TWINS) expect(degreesBetween(nearest(paths, twin).traced.toward, twin.toward)).toBeLessThan(2);
    expect(tracedPaths.invented).toHaveLength(1);
    expect(degreesBetween(tracedPaths.invented[0].toward, GHOST.toward)).toBeLessThan(2);
  });

  it('keep to a cable that the user gives', () => {
    const { tracedPaths, paths } = separate(SWEEPS, PLANE, { rays: traced(), cable: 2.1 * (256 / 255) });
    expect(tracedPaths.anchor).toBe('given');
    expect(paths[0].traced.lengthErrorMm).toBeCloseTo(30, -1);
  });

  it.each([
    ['in another order than the sweeps', PLANE.map((_, i) => PLANE[(i * 19) % 49]), 'rays-off-grid'],
    ['on a mirrored grid', PLANE.map(([x, y, z]) => [x, -y, z]), 'rays-unmatched'],
  ])('traced %s are found out', (_, points, code) => {
    const found = separate(SWEEPS, PLANE, { rays: traced(points) });
    expect(checkPaths(found.request, found).map((finding) => finding.code)).toContain(code);
  });

  it('are cut to the 256 strongest, in order of delay', () => {
    const re = Float64Array.from({ length: 3000 }, (_, i) => (i * 1237) % 3000);
    const { powers, delaysNs, floor } = strongRays({
      delaysNs: re.map((_, i) => 3000 - i),
      re,
      im: new Float64Array(3000),
    });
    expect([powers.length, Math.min(...powers), floor]).toEqual([256, 2744 ** 2, 2743 ** 2]);
    expect(delaysNs).toEqual(delaysNs.toSorted());
  });
});
