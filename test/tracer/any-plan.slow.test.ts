import fc from 'fast-check';
import { expect, test } from 'vitest';
import { facetAround } from '../../src/tracer/placement.js';
import { buildScene } from '../../src/tracer/scene.js';
import * as plans from './plans.js';

const { BOARD, box, CONCRETE, differenceOf, drawnAs, GLASS, level, METAL, moved, pathsOf, sizeOf, totalOf, wall } =
  plans;

// On a coarse lattice, walls meet, overlap and line up with the antennas.
const spot = fc.noBias(fc.tuple(fc.integer({ min: 0, max: 8 }), fc.integer({ min: 0, max: 8 })));
const thing = fc
  .record({
    from: spot,
    to: spot,
    shape: fc.constantFrom('slanted', 'straight', 'straight', 'box'),
    top: fc.constantFrom(1, 1.5, 3),
    material: fc.constantFrom(CONCRETE, { ...BOARD, thicknessM: 0.1 }, METAL, GLASS),
    drawn: fc.constantFrom('sheet', 'middle', 'faces', undefined),
  })
  .map(({ from, to, shape, top, material, drawn }) => {
    const block = moved(box([0.3, 1, top], Array(6).fill(material)), ([x, y, z]) => [x + from[0], y + from[1], z]);
    return drawnAs(
      drawn,
      shape === 'box' ? block : [wall(from, [shape === 'straight' ? from[0] : to[0], to[1]], [0, top], material)],
    );
  });
const antenna = spot.map(([x, y]) => [x + 0.5, y + 0.5, 1.5]);

test('in any jumble of walls and boxes, swapping the antennas changes nothing, and no path beats free space', () => {
  fc.assert(
    fc.property(fc.array(thing, { minLength: 3, maxLength: 6 }), antenna, antenna, (things, a, b) => {
      const facets = [level(0, [-1, -1], [10, 10], CONCRETE), ...things.flat()];
      const [scene, directM] = [buildScene(facets), Math.hypot(a[0] - b[0], a[1] - b[1])];
      fc.pre(directM > 0 && !facetAround(scene, a) && !facetAround(scene, b));
      const settings = { reflections: 2, dynamicRangeDb: 60 };
      const [there, back] = [pathsOf(facets, a, b, settings), pathsOf(facets, b, a, settings)];
      // A weak path at the very limit of an order or of the range may be kept one way only: 0.03 dB.
      expect(differenceOf(totalOf(there), totalOf(back))).toBeLessThanOrEqual(0.003 * Math.hypot(...there.map(sizeOf)));
      expect(Math.max(...there.map(sizeOf))).toBeLessThan((1.3 * plans.WAVELENGTH) / (4 * Math.PI * directM));
    }),
    { numRuns: 25, endOnFailure: true },
  );
});
