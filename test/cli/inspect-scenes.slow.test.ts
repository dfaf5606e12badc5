import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scatterflow } from '../support/cli.js';
import { scratch } from '../support/scratch.js';

/** A beam along z. With exp(+j omega t), x - j y turns to the right. */
const rows = [0, 90, 180, 270, 45, 135, 225, 315].flatMap((phi) =>
  [0, 30, 60, 90, 120, 150, 180].map((theta) => {
    const [cos, sin] = [Math.cos, Math.sin].map((of) => of((phi * Math.PI) / 180) * (1 - theta / 180) ** 3);
    return [theta, phi, cos, -sin, -sin, -cos].join();
  }),
);
const folder = scratch({
  'helix.csv': ['theta,phi,Re(Etheta),Im(Etheta),Re(Ephi),Im(Ephi)', ...rows].join('\n'),
  'room.yaml':
    'materials: { a: { itu: wood, thickness: 2 cm } }\nwalls: [{ from: [0, 0], to: [4, 1], z: [0, 3], material: a }]',
  'places.csv': 'Survey of the lab\nName,x,y,Height\np1,4,3,1.6\np2,5,3,1.6',
});

test.each([
  [
    join(folder, 'helix.csv'),
    /peak +theta 0°.*"elevation: -90 deg".*\nfield there +right-hand circular\nassumed +It states no gain/,
  ],
  [join(folder, 'room.yaml'), /size +4 x 1 x 3 m.*\nmaterials +a \(20 mm thick, permittivity 1.99\): 1 facet/],
  [join(folder, 'places.csv'), /positions +2: p1, p2\nx +4 m to 5 m\ny +3 m\nz +1.6 m/],
  ['test/data/fixtures/rooms/booth.gltf', /up +y\nsize +4 x 2.5 x 3 m.*\nlayers +plaster: 2 faces\n +tile: 2 faces/],
])('inspect says what a pattern, a plan, a table of places or a model holds (%#)', async (file, printed) => {
  expect((await scatterflow(['inspect', file])).stdout).toMatch(printed);
});
