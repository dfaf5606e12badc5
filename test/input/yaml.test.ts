import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseYaml } from '../../src/input/yaml.js';

test('a bare - between brackets is text, wherever it stands', () => {
  const item = fc.constantFrom(['-', '-'], ["'-'", '-'], ['-3 dB', '-3 dB'], ['a -', 'a -'], ['"a, -, b"', 'a, -, b']);
  fc.assert(
    fc.property(fc.array(item), fc.constantFrom(',', ', ', ' , ', ',\n  '), (items, comma) => {
      const text = `columns: [${items.map(([typed]) => typed).join(comma)}] # [a, -]\nfiles: a,-,b`;
      expect(parseYaml(text, 'c.yaml').value).toEqual({ columns: items.map(([, read]) => read), files: 'a,-,b' });
    }),
  );
});

test.each(['columns: [delay, - power]', 'columns: [\n  - delay,\n  - power]'])(
  'a - before an item between brackets is refused with the cure: %j',
  (text) => expect(() => parseYaml(text, 'c.yaml')).toThrow(/^c.yaml:\d:\d+: .*put no - before them.*'-'/),
);

test.each([
  [String.raw`a: "the 19\" rack"`, { a: 'the 19" rack' }],
  [String.raw`a: "say \"yes\", then go" # note`, { a: 'say "yes", then go' }],
  [String.raw`{ a: "19\"", b: "C:\new\", c: "x" }`, { a: '19"', b: 'C:\\new\\', c: 'x' }],
  [String.raw`a: "C:\O'Neill\table.csv"`, { a: "C:\\O'Neill\\table.csv" }],
  [String.raw`a: ["raw\tx1", "raw\n2"]`, { a: ['raw\\tx1', 'raw\\n2'] }],
  [String.raw`a: 'b: "c\d"'`, { a: 'b: "c\\d"' }],
])('in %s a backslash escapes a quote, and is otherwise that of a path', (text, value) => {
  expect(parseYaml(text, 'c.yaml').value).toEqual(value);
});

test('text with an escaped quote and a path is refused with the cure', () => {
  expect(() => parseYaml(String.raw`a: "C:\data\19\" rack"`, 'c.yaml')).toThrow(/c.yaml:1:.*between single quotes/);
});

test('any text without a backslash reads back as JSON quotes it', () => {
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom(...`ab "',:#[]{}-`) }), (text) => {
      expect(parseYaml(`a: ${JSON.stringify(text)}`, 'c.yaml').value).toEqual({ a: text });
    }),
    { seed: 1, numRuns: 500 },
  );
});
