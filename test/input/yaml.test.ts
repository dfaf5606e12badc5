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
