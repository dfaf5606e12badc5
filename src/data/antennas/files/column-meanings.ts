// What the columns of a table of far fields hold, by the names that CST, HFSS, FEKO and people give them.
import { HZ_PER } from '../../text/units.js';
import type { FarFieldFile } from './far-field.js';

export type Axis = 'theta' | 'phi' | 'frequency';
export type Component = 'theta' | 'phi' | 'total';

export interface ValueColumn {
  column: number;
  component: Component;
  form: 'real' | 'imaginary' | 'phase' | 'size';
  level: FarFieldFile['level'];
  /** Turns a cell into radians, or into a field whose square is the level. */
  convert: (value: number) => number;
}

const LEVELS: [RegExp, FarFieldFile['level']][] = [
  [/reali[sz]ed|grlz|rlzd/, 'realised gain'],
  [/gain|dbi/, 'gain'],
  [/dir/, 'directivity'],
];
/** Other components than those along theta and phi, and what is no far field. */
const NOT_READ = /left|right|[lr]hcp|cross|copol|horiz|verti|l3|ludwig|ratio|rcs|peak|max|(gain|dir|\bre)[xyz]\b/;

/** The axis that a name such as "Theta [deg]" gives, and its unit in degrees or hertz. */
export function axisOf(name: string): { axis: Axis; scale: number } | undefined {
  const [, word, unit] =
    /^(theta|θ|phi|φ|freq(?:uency)?)[\s_]*[([]?\s*(deg\w*|°|rad\w*|[kmgt]?hz|)\.?\s*[)\]]?$/.exec(name.toLowerCase()) ??
    [];
  if (!word) return undefined;
  if (word.startsWith('freq')) return { axis: 'frequency', scale: HZ_PER.get(unit) ?? 1 };
  return { axis: /theta|θ/.test(word) ? 'theta' : 'phi', scale: unit.startsWith('rad') ? 180 / Math.PI : 1 };
}

/**
 * Reads a name such as "dB(GainTotal) []", "Re(Etheta)" or "Abs(Phi  )[dBi   ]".
 *
 * @param first The table's first level: CST names the quantity in that column alone.
 * @param isInDb Gains are in decibels though their names do not say so, as in FEKO.
 */
export function valueOf(typed: string, column: number, first: string, isInDb: boolean): ValueColumn | undefined {
  const name = typed.toLowerCase().replace(/\s+/g, ' ');
  if (NOT_READ.test(name) || !/gain|dir|dbi|grlz|abs ?\(|theta|phi|\br?e_?total/.test(name)) return undefined;
  const component = name.includes('theta') ? 'theta' : name.includes('phi') ? 'phi' : 'total';
  const found = { column, component, level: 'field' } as const;
  if (/phase|\bc?ang(le)?(_deg|_rad)?\b|\barg\b/.test(name)) {
    return { ...found, form: 'phase', convert: (value) => (name.includes('rad') ? value : (value * Math.PI) / 180) };
  }
  const volts = /\[ ?mv/.test(name) ? 1e-3 : /\[ ?[uµμ]v/.test(name) ? 1e-6 : /\[ ?kv/.test(name) ? 1e3 : 1;
  const part = /(?:^|[ _])(re|im)(?:al|ag)?(?:[ _(]|$)/.exec(name.replace(/^re(?= ?\[)/, ''))?.[1];
  if (part) return { ...found, form: part === 're' ? 'real' : 'imaginary', convert: (value) => value * volts };
  const quantity = /^abs ?\((theta|phi) ?\)/.test(name) ? first.toLowerCase() : name;
  const level =
    [
      ...LEVELS.filter(([words]) => words.test(quantity.replace('dbi', ''))),
      ...LEVELS.filter(([words]) => words.test(quantity)),
    ].at(0)?.[1] ?? 'field';
  if (level === 'field' && !/abs|mag|db|\br?e_?(theta|phi|total)/.test(name)) return undefined;
  const isPower = level !== 'field' || /w\/m/.test(name);
  const inDb = name.includes('db') || (isInDb && isPower);
  // HFSS can divide a pattern by its peak.
  const stated = name.includes('normalize') ? 'field' : level;
  return {
    ...found,
    level: stated,
    form: 'size',
    convert: (value) => (inDb ? 10 ** (value / 20) : isPower ? Math.sqrt(value) : value * volts),
  };
}
