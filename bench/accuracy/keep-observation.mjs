import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { serialize } from 'node:v8';

export default {
  name: 'keep-observation',
  summary: 'Stores what a tail was fitted to, so that it can be fitted again without reading a sweep.',
  inputs: { tail: { type: 'tail' } },
  output: 'tail',
  options: { folder: { type: 'text', summary: 'Where.' } },
  map({ tail }, { folder }) {
    writeFileSync(join(folder, `${tail.profiles.name}.bin`), serialize(tail.pooling.summary.observation));
    return tail;
  },
};
