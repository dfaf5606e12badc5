import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { toDot, toMermaid } from '../../src/graph/diagram.js';
import { SetupError } from '../../src/input/errors.js';
import { loadPipeline, RATE_NAMES } from '../../src/run/pipeline.js';
import { scratch, writeFiles } from '../support/scratch.js';

const START =
  'stages:\n  sweeps: { use: read-sweep }\n  impulse: { use: ifft, from: sweeps }\n  profiles: { use: average, from: impulse }\n';
const JOINER = `export default { name: 'joiner', summary: 'x', inputs: { a: { type: 'impulse' }, b: { type: 'profiles' } }, map() {} };`;

function load(text, set = [], files = {}) {
  return loadPipeline(join(scratch({ 'p.yaml': text, ...files }), 'p.yaml'), set);
}

test.each([
  ['x: { use: iftt, from: sweeps }', /p.yaml:5:13: x: there is no stage "iftt". Did you mean "ifft"\?/],
  ['x: { use: ifft, from: sweeps, tapper: hann }', /p.yaml:5:33: x.tapper is not a known key. Did you mean "taper"\?/],
  [
    'x: { use: ifft, from: sweeps, taper: han }',
    /p.yaml:5:40: x.taper: "han" is not a choice here. Did you mean "hann"\?/,
  ],
  ['x: { use: window, from: profiles, ranges: [[30 ns, 4 GHz]] }', /p.yaml:5:54: x.ranges: "4 GHz" has the wrong unit/],
  ['x: { use: window, from: profiles, ranges: [[30 ns]] }', /p.yaml:5:46: x.ranges must list 2 values/],
  ['x: { use: window, from: profiles, floor: -60 }', /p.yaml:5:44: x.floor: "-60" needs a unit, such as "-60 dB"/],
  ['x: { use: window, from: profiles, floor: 60 dB }', /x.floor must be at most 0 dB/],
  ['x: { use: ifft, from: sweps }', /p.yaml:5:25: x: there is no stage "sweps" to read from. Did you mean "sweeps"\?/],
  [
    'x: { use: ifft, from: impulse }',
    /p.yaml:5:25: x: its input "sweep" takes sweep, but impulse puts out impulse. These would fit: sweeps/,
  ],
  ['x: { use: subtract, from: { measured: impulse } }', /p.yaml:5:3: x: nothing feeds traced/],
  ['x: { use: subtract, from: { measured: impulse, trace: impulse } }', /p.yaml:5:50: .* Did you mean "traced"\?/],
  ['x: { use: read-rays, from: sweeps }', /takes no input/],
  [
    'x: { use: de-embed, from: y }\n  y: { use: de-embed, from: x }',
    /p.yaml:6:29: y: the stages form a cycle \(x -> y -> x\)/,
  ],
  [
    'x: { use: joiner, from: { a: impulse, b: profiles } }\nmodules: [joiner.mjs]',
    /p.yaml:5:44: x would deadlock: impulse puts out one record per position/,
  ],
  [
    'x: { use: ifft, from: sweeps }\nmodules: [nowhere.mjs]',
    /p.yaml:6:11: cannot load .*nowhere.mjs: there is no such file/,
  ],
  ['x: { use: de-embed, after: sweps }', /p.yaml:5:30: x: there is no stage "sweps"/],
  ['x: { use: de-embed, after: sweeps, from: sweeps }', /in place of "from"/],
  ['x: ifft', /p.yaml:5:3: x must say which stage it uses/],
  ['sweeps: { use: read-rays }', /p.yaml:5:3: Map keys must be unique/],
  ['Sweeps: { use: read-rays }', /p.yaml:5:3: .*is given twice/],
  [
    'x: { use: ifft, from: sweeps }\nmodule: [a.mjs]',
    /p.yaml:6:1: module is not a known key. Did you mean "modules"\?/,
  ],
])('check finds the mistake in %s', async (line, message) => {
  await expect(load(`${START}  ${line}\n`, [], { 'joiner.mjs': JOINER })).rejects.toThrow(message);
});

test('check reports every mistake at once, in the order of the file', async () => {
  const error = await load(
    `${START}  a: { use: nope }\n  b: { use: window, from: profiles, flor: 1, floor: 2 }\n`,
  ).catch((e) => e);
  expect(error.message.match(/p.yaml:\d+/g)).toEqual(['p.yaml:5', 'p.yaml:6', 'p.yaml:6']);
});

test('a formula is checked with the pipeline', async () => {
  const text = 'extends: classic\nstages:\n  f: { use: formula, from: analysis, columns: { a: "lg10(alpha)" } }';
  await expect(load(text)).rejects.toThrow(/p.yaml:3:52: .*Did you mean "log10"/);
});

test.each([
  ['export default {}', /name and a summary/],
  [`export default { name: 'a', summary: 'b' }`, /exactly one of the functions/],
  [`export default { name: 'a', summary: 'b', map() {} }`, /must declare inputs/],
  [`export default { name: 'a', summary: 'b', produce() {}, options: { x: 3 } }`, /option x needs a type/],
  ['export default {', /Unexpected end|invalid JS syntax/],
])('the module "%s" is refused with its fault', async (code, message) => {
  await expect(load(`${START}modules: [m.mjs]`, [], { 'm.mjs': code })).rejects.toThrow(message);
});

test('--set overrides an option, by step or by stage, with units', async () => {
  const { plan } = await loadPipeline('classic', [
    'windows.ranges=[[0.02 us, 300 ns]]',
    'ifft.taper=Hann',
    'fits.extent=0,3 us',
  ]);
  const options = Object.fromEntries(plan.steps.map((step) => [step.id, step.options]));
  expect(options).toMatchObject({
    windows: { ranges: [[20, 300]], floor: -60 },
    impulse: { taper: 'hann' },
    'traced-impulse': { taper: 'hann' },
    fits: { extent: 300 },
  });
  await expect(loadPipeline('classic', ['windws.floor=1 dB'])).rejects.toThrow(
    /^--set windws.floor=1 dB: .*Did you mean "windows"/,
  );
  await expect(loadPipeline('classic', ['windows.floor=1 ns'])).rejects.toThrow(
    /^--set windows.floor=1 ns: .*wrong unit/,
  );
});

test('a pipeline that extends another changes only what it names', async () => {
  const { plan } = await load('extends: classic\nstages:\n  windows: { floor: -50 dB }\n');
  const windows = plan.steps.find(({ id }) => id === 'windows');
  expect(windows).toMatchObject({ use: 'window', from: { profiles: 'profiles' }, options: { floor: -50 } });
  expect(windows.options.ranges).toHaveLength(6);
  await expect(load('extends: p.yaml')).rejects.toThrow(/extends itself/);
});

test('a damaged pipeline is either valid or refused with a message, never a crash', async () => {
  const text = readFileSync('pipelines/classic.yaml', 'utf8');
  const folder = scratch();
  const edit = fc.tuple(
    fc.nat(text.length),
    fc.nat(30),
    fc.constantFrom('', ' ', '\n', ':', '{', ']', ',', '*a', '&a ', '"', '~', '- ', '[]'),
  );
  await fc.assert(
    fc.asyncProperty(fc.array(edit, { minLength: 1, maxLength: 3 }), async (edits) => {
      const damaged = edits.reduce(
        (sofar, [at, cut, added]) => sofar.slice(0, at) + added + sofar.slice(at + cut),
        text,
      );
      writeFiles(folder, { 'p.yaml': damaged });
      const outcome = await loadPipeline(join(folder, 'p.yaml')).catch((error) => error);
      if (outcome instanceof Error) expect(outcome).toBeInstanceOf(SetupError);
      else expect(outcome.plan.steps.length).toBeGreaterThan(0);
    }),
    { numRuns: 300 },
  );
});

test('a diagram has every stage and wire', async () => {
  const { steps } = (await load(START)).plan;
  expect(toMermaid(steps, RATE_NAMES)).toMatch(
    /s1\["impulse<br>ifft"\][^]*per transmitter[^]*s0 --> s1\n {2}s1 --> s2$/,
  );
  expect(toDot(steps, RATE_NAMES)).toMatch(/"sweeps" -> "impulse";\n {2}"impulse" -> "profiles";\n}$/);
});
