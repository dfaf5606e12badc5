import fc from 'fast-check';
import { expect, test } from 'vitest';
import { defineFinding } from '../../src/results/define-finding.js';
import { mergeFindings, sentencesOf } from '../../src/results/merge-findings.js';
import { findingOf } from '../../src/stages/findings.js';

const declared = (code, severity, more = {}) =>
  defineFinding({ code, severity, when: '', message: (ns) => `${code} at ${ns} ns.`, cure: 'Mend it.', ...more });
const cut = declared('cut', 'note', { explains: ['bent'], doubts: ['decay'] });
const bent = declared('bent', 'warning', { explains: ['wide'] });
const wide = declared('wide', 'note');
const wrong = declared('wrong', 'error');
const outline = (findings) =>
  findings.map(({ code, transmitters, consequences = [] }) => [code, transmitters.join(), ...outline(consequences)]);

test('a cause is shown once over its transmitters, and keeps the numbers of each', () => {
  expect(mergeFindings([cut(80, ['a']), cut(90, ['b']), cut(80, ['c'])])).toEqual([
    {
      code: 'cut',
      severity: 'note',
      transmitters: ['a', 'b', 'c'],
      message: 'at a, for example, cut at 80 ns.',
      cure: 'Mend it.',
      doubts: ['decay'],
      cases: [
        { transmitters: ['a', 'c'], message: 'cut at 80 ns.', cure: 'Mend it.' },
        { transmitters: ['b'], message: 'cut at 90 ns.', cure: 'Mend it.' },
      ],
    },
  ]);
});

test('the worst comes first', () => {
  const merged = mergeFindings([wide(1, ['a']), bent(1, ['b']), wrong(1)]);
  expect(merged.map(({ code }) => code)).toEqual(['wrong', 'bent', 'wide']);
});

test('consequences fold under the first cause, at its transmitter only, and it takes on their severity', () => {
  const merged = mergeFindings([wide(1, ['a']), bent(1, ['a', 'b']), cut(1, ['a'])]);
  expect(outline(merged)).toEqual([
    ['cut', 'a', ['bent', 'a'], ['wide', 'a']],
    ['bent', 'b'],
  ]);
  expect(merged[0].severity).toBe('warning');
});

test('a cause in the whole campaign explains each transmitter, and a cause at one explains the campaign', () => {
  expect(outline(mergeFindings([bent(1, ['a']), cut(1)]))).toEqual([['cut', '', ['bent', 'a']]]);
  expect(outline(mergeFindings([bent(1), cut(1, ['a'])]))).toEqual([['cut', 'a', ['bent', '']]]);
});

test("a stage's sentences stay as they are, and each is a cause of its own", () => {
  const raised = ['Too hot.', 'Too cold.'].map(findingOf);
  expect(raised.flatMap(sentencesOf)).toEqual(['Too hot.', 'Too cold.']);
  expect(mergeFindings(raised).map(({ message }) => message)).toEqual(['Too hot.', 'Too cold.']);
  expect(sentencesOf(cut(5, ['a', 'b']))).toEqual(['a: cut at 5 ns. Mend it.', 'b: cut at 5 ns. Mend it.']);
});

test('nothing is lost or said twice, whatever explains what', () => {
  const code = fc.constantFrom('p', 'q', 'r', 's');
  const finding = fc.record({
    code,
    severity: fc.constantFrom('error', 'warning', 'note'),
    transmitters: fc.subarray(['a', 'b', 'c']),
    explains: fc.array(code, { maxLength: 2 }),
  });
  const said = (each) => [...(each.cases ?? [each]).flatMap(sentencesOf), ...(each.consequences ?? []).flatMap(said)];
  fc.assert(
    fc.property(fc.array(finding), (all) => {
      const raised = all.map((each, n) => ({ ...each, message: `m${n}.`, cure: 'c.' }));
      expect(mergeFindings(raised).flatMap(said).sort()).toEqual(raised.flatMap(sentencesOf).sort());
    }),
  );
});
