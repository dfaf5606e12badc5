import { expect, test } from 'vitest';
import { scatterflow } from '../support/cli.js';

test('the bundle finds and loads the HDF5 library, which is outside it', async () => {
  const { stdout } = await scatterflow(['inspect', 'test/data/fixtures/arrays/h5py-v73.mat']);
  expect(stdout).toMatch(/format +MAT 7\.3/);
});
