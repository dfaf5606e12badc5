import { byWord, FILLER_WORDS, QUANTITY_WORDS, UNIT_WORDS } from '../vocabulary.js';
import { HZ_PER, NS_PER } from './units.js';

export type Quantity = keyof typeof QUANTITY_WORDS;

const FILLERS = new Set(FILLER_WORDS.split(' '));
const QUANTITY_OF = byWord(QUANTITY_WORDS);
const UNIT_OF = byWord<string>(UNIT_WORDS);
const RANK = Object.keys(QUANTITY_WORDS);

/** What a header says of one column. */
export interface Column {
  name: string;
  index: number;
  quantity?: Quantity;
  /** In lower case; one that is not known stays as written, so that it is refused and never guessed at. */
  unit?: string;
  /** What is left of the name, such as S21 or Trc1_S21. */
  rest: string;
}

/** Such as S21, Sdd21, S(2,1) or S10_2. */
export const S_PARAMETER = /(?<![a-z])s[dcs]{0,2}(?:\d{1,2}_\d{1,2}|\d\d|[([]\d{1,2}, ?\d{1,2}[)\]])(?!\d)/i;

/** In metres. It is a delay in the unit "length": a "delay (m)" is more likely a slip, and is refused. */
const PATH_LENGTH = /^((path|ray|propagation)[ _]?(length|distance)|length|longitud)[ _]?[([]?m[)\]]?$/i;

/** Reads a name such as "delay(ns)", "Retardo [s]", "PathLoss", "re:Trc1_S21" or "S43(DB)". */
export function describeColumn(name: string, index: number): Column {
  if (PATH_LENGTH.test(name)) return { name, index, quantity: 'delay', unit: 'length', rest: '' };
  // HFSS lists the variables of a curve after its unit, as in "dB(Gain) [] - Phi='0deg'".
  const [, curve, variables] = /^(.{1,200}?\]) - (\w+='.*)/.exec(name) ?? [];
  if (curve) {
    const column = describeColumn(curve, index);
    return { ...column, name, rest: `${column.rest} ${variables}`.trim() };
  }
  if (/distan[cz]/i.test(name)) return { name, index, rest: name };
  const quantities: Quantity[] = [];
  const units: string[] = [];
  const spaced = name
    .slice(0, 200)
    .replaceAll('º', '°')
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/\b(re|im|real|imag|mag|ang|db|abs|arg|phase)(?=s\d\d)/gi, '$1 ')
    .replace(/\|([^|]+)\|/, 'abs $1');
  const left = spaced.replace(new RegExp(`${S_PARAMETER.source}|°|\\p{L}+`, 'giu'), (run) =>
    wordsOf(run)
      .filter((word) => {
        const lower = word.toLowerCase();
        const [quantity, unit] = [QUANTITY_OF.get(lower), UNIT_OF.get(lower)];
        if (quantity) quantities.push(quantity);
        if (unit) units.push(unit);
        if (/^(log|logmag|mlog)$/.test(lower)) units.push('db');
        return !quantity && !unit && !FILLERS.has(lower);
      })
      .join(''),
  );
  const rest = left.replace(/[([{][\s-]*[)\]}]/g, '').replace(/^[\s_:./()[\]-]+|[\s_:./([-]+$/g, '');
  const tidy = /[([]/.test(rest) ? rest : rest.replace(/[\s)\]]+$/, '');
  const quantity = quantityOf(quantities, units.at(-1), tidy);
  return { name, index, quantity, unit: unitOf(name, units), rest: tidy };
}

/** A run of letters as one known word, or else split where it changes case, or into a word and its unit. */
function wordsOf(run: string): string[] {
  const isKnown = (word: string): boolean => QUANTITY_OF.has(word.toLowerCase()) || UNIT_OF.has(word.toLowerCase());
  if (isKnown(run) || S_PARAMETER.test(run)) return [run];
  if (/^propagationdelay$/i.test(run)) return ['delay'];
  if (/^(peak|total|reali[sz]ed)*gain(total)?$/i.test(run)) return ['gain'];
  const [, stem, unit] = /^(.{3,}?)([kmg]?hz|db[im]?|ns|deg|rad)$/i.exec(run) ?? [];
  return unit && isKnown(stem) ? [stem, unit] : run.split(/(?<=[a-z]{2})(?=[A-Z])/);
}

function quantityOf(named: Quantity[], unit: string | undefined, rest: string): Quantity | undefined {
  // A lone letter or a part of a name, as in |H(f)| or "phase at rx", yields to the word that says what is measured.
  const values = named.filter((quantity) => quantity !== 'frequency' && quantity !== 'delay');
  const measured = values.filter((quantity) => quantity !== 'receiver' && quantity !== 'transmitter');
  const [first] = (measured.length > 0 ? measured : named).sort((a, b) => RANK.indexOf(a) - RANK.indexOf(b));
  if (first === 'receiver' || first === 'transmitter') {
    if (unit?.startsWith('db')) return 'magnitude';
    return rest === '' && !unit ? first : undefined;
  }
  if (first || !unit) return first;
  if (HZ_PER.has(unit)) return 'frequency';
  if (NS_PER.has(unit)) return rest === '' ? 'delay' : undefined;
  if (unit === 'deg' || unit === 'rad') return 'angle';
  return unit.startsWith('db') ? 'magnitude' : undefined;
}

function unitOf(name: string, units: string[]): string | undefined {
  const bracketed = /[([]([^()[\]]{1,20})[)\]]$/.exec(name.slice(-24))?.[1].trim();
  // "rad/s", "dBµV/m", "1e-9 s" or "m" must not pass for a known unit, or for none.
  if (
    bracketed &&
    /^(.*(\/|\^|×|\de[-+]?\d).*|\d+ ?[a-z]+|db.{2,}|[ck]?m|fs|samples?|bins?|cycles?|turns?)$/i.test(bracketed)
  ) {
    return /^v\/v$/i.test(bracketed) ? 'linear' : bracketed;
  }
  return units.at(-1);
}

/** A bare "time" may count snapshots, where a "time of arrival" cannot. */
export function isClock({ name, quantity }: Column): boolean {
  return (
    quantity === 'delay' && /^(time|t|tiempo)(?![a-z])/i.test(name) && !/delay|arriv|flight|lleg|retard/i.test(name)
  );
}

export function isUnitWord(word: string): boolean {
  return UNIT_OF.has(word.toLowerCase().replaceAll('µ', 'μ'));
}

export function isFillerWord(word: string): boolean {
  return FILLERS.has(word.toLowerCase());
}
