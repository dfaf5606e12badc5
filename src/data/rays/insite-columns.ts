import { DataError } from '../../input/errors.js';
import { quoted } from '../text/lines.js';
import { NS_PER } from '../text/units.js';
import { anglesAmong } from './angles.js';

interface Column {
  index: number;
  convert: (value: number) => number;
}

/** The row of one path. The converted values are in ns, dBm and radians. */
export interface InsiteColumns {
  kind: 'cir' | 'paths';
  width: number;
  delay: Column;
  power: Column;
  phase?: Column;
  /** Where the angles stand, in the order of `RayAngles`. They are in degrees. */
  angles?: number[];
}

const times = (factor: number) => (value: number) => value * factor;
const fromWatts = (offsetDb: number) => (value: number) => 10 * Math.log10(value) + offsetDb;

const UNITS: Record<'delay' | 'power' | 'phase', Map<string, Column['convert']>> = {
  delay: new Map([...NS_PER].map(([unit, factor]) => [unit, times(factor)])),
  power: new Map(Object.entries({ dbm: times(1), dbw: (dbw: number) => dbw + 30, w: fromWatts(30), mw: fromWatts(0) })),
  phase: new Map(Object.entries({ deg: times(Math.PI / 180), rad: times(1) })),
};

const ANGLES = ['arrival theta', 'arrival phi', 'departure theta', 'departure phi'];
const USUAL_NAMES: Partial<Record<number, string[]>> = {
  4: ['path number', 'phase(deg)', 'time of arrival(s)', 'power(dbm)'],
  8: ['path number', 'interactions', 'power(dbm)', 'time of arrival(s)', ...ANGLES],
  9: ['path number', 'interactions', 'power(dbm)', 'phase(deg)', 'time of arrival(s)', ...ANGLES],
};

/** The <names> that the header's comments give to the columns of a path; none if they were stripped. */
export function namesInHeader(comments: string): string[] {
  const names = [...comments.toLowerCase().matchAll(/<([^<>\n]*)>/g)].map(([, name]) => name.replace(/[\s,;"]+/g, ' '));
  const first = names.indexOf('path number');
  const end = names.findIndex((name) => name.startsWith('interaction description'));
  return first < 0 ? [] : names.slice(first, end > first ? end : undefined);
}

/** The layout of version 3.3 or 3.2, for a file without its header. */
export function usualNames(width: number): string[] {
  return USUAL_NAMES[width] ?? [];
}

export function insiteColumns(names: readonly string[], line: number): InsiteColumns {
  const find = (quantity: keyof typeof UNITS, pattern: RegExp): Column | undefined => {
    const index = names.findIndex((name) => pattern.test(name));
    if (index < 0) return undefined;
    const unit = /\(([^()]*)\)/.exec(names[index])?.[1].trim() ?? '';
    const convert = UNITS[quantity].get(
      unit
        .replace(/sec(ond)?s?$/, 's')
        .replace(/watts?/, 'w')
        .replace(/(ree|ian)s?$/, ''),
    );
    if (convert) return { index, convert };
    const known = [...UNITS[quantity].keys()].join(', ');
    throw new DataError(
      `the header gives no known unit for ${quoted(names[index])}. Write one of ${known} in it.`,
      line,
    );
  };
  const [delay, power] = [find('delay', /time of arrival/), find('power', /power/)];
  if (!delay || !power) {
    throw new DataError(
      'this Wireless InSite file does not give the delay and power of each path. Use the .cir. or .paths. file of the run.',
      line,
    );
  }
  const kind = names.some((name) => name.includes('interactions')) ? 'paths' : 'cir';
  const angles = anglesAmong(names.map((name, index) => ({ name, index })))?.map(({ index }) => index);
  return { kind, width: names.length, delay, power, phase: find('phase', /phase/), angles };
}
