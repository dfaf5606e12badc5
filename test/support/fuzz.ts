import { expect } from 'vitest';
import { seededRandom } from '../../src/dsp/random.js';
import { UserError } from '../../src/input/errors.js';

const TOKENS = [
  'NaN',
  '-Inf',
  '1e999',
  '-1',
  '0',
  '4294967295',
  '999999999999',
  '"',
  ',',
  ';',
  '\t',
  '\n',
  '\r',
  '[',
  '!',
];
const WORDS = [0, 1, 0x7f, 0xff, 0xffff, 0x7fffffff, 0x80000000, 0xffffffff];

function splice(bytes, at, removed, inserted) {
  return Buffer.concat([bytes.subarray(0, at), Buffer.from(inserted), bytes.subarray(at + removed)]);
}

const MUTATIONS = [
  (bytes, at) => bytes.subarray(0, at),
  (bytes, at, below) => splice(bytes, at, 1, [below(256)]),
  (bytes, at, below) => splice(bytes, at, 1, [bytes[at] ^ (1 << below(8))]),
  (bytes, at, below) => splice(bytes, at, 1 + below(40), []),
  (bytes, at, below) => splice(bytes, below(bytes.length), 0, bytes.subarray(at, at + 1 + below(80))),
  (bytes, at, below) => splice(bytes, at, below(4), TOKENS[below(TOKENS.length)]),
  (bytes, at, below) => splice(bytes, at & ~3, 4, new Uint8Array(Uint32Array.of(WORDS[below(WORDS.length)]).buffer)),
];

/**
 * Gives `read` seeded mutations of a valid file. It may return, or throw a UserError; anything else fails the test.
 * FUZZ_SEED and FUZZ_RUNS search further.
 */
export async function fuzz(valid, read, runs = 500) {
  const original = Buffer.from(valid);
  await read(original);
  let refused = 0;
  for (let run = 0; run < Number(process.env.FUZZ_RUNS ?? runs); run++) {
    const { uniform } = seededRandom('fuzz', process.env.FUZZ_SEED ?? '1', run);
    const below = (limit) => Math.floor(uniform() * limit);
    let bytes = original;
    for (let left = 1 + below(3); left > 0; left--) {
      // Headers steer a parser, so half of the changes go near the start.
      const at = below(below(2) ? bytes.length : Math.min(bytes.length, 256));
      bytes = MUTATIONS[below(MUTATIONS.length)](bytes, at, below);
    }
    try {
      await read(bytes);
    } catch (error) {
      if (!(error instanceof UserError)) {
        throw new Error(`Run ${run} crashed on ${JSON.stringify(bytes.toString('latin1', 0, 2000))}`, { cause: error });
      }
      refused++;
    }
  }
  expect(refused, 'mutations that were refused').toBeGreaterThan(0);
}
