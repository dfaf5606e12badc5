import { meanPower } from '../dsp/complex.js';
import { binNsOf } from '../dsp/tones.js';
import { describeHz, powerToDb } from '../dsp/units.js';
import type { AntennaTable } from '../data/antenna.js';
import { AXES, axisIn } from '../data/axis-headings.js';
import { readCoordinateTable } from '../data/coordinate-table.js';
import type { DataFile } from '../data/data-file.js';
import type { RayFile } from '../data/ray-file.js';
import type { SweepFile } from '../data/sweep-file.js';
import { evenSweeps } from '../data/sweeps/even.js';
import type { SweepSettings } from '../data/sweeps/settings.js';
import { decodeText } from '../input/encoding.js';
import { dataFault } from '../input/errors.js';
import { someOf } from '../input/some-of.js';
import { toCsv } from '../results/csv.js';

export type Fact = [label: string, text: string];

/** What `inspect` has to say of a file. */
export interface Contents {
  facts: Fact[];
  warnings: string[];
  /** The header and the rows. */
  csv: () => Iterable<string>;
}

export const LISTED = 24;

export function rounded(value: number): string {
  return String(Number(value.toPrecision(6)));
}

export function span(values: Iterable<number>, describe: (value: number) => string): string {
  let [min, max] = [Infinity, -Infinity];
  for (const value of values) [min, max] = [Math.min(min, value), Math.max(max, value)];
  return min === max ? describe(min) : `${describe(min)} to ${describe(max)}`;
}

export function sweepContents(file: SweepFile, settings: SweepSettings): Contents {
  const { axis, positions } = file;
  const facts: Fact[] = [['format', file.format]];
  if (file.available.length > 0) facts.push(['holds', someOf(file.available, LISTED)], ['read', file.selected]);
  facts.push(['positions', String(positions)]);
  if ('frequenciesHz' in axis) {
    facts.push(['points', String(axis.frequenciesHz.length)], ['band', span(axis.frequenciesHz, describeHz)]);
  }
  let { warnings } = file;
  try {
    const even = evenSweeps(file, settings);
    const { tones } = even;
    warnings = even.warnings;
    if ('delayStepNs' in axis) facts.push(['points', `${tones.count}, of impulse responses`]);
    else facts.push(['step', describeHz(tones.stepHz)]);
    facts.push(['delays', `${rounded(binNsOf(tones))} ns apart, up to ${rounded(1e9 / tones.stepHz)} ns`]);
    const levelDb = powerToDb(meanPower(even.sweep(0)));
    facts.push(['mean power', `${levelDb.toFixed(2)} dB${positions > 1 ? ' at the first position' : ''}`]);
  } catch (error) {
    warnings = [...warnings, `a run would reject this: ${dataFault(error).message}`];
  }
  return { facts, warnings, csv: () => sweepCsv(file) };
}

function* sweepCsv(file: SweepFile): Generator<string> {
  const { axis, positions } = file;
  yield `${'frequenciesHz' in axis ? 'frequency_hz' : 'delay_ns'},re,im${positions > 1 ? ',position' : ''}`;
  for (let position = 0; position < positions; position++) {
    const { re, im } = file.values(position);
    const end = positions > 1 ? `,${position + 1}` : '';
    for (let n = 0; n < re.length; n++) {
      yield `${'frequenciesHz' in axis ? axis.frequenciesHz[n] : n * axis.delayStepNs},${re[n]},${im[n]}${end}`;
    }
  }
}

export function rayContents({ format, carrierHz, links, warnings }: RayFile): Contents {
  const counts = links.map(({ delaysNs }) => delaysNs.length);
  const total = counts.reduce((sum, count) => sum + count, 0);
  const facts: Fact[] = [
    ['format', format],
    ['carrier', carrierHz === undefined ? 'not stated' : describeHz(carrierHz)],
    [
      'links',
      links.length > 1
        ? `${links.length}: ${someOf(
            links.map(({ name }) => name),
            LISTED,
          )}`
        : String(links.length),
    ],
    ['rays', links.length > 1 ? `${total}, ${span(counts, String)} a link` : String(total)],
  ];
  function* delaysNs(): Generator<number> {
    for (const link of links) yield* link.delaysNs;
  }
  if (total > 0) facts.push(['delays', span(delaysNs(), (delayNs) => `${rounded(delayNs)} ns`)]);
  function* csv(): Generator<string> {
    yield 'link,delay_ns,re,im';
    for (const { name, delaysNs, re, im } of links) {
      const link = toCsv([name], []).slice(0, -1);
      for (let n = 0; n < re.length; n++) yield `${link},${delaysNs[n]},${re[n]},${im[n]}`;
    }
  }
  return { facts, warnings, csv };
}

export function antennaContents({ frequenciesHz, gainsDbi, warnings }: AntennaTable): Contents {
  const facts: Fact[] = [
    ['format', 'antenna table'],
    ['points', String(frequenciesHz.length)],
    ['band', span(frequenciesHz, describeHz)],
    ['gain', span(gainsDbi, (gainDbi) => `${rounded(gainDbi)} dBi`)],
  ];
  const csv = (): string[] => [
    'frequency_hz,gain_dbi',
    ...Array.from(gainsDbi, (gain, n) => `${frequenciesHz[n]},${gain}`),
  ];
  return { facts, warnings, csv };
}

/** Undefined if the file is no table of coordinates. */
export function siteContents(file: DataFile): Contents | undefined {
  const namesIn = (line: string): string[] => line.replaceAll('"', '').split(/[,;\t|]|\s+(?![([])/);
  const heading = decodeText(file.bytes.subarray(0, 2048))
    .split(/[\r\n]+/)
    .find((line) => !/[\d:=]/.test(line) && namesIn(line).filter(axisIn).length > 1);
  if (!heading || /freq|hz|delay|tau|toa|phase|real|level|loss|power|gain|db/i.test(heading)) return undefined;
  const subject =
    /^(transmitter|tx)/i.test(heading) && !/position|point|receiver|\brx\b/i.test(heading) ? 'transmitter' : 'position';
  const sites = readCoordinateTable(file, subject);
  const facts: Fact[] = [
    ['format', 'table of coordinates'],
    [
      `${subject}s`,
      `${sites.length}: ${someOf(
        sites.map(({ name }) => name),
        LISTED,
      )}`,
    ],
    ...AXES.map((axis, i): Fact => [
      axis,
      span(
        sites.map(({ at }) => at[i]),
        (metres) => `${rounded(metres)} m`,
      ),
    ]),
  ];
  const csv = (): string[] => [
    toCsv(
      [subject, 'x_m', 'y_m', 'z_m'],
      sites.map(({ name, at }) => [name, ...at]),
    ).slice(0, -1),
  ];
  return { facts, warnings: sites[0].doubt ? [`${sites[0].doubt}.`] : [], csv };
}
