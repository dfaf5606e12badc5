import { isAccessorNode, isSymbolNode, type MathNode } from 'mathjs/number';
import { SetupError } from './errors.js';
import { cureForHabit, isFunctionName, math, parseFormula } from './formula-syntax.js';
import { suggest } from './suggest.js';

const UNIT = /^([kMG]?Hz|[mnpu]?s|[cmk]?m|dB[im]?)$/;
const CONSTANTS = { pi: Math.PI, e: Math.E };
// The functions that throw outside their domain. The others give NaN.
const DOMAINS =
  'Functions take only numbers; round, ceil and floor take 0 to 15 decimals; ! takes no negative number; and & | ~ << >> take whole numbers.';

type Scope = Record<string, unknown>;

function cureForName(unknown: string, known: string[]): string {
  if (UNIT.test(unknown)) return 'Formulas take plain numbers: leave the unit out.';
  if (isFunctionName(unknown)) return `It is a function: write ${unknown}(...).`;
  return cureForHabit(unknown) ?? suggest(unknown, known);
}

/** The numbers in a scope by dotted name. Lists count from 1, as in mathjs. */
function numbersIn(value: unknown, name: string, found: Map<string, number | null>): Map<string, number | null> {
  if (typeof value === 'number' || value === null) found.set(name, value);
  else if (Array.isArray(value)) value.forEach((item, i) => numbersIn(item, `${name}[${i + 1}]`, found));
  else if (typeof value === 'object') {
    for (const [key, item] of Object.entries(value)) numbersIn(item, name ? `${name}.${key}` : key, found);
  }
  return found;
}

/** Checks a formula. The function gives its value in each scope: null where an input is missing or it is not finite. */
export function compileFormula(text: string): (scopes: Scope[]) => (number | null)[] {
  const names: string[] = [];
  const replaceNames = (node: MathNode, path: string): MathNode =>
    (isSymbolNode(node) || isAccessorNode(node)) && path !== 'fn'
      ? new math.SymbolNode(`input${names.push(node.toString()) - 1}`)
      : node;
  const compiled = parseFormula(text).transform(replaceNames).compile();

  return (scopes) => {
    const rows = scopes.map((scope) => numbersIn({ ...CONSTANTS, ...scope }, '', new Map()));
    const known = [...new Set(rows.flatMap((row) => [...row.keys()]))];
    const unknown = names.find((name) => !known.includes(name));
    // Where no transmitter has a tail, the tail's fields are nowhere to be seen, yet no mistake.
    if (unknown !== undefined && !rows.every((row) => row.get('diffuse') === null)) {
      throw new SetupError(`The formula "${text}" uses the unknown name "${unknown}". ${cureForName(unknown, known)}`);
    }
    return rows.map((row) => {
      const inputs = new Map(names.map((name, i) => [`input${i}`, row.get(name) ?? null]));
      if ([...inputs.values()].includes(null)) return null;
      try {
        const value = Number(compiled.evaluate(inputs));
        return Number.isFinite(value) ? value : null;
      } catch {
        throw new SetupError(`The formula "${text}" cannot be worked out. ${DOMAINS}`);
      }
    });
  };
}
