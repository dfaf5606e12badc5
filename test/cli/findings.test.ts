import { expect, test } from 'vitest';
import { findingLines } from '../../src/cli/findings.js';
import { textTable } from '../../src/present/text-table.js';
import { drawTables } from '../../src/present/display/draw-tables.js';
import { doubtsOn } from '../../src/results/findings.js';

const finding = (code, severity, more = {}) => ({
  code,
  severity,
  transmitters: [],
  message: 'Seen.',
  cure: 'Mend it.',
  doubts: [],
  ...more,
});
const resultsWith = (...findings) => ({ findings, transmitters: [...'abc'].map((name) => ({ name })) });

test('the terminal gives the cause and its cure, and only names its consequences', () => {
  const cause = finding('cut', 'warning', { transmitters: [...'abcdef'], consequences: [finding('bent', 'note')] });
  expect(findingLines([cause])).toEqual([
    'warning: a, b, c, d and 2 more: Seen. [cut]',
    '  Mend it.',
    '  It also explains: bent.',
  ]);
});

test('a long list is cut after five, but never within the errors', () => {
  const many = (severity) => [...'abcdefg'].map((code) => finding(code, severity));
  expect(findingLines(many('warning')).slice(10)).toEqual(['And 2 more, in the report and results.json: f, g.']);
  expect(findingLines(many('error')).filter((line) => line.startsWith('error: '))).toHaveLength(7);
});

test('a mean is in doubt with the model, or with half of the transmitters', () => {
  const onMean = (transmitters, doubts) =>
    doubtsOn(resultsWith(finding('cut', 'note', { transmitters, doubts })), 'decay');
  expect(onMean(['a'], ['decay'])).toEqual([]);
  expect(onMean(['a', 'b'], ['decay'])).toEqual(['cut']);
  expect(onMean([], ['decay'])).toEqual(['cut']);
  expect(onMean(['a'], ['model'])).toEqual(['cut']);
  expect(onMean(['a'], ['model', 'decay'])).toEqual(['cut']);
  expect(onMean(['a'], ['model', 'level'])).toEqual([]);
  expect(onMean([], ['level'])).toEqual([]);
});

test('a number in doubt is marked with its digits in line, also in a table that is split', () => {
  const columns = {
    transmitter: { label: 'tx', value: '0' },
    loss: { value: '1' },
    decay: { value: '2', doubt: 'decay' },
  };
  const rows = [
    ['a', 60, 51],
    ['b', 61, 52],
  ];
  const results = resultsWith(finding('cut', 'note', { transmitters: ['b'], doubts: ['decay'] }));
  const [table] = drawTables({ tables: [{ id: 't', title: 'T', columns, rows }] }, { results }, 'terminal');
  expect(textTable(table, Infinity)).toBe(
    'T\n  tx  loss  decay\n  a     60     51\n  b     61     52?\n  ? In doubt: cut.',
  );
  expect(textTable(table, 14)).toContain('  tx  decay\n  a      51\n  b      52?\n');
});
