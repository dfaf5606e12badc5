// macOS writes an accent as a character of its own after its letter. Most other systems write the two as one.
import { describe, expect, test } from 'vitest';
import { loadCoordinates } from '../../src/data/campaign/coordinates.js';
import { Files } from '../../src/data/campaign/files.js';
import { scratch } from '../support/scratch.js';
import { namesOf, read } from './rays/scene.js';
import { readPlan } from './rooms/read-plan.js';

const [COMPOSED, DECOMPOSED] = ['NFC', 'NFD'].map((form) => 'salón'.normalize(form));

describe.each([
  ['decomposed', DECOMPOSED, COMPOSED],
  ['composed', COMPOSED, DECOMPOSED],
])('a %s name finds its other spelling', (_, one, other) => {
  test('in a table of positions, whose rows may differ among themselves', async () => {
    const table = `transmitter,position,x\n${one},${one},1\n${other},p2,2\n`;
    const coordinates = await loadCoordinates(new Files(scratch({ 'p.csv': table })), { file: 'p.csv' });
    expect(coordinates.locate(other, [other, 'p2']).map(([x]) => x)).toEqual([1, 2]);
  });

  test('among the links and the columns of a ray table', async () => {
    const table = `${one},delay (ns),re,im\n${one},10,1e-3,0\nhall,20,1e-3,0\n${other},30,1e-3,0\n`;
    const rays = await read('a.csv', table, { splitBy: other, links: other });
    expect([namesOf(rays), [...rays.links[0].delaysNs]]).toEqual([[COMPOSED], [10, 30]]);
  });

  test("among a room's materials", async () => {
    const materials = `materials:\n  ${one}: { itu: brick, thickness: 0.2 }\n`;
    const { facets } = await readPlan(
      `${materials}walls:\n  - { from: [0, 0], to: [4, 0], z: [0, 3], material: ${other} }\n`,
    );
    expect(facets[0].material.thicknessM).toBe(0.2);
  });

  test('on the disk', async () => {
    expect(String(await new Files(scratch({ [`${one}.dxf`]: 'plan' })).read(`${other}.dxf`))).toBe('plan');
  });
});
