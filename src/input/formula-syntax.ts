import { all, create, isConstantNode, isFunctionNode, isOperatorNode, type MathNode } from 'mathjs/number';
import { SetupError } from './errors.js';
import { suggest } from './suggest.js';

export const math = create(all);

type Arity = [least: number, most: number];
const taking = (arity: Arity, names: string): [string, Arity][] => names.split(' ').map((name) => [name, arity]);

// An allow-list rather than the deny-list of mathjs's security guide: a formula is arithmetic, and nothing else.
const FUNCTIONS = new Map([
  ...taking([1, 1], 'abs cbrt erf exp expm1 gamma log10 log1p log2 sign sqrt'),
  ...taking([1, 1], 'acos acosh asin asinh atan atanh cos cosh sin sinh tan tanh'),
  ...taking([1, 2], 'ceil floor log round'),
  ...taking([2, 2], 'atan2 mod pow'),
  ...taking([1, Infinity], 'hypot max mean median min'),
]);
const NODES = /^(Accessor|Conditional|Constant|Function|Index|Operator|Parenthesis|Relational|Symbol)Node$/;

/** What people bring from MATLAB, Python, spreadsheets and papers, and what to write instead. */
const HABITS: [typed: RegExp, cure: string][] = [
  [/'/, "Every value is a single number, so there is nothing to transpose: leave the ' out."],
  [/\s(to|in)\s/, 'Formulas take plain numbers, each in the unit of its name: to convert one, multiply by the factor.'],
  [/\?\?/, 'A formula has no value where an input has none, and nothing can stand in for it.'],
  [/&&|\|\||!(?=[\w(])/, 'Write "and", "or" and "not" as words.'],
  [/~=|<>/, 'Write != for "is not equal to".'],
  [/(?<![<>=!])=(?!=)/, "Write only what follows the = sign: the column's name is the formula's key."],
  [/\/\//, 'Write floor(a / b) for a // b.'],
  [/[×·÷−–²³√π]/, 'Write * / - ^ sqrt() and pi with the plain characters of the keyboard.'],
  [/\d,\d/, 'Write decimals with a point.'],
];

/** The cure for a habit from elsewhere that shows in a faulty formula, or in a part of one. */
export function cureForHabit(text: string): string | undefined {
  return HABITS.find(([typed]) => typed.test(text))?.[1];
}

export const isFunctionName = (name: string): boolean => FUNCTIONS.has(name);

function faultInCall(name: string, given: number): string | undefined {
  const arity = FUNCTIONS.get(name);
  if (!arity) return `calls the unknown function "${name}". ${suggest(name, [...FUNCTIONS.keys()].sort())}`;
  const [least, most] = arity;
  if (given >= least && given <= most) return undefined;
  const wanted = least === most ? least : most === Infinity ? `${least} or more` : `${least} or ${most}`;
  const cure = given > most ? 'Commas part the values, and decimals take a point.' : 'Put them in its brackets.';
  return `gives ${name} ${given} value${given === 1 ? '' : 's'}, but it takes ${wanted}. ${cure}`;
}

function faultIn(node: MathNode, path: string | null, text: string): string | undefined {
  if (!NODES.test(node.type)) {
    return `may hold only numbers, names, operators and functions. ${cureForHabit(text) ?? 'Write one expression that gives one number.'}`;
  }
  if (isFunctionNode(node)) return faultInCall(node.fn.toString(), node.args.length);
  // The parser knows the operators for matrices and units too, which mathjs's build for numbers lacks.
  if (isOperatorNode(node) && !(node.fn in math)) {
    return `uses the operator ${node.op}, which formulas do not have. ${cureForHabit(` ${node.op} `) ?? 'Use + - * / and ^.'}`;
  }
  const value: unknown = isConstantNode(node) && !path?.startsWith('dimensions') ? node.value : undefined;
  if (typeof value === 'string' && Number.isNaN(Number(value))) {
    return `holds the text "${value}", but formulas work on numbers. Write names without quotes.`;
  }
  return undefined;
}

function parse(text: string): MathNode {
  try {
    // Python's power, and MATLAB's operators for arrays, mean the plain ones here. No character changes its place.
    return math.parse(text.replaceAll('**', '^ ').replace(/\.(?=[*/^'])/g, ' '));
  } catch (error) {
    const { char = 1 } = error as { char?: number };
    const fault = char > text.trimEnd().length ? 'it ends too soon' : `it cannot be read at character ${char}`;
    const cure = cureForHabit(text) ?? 'Check that the brackets pair up, and that each operator has its values.';
    throw new SetupError(`"${text}" is not a formula: ${fault}. ${cure}`);
  }
}

/** Parses a formula, and refuses all that is not arithmetic on single numbers. */
export function parseFormula(text: string): MathNode {
  const tree = parse(text);
  tree.traverse((node, path) => {
    const fault = faultIn(node, path, text);
    if (fault) throw new SetupError(`"${text}" ${fault}`);
  });
  return tree;
}
