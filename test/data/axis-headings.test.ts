import { expect, test } from 'vitest';
import { readCoordinateTable } from '../../src/data/coordinate-table.js';
import { checkSite } from '../../src/data/rooms/findings.js';
import { textFile } from '../support/text-file.js';

const read = (text) => readCoordinateTable(textFile('positions.csv', text), 'position')[0];

test.each([
  'Name,x,y,Height\np1,4,3,1.5',
  'Name,x,y,h\np1,4,3,1.5',
  'id;X [m];Y [m];Höhe [cm]\np1;4;3;150',
  'position,Antenna height above floor (mm),x_m,y_m\np1,1500,4,3',
  'position,x,y,RxHeight_m\np1,4,3,1.5',
  'position,x,y,height in cm\n,m,m,\np1,4,3,150',
  'position,Easting,Northing,Altitude\np1,4,3,1.5',
  'position,x_coord,y_coord,z_coord\np1,4,3,1.5',
  'position,Location X,Location Y,Location Z\np1,4,3,1.5',
  'position,xpos,ypos,zpos\np1,4,3,1.5',
  'position,x,y,Elevation (m)\np1,4,3,1.5',
  'position,x,y,z,height\np1,4,3,1.5,9',
  'Height,2\nposition,x,y,z\np1,4,3,1.5',
])('the axes of %j are found', (text) => {
  expect(read(text)).toEqual({ name: 'p1', at: [4, 3, 1.5], line: expect.any(Number) });
});

test.each(['position,x,y,elevation (deg)\np1,4,3,10', 'position,x,y,note\np1,4,3,near the door'])(
  '%j has no height, and leaves no doubt',
  (text) => expect({ ...read(text), orientation: undefined }).toEqual({ name: 'p1', at: [4, 3, 0], line: 2 }),
);

test.each([
  ['position,x,y,korkeus\np1,4,3,1.5', 'z was taken as 0, and the numbers under "korkeus" were not read'],
  ['position,x,height,z\np1,4,1.5,3', 'y was taken as 0, and the numbers under "height" were not read'],
])('%j may hold the axis that it lacks', (text, doubt) =>
  expect(checkSite('a.csv', read(text))).toMatchObject([{ severity: 'warning', message: `a.csv: ${doubt}.` }]),
);

test.each([
  ['position,x,y,elevation\np1,4,3,1.5', /line 1: "elevation" could be a height or an angle/],
  ['position,x (mm),y (mm),Height\np1,4,3,1.5', /z states no unit/],
  ['position,x,y,tx height,rx height\np1,4,3,2,1', /"tx height" and "rx height". Keep one/],
  ['position,lat,lon,z\np1,43.4,-3.8,1.5', /latitude and longitude are not read/],
])('%j is refused', (text, message) => expect(() => read(text)).toThrow(message));
