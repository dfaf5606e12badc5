// A mock analyser and a mock scanner in one room, whose sweeps tell where they were taken.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { readSweeps } from '../../../src/data/campaign/read-file.js';
import { seededRandom } from '../../../src/dsp/random.js';
import { mockAnalyser } from '../../support/mock-analyser.js';
import { mockGrbl } from '../../support/mock-grbl.js';
import { scratch } from '../../support/scratch.js';

/** The machine coordinates of a snake of 3 x 2 about (100, 50). */
export const PLACES = [
  [80, 40],
  [100, 40],
  [120, 40],
  [120, 60],
  [100, 60],
  [80, 60],
];

/** Three waves, of which two come from the side. */
export function channelAt([x, y], hz, degrees = 0) {
  const waves = [
    [1e-3, 12],
    [8e-4, 20 + x / 300],
    [7e-4, 31 - y / 300],
  ];
  const phaseOf = (ns) => (-2 * Math.PI * hz * ns) / 1e9 + (degrees * Math.PI) / 180;
  return [Math.cos, Math.sin].map((part) => waves.reduce((sum, [size, ns]) => sum + size * part(phaseOf(ns)), 0));
}

export function campaignYaml(vna, grbl?) {
  const scanner = `  scanner: { address: "${grbl?.server.address}", centre: [100 mm, 50 mm], travel: [200 mm, 100 mm], speed: 1 m/s, settle: 0 s }\n`;
  return `sweeps:
  files: measured/{transmitter}/{position}.s2p
positions:
  grid: { columns: 3, rows: 2, step: 20 mm, plane: yz, order: snake }
instruments:
  analyser: { address: "${vna.server.address}", start: 3 GHz, stop: 4 GHz, points: 101, bandwidth: 1 kHz, power: -3 dBm, timeout: 2 s }
${grbl ? scanner : ''}`;
}

/** `spoil` is given each sweep's number and place, and may return what is wrong with it. */
export async function bench({ spoil = () => undefined } = {}) {
  const grbl = await mockGrbl();
  const room = { zeroMm: [0, 0] };
  const random = seededRandom('bench');
  const vna = await mockAnalyser('PNA', { sweptWhile: [] });
  vna.channel = () => {
    const place = grbl.place.map((mm, axis) => mm + room.zeroMm[axis]);
    const fault = spoil(vna.sweptWhile.push(grbl.state), place) || {};
    const { gainDb = 0, degrees = 0, noise = 1e-6, unmeasuredAbove = Infinity, spikeAt, isStale } = fault;
    return (hz, k) => {
      if (isStale) return vna.trace[k];
      if (hz > unmeasuredAbove) return [9.91e37, 9.91e37];
      if (hz === spikeAt) return [0.011, 0];
      return channelAt(place, hz, degrees).map((part) => part * 10 ** (gainDb / 20) + noise * random.normal());
    };
  };
  return { grbl, vna, room, folder: scratch({ 'campaign.yaml': campaignYaml(vna, grbl) }) };
}

/** Each position has one file, with the sweep of its own place, but for a phase. */
export async function expectOwnPlaces(folder) {
  const names = PLACES.map((_, n) => `p0${n + 1}.s2p`);
  expect(readdirSync(join(folder, 'measured/tx1')).sort()).toEqual(names);
  for (const [n, name] of names.entries()) {
    const { re, im } = (await readSweeps(join(folder, 'measured/tx1', name))).sweeps[0];
    const errors = [...re].map((_, k) =>
      Math.abs(Math.hypot(re[k], im[k]) - Math.hypot(...channelAt(PLACES[n], 3e9 + k * 1e7))),
    );
    expect(Math.max(...errors), name).toBeLessThan(1e-5);
  }
}
