import { convertUnit } from './convert-unit.js';
import { UserError } from './errors.js';

const NUMBER = /^([+-]?(?:\d+[.,]?\d*|[.,]\d+)(?:[ed][+-]?\d+)?)\s*(.*)$/i;

// These are taken in any letter case, since nobody here means millihertz or megaseconds.
const EVERYDAY_UNITS = ['Hz', 'kHz', 'MHz', 'GHz', 'THz', 's', 'ms', 'us', 'ns', 'ps'];

/** mathjs has no logarithmic units. Each maps the spellings that it takes to their offset in dB. */
const DECIBELS: Record<string, Record<string, number> | undefined> = {
  dB: { db: 0 },
  dBi: { dbi: 0, db: 0, dbd: 2.15 },
  dBm: { dbm: 0, dbw: 30 },
};

function split(text: string): { value: number; unit: string } | undefined {
  const match = NUMBER.exec(text.trim().replaceAll('\u2212', '-'));
  if (!match) return undefined;
  const [, digits, unit] = match;
  if (/^[+-]?[1-9]\d{0,2},\d{3}$/.test(digits)) {
    const [decimal, whole] = [digits.replace(',', '.'), digits.replace(',', '')];
    throw new UserError(`"${digits}" could be ${decimal} or ${whole}. Write one of those.`);
  }
  const value = Number(digits.replace(',', '.').replace(/d/i, 'e'));
  return Number.isFinite(value) ? { value, unit } : undefined;
}

/** A number as people type it, with a decimal point or comma. */
export function parseNumber(text: string): number {
  const parts = split(text);
  if (parts?.unit !== '') throw new UserError(`"${text}" is not a plain number. Write one such as 3 or 0.5.`);
  return parts.value;
}

function convert(value: number, from: string, to: string): number | undefined {
  const offsets = DECIBELS[to];
  if (offsets && Object.hasOwn(offsets, from.toLowerCase())) return value + offsets[from.toLowerCase()];
  if (to === 'dBm') {
    const milliwatts = convert(value, from, 'mW');
    return milliwatts !== undefined && milliwatts > 0 ? 10 * Math.log10(milliwatts) : undefined;
  }
  const typed = from.replace(/^[µμ]/, 'u');
  const unit = EVERYDAY_UNITS.find((known) => known.toLowerCase() === typed.toLowerCase()) ?? typed;
  return convertUnit(value, unit, to);
}

/** The value of a text such as "3.5 GHz" in the given unit. */
export function parseQuantity(text: string, unit: string): number {
  const parts = split(text);
  const usual = unit === 'Hz' ? 'GHz' : unit;
  if (!parts) throw new UserError(`"${text}" is not a number with a unit. Write it like "3.5 ${usual}".`);
  if (parts.unit === '') {
    throw new UserError(
      `"${text}" needs a unit, such as "${text} ${unit === 'Hz' && parts.value > 999 ? unit : usual}".`,
    );
  }
  const value = convert(parts.value, parts.unit, unit);
  if (value === undefined) {
    throw new UserError(`"${text}" has the wrong unit. Give a value that converts to ${unit}, like "3.5 ${usual}".`);
  }
  return value;
}
