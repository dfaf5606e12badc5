import { all, create, isAccessorNode, isFunctionNode, isSymbolNode, type MathNode } from 'mathjs/number';
import { messageOf, SetupError } from './errors.js';
import { suggest } from './suggest.js';

const math = create(all);
const parse = math.parse;

// An allow-list rather than the deny-list of mathjs's security guide: a formula is arithmetic, and nothing else.
const FUNCTIONS = (
  'abs acos acosh asin asinh atan atan2 atanh cbrt ceil cos cosh erf exp expm1 floor gamma hypot log log10 log1p ' +
  'log2 max mean median min mod pow round sign sin sinh sqrt tan tanh'
).split(' ');
const NODES = /^(Accessor|Conditional|Constant|Function|Index|Operator|Parenthesis|Relational|Symbol)Node$/;
const UNIT = /^([kMG]?Hz|[mnpu]?s|[cmk]?m|dB[im]?)$/;
const CONSTANTS = { pi: Math.PI, e: Math.E };

type Scope = Record<string, unknown>;

function parseChecked(text: string): MathNode {
  let tree: MathNode;
  try {
    // Python's power, and MATLAB's operators for arrays, mean the plain ones here.
    tree = parse(text.replaceAll('**', '^').replace(/\.(?=[*/^])/g, ''));
  } catch (error) {
    throw new SetupError(`"${text}" is not a formula: ${messageOf(error)}.`);
  }
  tree.traverse((node) => {
    if (!NODES.test(node.type))
      throw new SetupError(`"${text}" may hold only numbers, names, operators and functions.`);
    const called = isFunctionNode(node) ? node.fn.toString() : undefined;
    if (called !== undefined && !FUNCTIONS.includes(called)) {
      throw new SetupError(`"${text}" calls the unknown function "${called}". ${suggest(called, FUNCTIONS)}`);
    }
  });
  return tree;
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
  const compiled = parseChecked(text).transform(replaceNames).compile();

  return (scopes) => {
    const rows = scopes.map((scope) => numbersIn({ ...CONSTANTS, ...scope }, '', new Map()));
    const known = [...new Set(rows.flatMap((row) => [...row.keys()]))];
    const unknown = names.find((name) => !known.includes(name));
    // Where no transmitter has a tail, the tail's fields are nowhere to be seen, yet no mistake.
    if (unknown !== undefined && !rows.every((row) => row.get('diffuse') === null)) {
      const cure = UNIT.test(unknown) ? 'Formulas take plain numbers: leave the unit out.' : suggest(unknown, known);
      throw new SetupError(`The formula "${text}" uses the unknown name "${unknown}". ${cure}`);
    }
    return rows.map((row) => {
      const inputs = new Map(names.map((name, i) => [`input${i}`, row.get(name) ?? null]));
      if ([...inputs.values()].includes(null)) return null;
      try {
        const value = Number(compiled.evaluate(inputs));
        return Number.isFinite(value) ? value : null;
      } catch (error) {
        throw new SetupError(`The formula "${text}" cannot be worked out: ${messageOf(error)}.`);
      }
    });
  };
}
