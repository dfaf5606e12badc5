import { expect, test } from 'vitest';
import { runCampaign } from '../../support/cli.js';
import { scratch } from '../../support/scratch.js';

const rows = (position, size) =>
  Array.from(
    { length: 64 },
    (_, k) => `${3e9 + 5e6 * k},${size * Math.cos(k)},${-size * Math.sin(k)},${position}\n`,
  ).join('');

test('a run takes every position of a table', async () => {
  const folder = scratch({ 'room.csv': `frequency_hz,re,im,position\n${rows(1, 1e-3)}${rows(2, 2e-3)}` });
  const [{ positions, pathLossDb }] = (await runCampaign(folder)).results.transmitters;
  expect([positions, pathLossDb]).toEqual([2, expect.closeTo(-10 * Math.log10(2.5e-6), 3)]);
});
