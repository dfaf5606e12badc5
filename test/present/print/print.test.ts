import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { layOut } from '../../../src/present/layout/lay-out.js';
import { pensFor } from '../../../src/present/layout/pens.js';
import { paperOf, printFigure } from '../../../src/present/print/print.js';
import { Typeface } from '../../../src/present/print/typeface.js';
import { COLOURS, DASHES, SHAPES } from '../../../src/results/figure.js';
import { scratch } from '../../support/scratch.js';
import { requireTool } from '../../support/tools.js';

const typeface = new Typeface(readFileSync('dist/figure-font.ttf', 'base64'));
const ramp = Array.from({ length: 50 }, (_, i) => i);
const line = (name, look = {}) => ({ name, colour: 'blue', x: ramp, y: ramp, ...look });
const figureOf = (series, more = {}) => ({
  ...{ id: 'f', title: 'A figure', x: { label: 'Delay', unit: 'ns' }, y: { label: 'Power', unit: 'dB' } },
  ...{ series, ...more },
});
const flat = (marks) => marks.flatMap((mark) => (mark.kind === 'clip' ? flat(mark.marks) : mark));

function boxOf({ text, at: [x, y], anchor, isUpright }) {
  const length = typeface.widthOf(text);
  const back = { start: 0, middle: 0.5, end: 1 }[anchor] * length;
  return isUpright ? [x - 6.2, y + back - length, x, y + back] : [x - back, y - 6.2, x - back + length, y];
}

test('no two series differ by their colour alone', () => {
  const look = fc.record({
    colour: fc.constantFrom(...COLOURS),
    dash: fc.constantFrom(undefined, ...DASHES),
    shape: fc.constantFrom('line', 'points'),
  });
  fc.assert(
    fc.property(fc.array(look, { maxLength: 8 }), (looks) => {
      const series = looks.map((each, i) => line(`s${i}`, each));
      const pens = pensFor(series, false).map(({ dash, symbol }, i) =>
        [series[i].shape, series[i].shape === 'line' && dash, symbol].join(' '),
      );
      expect(new Set(pens).size).toBe(series.length);
    }),
  );
});

test('the lines of a plan differ by their dashes, and a metre is as long both ways', () => {
  const square = line('walls', { colour: 'ink', x: [0, 3, 3, 0, 0], y: [0, 0, 3, 3, 0] });
  const series = [square, line('path', { colour: 'orange', x: [1, 14], y: [1, 2] })];
  expect(pensFor(series, true).map(({ dash, symbol }) => [dash !== undefined, symbol])).toEqual([
    [false, undefined],
    [true, undefined],
  ]);
  const marks = flat(layOut(figureOf(series, { isToScale: true }), paperOf(88, typeface)).marks);
  const [[left, bottom], , [right, top]] = marks.find(({ lines }) => lines?.[0]?.length === 5).lines[0];
  expect(right - left).toBeCloseTo(bottom - top, 6);
});

test('whatever the data, the names and the width, all text is on the sheet and none lies on other text', () => {
  const name = fc.stringMatching(/^[a-zW ]{0,50}$/);
  const size = fc.constantFrom(0, 1e-9, 1, -70, 3.5e9);
  const values = fc.tuple(
    size,
    size,
    fc.array(fc.constantFrom(NaN, Infinity, 0, 1, 2, 2.5, 40), { minLength: 4, maxLength: 4 }),
  );
  const numbers = values.map(([offset, scale, steps]) => steps.map((step) => offset + scale * step));
  const axis = fc.record({ label: name, isLog: fc.boolean() });
  const series = fc.record({
    name,
    x: numbers,
    y: numbers,
    shape: fc.constantFrom(...SHAPES),
    colour: fc.constant('blue'),
  });
  const names = fc.option(fc.array(name, { minLength: 1, maxLength: 40 }), { nil: undefined });
  fc.assert(
    fc.property(
      fc.array(series, { maxLength: 3 }),
      axis,
      axis,
      names,
      fc.constantFrom(50, 88, 180),
      (all, x, y, names, widthMm) => {
        const labelled = all.map((each) => ({
          ...each,
          labels: ['a', 'bb', 'c'.repeat(40), 'dddd'],
          showsLabels: true,
        }));
        const figure = figureOf(labelled, { x: names ? { label: x.label, names } : x, y });
        const { width, height, marks } = layOut(figure, paperOf(widthMm, typeface));
        expect(JSON.stringify(marks)).not.toContain('null,');
        const boxes = marks.filter(({ kind, text }) => kind === 'text' && text.trim()).map(boxOf);
        expect(
          boxes.filter(([left, top, right, bottom]) => left < 0 || top < 0 || right > width || bottom > height),
        ).toEqual([]);
        const overlap = (a, b) => a !== b && a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3];
        expect(boxes.filter((a) => boxes.some((b) => overlap(a, b)))).toEqual([]);
      },
    ),
    { numRuns: 60 },
  );
});

test('Poppler finds a PDF as wide as asked, with its font embedded, real text of 8 pt, and a heat map upright', (context) => {
  const picture = {
    label: 'Gain',
    unit: 'dB',
    range: [-30, 0],
    x: [0, 49],
    y: [0, 49],
    columns: 1,
    levels: Uint8Array.of(1, 255),
  };
  const figure = figureOf([line('α (Łódź) 東', { x: [0, 1], y: [0, 1] })], { picture });
  const { bytes, lacking } = printFigure(figure, 'pdf', 88, typeface);
  expect(lacking).toEqual(['東']);
  const file = join(scratch({ 'f.pdf': bytes }), 'f.pdf');
  const poppler = (tool, ...args) => execFileSync(requireTool(context, [tool]), args);
  expect(String(poppler('pdfinfo', file))).toMatch(/Page size: +249\.4\d* x/);
  expect(String(poppler('pdffonts', file)).trim().split('\n').slice(2)).toEqual([
    expect.stringMatching(/^Arimo .* yes +\w+ +yes/),
  ]);
  expect(String(poppler('pdftotext', file, '-'))).toMatch(/α \(Łódź\) \?[^]*Delay \(ns\)/);
  const sizes = String(poppler('pdftohtml', '-xml', '-stdout', '-i', '-zoom', '2', file)).matchAll(
    /<fontspec[^>]* size="(\d+)"/g,
  );
  expect([...new Set([...sizes].map(([, size]) => size / 2))]).toEqual([8.5]);
  const greyAt = (y) =>
    poppler('pdftoppm', '-gray', '-r', '72', '-x', '120', '-y', y, '-W', '1', '-H', '1', file).at(-1);
  expect(greyAt('40') - greyAt('140')).toBeGreaterThan(150);
});
