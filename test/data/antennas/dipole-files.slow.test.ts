import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readPatternFile } from '../../../src/data/antennas/files/read.js';
import { Complex } from '../../../src/dsp/complex-number.js';
import { fuzz } from '../../support/fuzz.js';
import { COMPLEX_PATTERNS, PATTERN_FILES, writeDipoles } from '../../support/patterns.js';
import { SAVINGS, textFile } from '../../support/text-file.js';

const read = (folder, name, save = (text) => text) =>
  readPatternFile(textFile(name, save(readFileSync(join(folder, name), 'utf8'))));
const radians = (degrees) => (degrees * Math.PI) / 180;
const towards = (theta, phi) => [Math.sin(theta) * Math.cos(phi), Math.sin(theta) * Math.sin(phi), Math.cos(theta)];
const DIRECTIONS = [3, 33, 62, 91, 118, 147, 178].flatMap((theta) =>
  [2, 88, 133, 181, 247, 359].map((phi) => [theta, phi].map(radians)),
);

/** The field of a dipole that is tilted towards x and shifted along y, over its peak. */
function dipole(theta, phi, tilt, shift) {
  const along = Math.sin(tilt) * Math.sin(theta) * Math.cos(phi) + Math.cos(tilt) * Math.cos(theta);
  const size = Complex.polar(
    Math.cos((Math.PI / 2) * along) / (1 - along ** 2),
    2 * Math.PI * shift * towards(theta, phi)[1],
  );
  const onTheta = Math.cos(tilt) * Math.sin(theta) - Math.sin(tilt) * Math.cos(theta) * Math.cos(phi);
  return [size.scaled(onTheta), size.scaled(Math.sin(tilt) * Math.sin(phi))];
}

test.for([
  [0, 0, PATTERN_FILES],
  [40, 0.3, COMPLEX_PATTERNS],
])(
  'each format gives the field of a dipole tilted by %s° and shifted by %s wavelengths',
  ([tiltDeg, shift, names], context) => {
    const folder = writeDipoles(context, { stepDeg: 5, tiltDeg, shiftWavelengths: shift });
    for (const name of names) {
      const { pattern, excess, gap } = read(folder, name);
      expect([excess, gap], name).toEqual([undefined, undefined]);
      expect(Math.abs(10 * Math.log10(pattern.peakGain(3.5e9)) - 2.15), name).toBeLessThan(0.03);
      const found = DIRECTIONS.flatMap(([theta, phi]) => pattern.fieldAt(towards(theta, phi), 3.5e9));
      const right = DIRECTIONS.flatMap(([theta, phi]) => dipole(theta, phi, radians(tiltDeg), shift));
      // The phase of the feed is free.
      const strongest = right.findIndex((part) => part.power() > 0.8);
      const feed = found[strongest].over(right[strongest]);
      const errors = found.map((part, i) => Math.sqrt(part.minus(right[i].times(feed)).power()));
      expect(Math.max(Math.abs(Math.sqrt(feed.power()) - 1), ...errors), name).toBeLessThan(0.01);
    }
  },
);

test('a pattern reads the same however it is saved', (context) => {
  const folder = writeDipoles(context, { stepDeg: 30, tiltDeg: 20 });
  const savings = {
    ...SAVINGS,
    'decimal commas': (text) =>
      (/\d,[-\d]/.test(text) ? text.replaceAll(',', ';') : text).replace(/(\d)\.(\d)/g, '$1,$2'),
  };
  for (const name of PATTERN_FILES) {
    const { samples } = read(folder, name);
    for (const [how, save] of Object.entries(savings)) {
      // These two are written by a solver alone, and in one way.
      if (/\.(out|ffd)$/.test(name) && /commas|case/.test(how)) continue;
      const saved = (() => {
        try {
          return read(folder, name, save).samples;
        } catch (error) {
          throw new Error(`${name} with ${how}`, { cause: error });
        }
      })();
      const summary = (all) =>
        all.map(({ frequencyHz, theta, phi }) => [frequencyHz, theta.re.slice(0, 400), phi.im.slice(0, 400)]);
      expect(summary(saved), `${name} with ${how}`).toEqual(summary(samples));
    }
  }
});

test('a pattern that is cut short is refused with its line, or said to lack a part', (context) => {
  const folder = writeDipoles(context, { stepDeg: 15 });
  for (const name of PATTERN_FILES) {
    for (const share of [0.3, 0.45, 0.7]) {
      const cut = (text) => text.slice(0, text.indexOf('\n', share * text.length) + 1);
      let outcome;
      try {
        outcome = read(folder, name, cut).gap;
      } catch (error) {
        outcome = error.message;
      }
      expect(outcome, `${name} at ${share}`).toMatch(/^line \d+: |covers only/);
    }
  }
});

test('a damaged pattern is refused, or gives finite fields', async (context) => {
  const folder = writeDipoles(context, { stepDeg: 45, tiltDeg: 20 });
  for (const name of PATTERN_FILES) {
    await fuzz(
      readFileSync(join(folder, name)),
      (bytes) => {
        const { pattern } = readPatternFile(textFile(name, bytes));
        const [theta, phi] = pattern.fieldAt(towards(1, 2), 3.5e9);
        expect(theta.power() + phi.power()).toBeLessThan(1.001);
        expect(pattern.peakGain(3.5e9)).toBeLessThan(Infinity);
      },
      name.endsWith('.msi') ? 15 : 150,
    );
  }
});
