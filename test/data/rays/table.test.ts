import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readRayTable } from '../../../src/data/rays/table.js';
import { fuzz } from '../../support/fuzz.js';
import { expectRows, SAVINGS, textFile } from '../../support/text-file.js';

function ray(ns, size, deg) {
  const [rad, db] = [(deg * Math.PI) / 180, 20 * Math.log10(size)];
  const [re, im] = [size * Math.cos(rad), size * Math.sin(rad)];
  const levels = { size, db, loss: -db, dbm: db + 10, watts: size ** 2 / 100, power: size ** 2 };
  return { ns, s: ns / 1e9, us: ns / 1e3, ...levels, deg, rad, negated: -rad, re, im, kind: 'wall', other: 7 };
}
const RAYS = Array.from({ length: 10 }, (_, n) => ray(14.5 + 3.25 * n, (10 - n) / 1e4, ((n * 77) % 360) - 170.5));
const rowsFor = (rays) => rays.map(({ ns, re, im }) => [ns, re, im]);
const table = (header, keys, separator = ',', rays = RAYS) =>
  `${header}\n${rays
    .map(
      (each) =>
        `${keys
          .split(' ')
          .map((key) => each[key])
          .join(separator)}\n`,
    )
    .join('')}`;
const CLEAN = `delay(ns) magnitude phase(°)\n${RAYS.map(({ ns, size, deg }) => `${ns} ${size.toExponential(3)} ${deg.toFixed(3)}\n`).join('')}`;

const read = (content, settings = {}) => readRayTable(textFile('rays.txt', content), settings);
const rowsOf = ({ delaysNs, re, im }) => Array.from(delaysNs, (delayNs, n) => [delayNs, re[n], im[n]]);

test.each([
  ['delay(ns),magnitude,phase(deg)', 'ns size deg'],
  ['Retardo [s];Módulo;Fase [rad]', 's size rad', ';'],
  ['Retardo (ns) Potencia (dB) Fase (grados)', 'ns db deg', ' '],
  ['tau_us,real,imag', 'us re im'],
  ['delay (µs)\tpower (linear)\tphase (º)', 'us power deg', '\t'],
  ['# time of arrival (s)   path loss (dB)   phase (deg)', 's loss deg', ' '],
  ['delay ns path gain dB phase deg', 'ns db deg', ' '],
  ['type,toa (ns),AoA (deg),Rx power (dBm),phase (deg),rx x (m)', 'kind ns other dbm deg other'],
  ['delayNs,powerW,phaseRad', 'ns watts rad'],
  ['delay,amplitude,angle\n[ns],[-],[deg]', 'ns size deg'],
  ['delay spread (ns),delay (ns),re,im', 'other ns re im'],
])('a table headed %j needs no warning', (...written) => {
  const { links, warnings } = read(table(...written), { transmitPower: 10 });
  expectRows(rowsOf(links[0]), rowsFor(RAYS));
  expect(warnings).toEqual([]);
});

test.each([
  ['delay,magnitude,phase(deg)', 's size deg', /"delay" states no unit.*read as s/],
  ['delay(ns),magnitude,phase', 'ns size deg', /read as deg/],
  ['delay(ns),magnitude,phase', 'ns size rad', /read as rad/],
  ['delay(ns),magnitude,phase(deg)', 'ns db deg', /read as dB/],
  ['delay(ns),power(dBm),phase(deg)', 'ns db deg', /0 dBm.*transmitPower/],
  ['', 's size deg', /read as magnitude and phase/],
  ['PropagationDelay,PathLoss,PhaseShift', 's loss negated', /comm.Ray/],
])('what a table headed %j leaves open is settled by %s, and said', (header, keys, warning) => {
  const { links, warnings } = read(table(header, keys));
  expectRows(rowsOf(links[0]), rowsFor(RAYS));
  expect(warnings[0]).toMatch(warning);
});

test.each(
  Object.entries({
    ...SAVINGS,
    tabs: (text) => text.replaceAll(' ', '\t'),
    'doubled tabs': (text) => text.replaceAll(' ', '\t\t'),
    'commas and spaces': (text) => text.replaceAll(' ', ', '),
    'decimal commas': (text) => text.replaceAll('.', ','),
    'semicolons and decimal commas': (text) => text.replaceAll(' ', ';').replaceAll('.', ','),
    'quoted decimal commas': (text) => text.replace(/\S+/g, '"$&"').replace(/[ .]/g, ','),
    'trailing separators and empty rows': (text) => text.replaceAll(' ', ';').replaceAll('\n', ';;\n;;;;\n'),
    titles: (text) => `Delay and phase, room 3\n2024 03 01\nTx 1.5 2.0 1.2\n\n${text}`,
    'both decimal marks': (text) => text.replace('17.75', '17,75'),
    'a rule under the header': (text) => text.replace('\n', '\n-----------\n'),
    comments: (text) => text.replaceAll('\n', ' ! seen\n# 1 2 3\n').replace(' ! seen', ''),
  }),
)('a table with %s reads as the clean one', (_, save) => {
  expect(read(save(CLEAN))).toEqual(read(CLEAN));
});

test('any rays, in any order of links, come back under their link', () => {
  const number = (min, max) => fc.double({ min, max, noNaN: true });
  const linked = fc
    .tuple(fc.constantFrom('1', '10', 'rx 2', 'tx0-rx1'), number(1, 1e4), number(1e-9, 1), number(-360, 360))
    .map(([link, ...path]) => ({ link, ...ray(...path) }));
  const layouts = fc.constantFrom(
    ['link,delay_ns,re,im', 'link ns re im'],
    ['delay (s),gain (dB),phase (rad),rx', 's db rad link'],
  );
  fc.assert(
    fc.property(
      fc.array(linked, { minLength: 1, maxLength: 30 }),
      layouts,
      fc.constantFrom(',', ';', '\t'),
      (rays, [header, keys], by) => {
        const { links } = read(table(header.replaceAll(',', by), keys, by, rays));
        expect(links.map(({ name }) => name)).toEqual([...new Set(rays.map(({ link }) => link))]);
        for (const link of links) expectRows(rowsOf(link), rowsFor(rays.filter((each) => each.link === link.name)));
      },
    ),
    { numRuns: 150 },
  );
});

test('the rays of different transmitters are never merged', () => {
  const { links } = read('tx,rx,delay_ns,re,im\n1,1,5,1,0\n2,1,6,1,0\n');
  expect(links.map(({ name }) => name)).toEqual(['tx1-rx1', 'tx2-rx1']);
});

test('a table longer than the shared buffer is read whole', () => {
  const delaysNs = Float64Array.from({ length: 100_000 }, (_, n) => n / 4);
  const [link] = read(`delay(ns) re im\n${Array.from(delaysNs, (delayNs) => `${delayNs} 1 2\n`).join('')}`).links;
  expect(link.delaysNs.join()).toBe(delaysNs.join());
});

test('columns stand in for a header, or override it', () => {
  const columns = ['-', 'delay (ns)', 'power (dB)', 'phase (deg)'];
  for (const header of ['', 'kind delay(s) magnitude phase(rad)']) {
    expectRows(rowsOf(read(table(header, 'kind ns db deg', ' '), { columns }).links[0]), rowsFor(RAYS));
  }
});

test('each phase convention gives a line-of-sight path the phase -2 pi fc tau', () => {
  for (const [phase, deg] of Object.entries({ 'with-carrier': -90, 'without-carrier': 0, negated: 90 })) {
    const { links } = read(`delay(ns) magnitude phase(deg)\n10.25 1 ${deg}\n`, { phase, carrier: 1e9 });
    expectRows(rowsOf(links[0]), [[10.25, 0, -1]]);
  }
});

test.each([
  'rx,delay_ns,re,im\na,1,2,3\nTotal,1,2,3\n',
  'path,delay_ns,re,im\n1,1,2,3\nTotal,1,2,3\n',
  'delay_ns,re,im\n1,2,3\nTotal,2,3\n',
])("a spreadsheet's totals are no ray: %j", (text) => {
  const { links, warnings } = read(text);
  expect(links.map(({ delaysNs }) => [...delaysNs])).toEqual([[1]]);
  expect(warnings).toEqual([expect.stringMatching(/line 3 on, "Total/)]);
});

test('words below the table are passed over with a warning', () => {
  expect(read(`${CLEAN}End of list\n`).warnings).toEqual([expect.stringMatching(/line 12 on, "End of list"/)]);
});

test.each([
  ['nothing in it', '', /line 1: the file is empty/],
  ['only a header', 'delay(ns) magnitude phase(deg)\n', /line 1: the file holds no data/],
  ['a NaN', CLEAN.replace('17.75', 'NaN'), /line 3: "NaN" is not a finite number/],
  ["a spreadsheet's error", CLEAN.replace('17.75', '#N/A'), /line 3: "#N\/A" is not a finite number/],
  ['a damaged first row', CLEAN.replace('14.5 1.000e-3', 'l4.5 x'), /line 2: "l4.5" is not a number/],
  ['an empty cell', CLEAN.replaceAll(' ', ',').replace('9.000e-4', ''), /line 3: a value is missing/],
  ['a short row', CLEAN.replace('17.75 ', ''), /line 3: .* has 2 of 3 columns/],
  ['a long row', CLEAN.replace('17.75', '17 75'), /line 3: .* has 4 of 3 columns/],
  ['a second header', CLEAN + CLEAN, /line 12: "delay\(ns\)" is not a number/],
  ['a negative delay', CLEAN.replace('17.75', '-1'), /line 3: the path has a negative delay/],
  ['a negative magnitude', CLEAN.replace('magnitude', 'mag(lin)').replace('9.000e-4', '-1'), /line 3: .* is negative/],
  ['commas for both', CLEAN.replace(/[ .]/g, ','), /line 2: .*semicolons/],
  ['two decimal marks', CLEAN.replace('17.75', '17,750'), /line 3: "17,750" is ambiguous/],
  ['no delay unit', CLEAN.replace('(ns)', ''), /line 1: .*"delay" states no unit.*columns: \[delay \(ns\)/],
  ['delays in metres', table('delay (m),re,im', 's re im'), /"delay \(m\)" has a unit/],
  ['field strength', table('delay (ns),level (dBµV/m),phase (deg)', 'ns db deg'), /has a unit/],
  ['a linear gain', table('delay (ns),gain (linear),phase (deg)', 'ns size deg'), /"gain \(linear\)" has a unit/],
  ['too few phases to judge', 'delay(ns),magnitude,phase\n1,1,3\n', /"phase" states no unit/],
  [
    'directions but no phase',
    table('delay (ns),power (dB),angle (deg),type', 'ns db deg kind'),
    /the phase of each ray/,
  ],
  ['two delays', table('delay 1 (ns),delay 2 (ns),re,im', 'ns ns re im'), /could both be the delay/],
  ['a measured trace', table('time[s];re:Trc1_S21;im:Trc1_S21', 's re im', ';'), /measured sweep, not rays/],
  ['no rows among its first lines', 'words\n'.repeat(200_000), /first 1048576 bytes/],
  ["a spreadsheet's error in its first cell", CLEAN.replace('14.5', '#DIV/0!'), /line 2: "#DIV\/0!" is not a finite/],
  ['a line break in a name', 'rx,delay_ns,re,im\n"a\nb",1,2,3\nc,1,2,3\n', /line 3: .*columns/],
  ['an unnamed link', 'rx,delay_ns,re,im\na,1,2,3\n,1,2,3\n', /line 3: the row names no link/],
  ['a scaled unit', table('delay (1e-9 s),re,im', 'ns re im'), /has a unit/],
  ['a clock beside the delay', table('time (s),excess delay (ns),re,im', 's ns re im'), /call it "link"/],
  ['units in its cells', 'delay,re,im\n1 ns,2,3\n', /"1 ns" is not a number/],
])('a table with %s is refused for that', (_, text, message) => {
  expect(() => read(text)).toThrow(message);
});

test('a table cut anywhere inside its last row is refused', () => {
  for (let cut = 2; cut <= CLEAN.split('\n').at(-2).length; cut++) {
    expect(() => read(CLEAN.slice(0, -cut))).toThrow(/line 11: .*cut short/);
  }
});

test.each([CLEAN, table('rx;delay;gain;phase\n;s;dB;rad', 'kind s db rad', ';')])(
  'no mutation crashes the reader or gives a ray that is not finite',
  async (text) => {
    await fuzz(text, (bytes) => expect(read(bytes).links.flatMap(rowsOf).flat().every(Number.isFinite)).toBe(true));
  },
);
