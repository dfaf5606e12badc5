import { expect, test } from 'vitest';
import { readRayFile } from '../../../src/data/rays/read.js';
import { textFile } from '../../support/text-file.js';

const degreesIn = async (name, text, keys = {}) => {
  const { links } = await readRayFile(textFile(name, text), { carrier: 3.5e9, needsAngles: true, ...keys });
  return links[0].angles?.map((values) => Math.round((values[0] * 180) / Math.PI));
};
const RADIANS = [80, 30, 100, 210].map((degrees) => (degrees * Math.PI) / 180);

test.each([
  ['departure_azimuth_deg,departure_elevation_deg,arrival_azimuth_deg,arrival_elevation_deg', '30,10,210,-10'],
  ['AngleOfDeparture_1,AngleOfDeparture_2,AngleOfArrival_1,AngleOfArrival_2', '30,10,210,-10'],
  ['ZoD (deg),AoD (deg),ZoA (deg),AoA (deg)', '80,30,100,210'],
  ['aoa_az,aoa_el,aod_az,aod_el', '210,100,30,80'],
  ['theta_t,phi_t,theta_r,phi_r', RADIANS.join()],
])('a table headed %s has the directions of its rays', async (names, cells) => {
  expect(await degreesIn('rays.csv', `delay_ns,re,im,${names}\n20,1e-3,0,${cells}\n`)).toEqual([80, 30, 100, 210]);
});

test('angles are read only if a pattern needs them, and only if all four are there', async () => {
  const text = 'delay_ns,re,im,theta_t,phi_t,theta_r,phi_r\n20,1e-3,0,1,1,1,unknown\n';
  expect(await degreesIn('rays.csv', text, { needsAngles: false })).toBeUndefined();
  expect(await degreesIn('rays.csv', text.replace('phi_r', 'note'))).toBeUndefined();
  await expect(degreesIn('rays.csv', text)).rejects.toThrow(/unknown/);
});

test('columns of the band that are not as they were written are refused', async () => {
  const header =
    'delay_ns,re,im,at_3000000000_db,at_3000000000_deg,at_3100000000_db,at_3100000000_deg,at_4000000000_db,at_4000000000_deg';
  await expect(degreesIn('rays.csv', `${header}\n20,1e-3,0,1,0,0,0,-1,0\n`)).rejects.toThrow(/Restore them/);
});
