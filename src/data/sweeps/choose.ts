import { DataError } from '../../input/errors.js';
import { someOf } from '../../input/some-of.js';
import { S_PARAMETER } from '../text/column-names.js';
import { quoted } from '../text/lines.js';

/** The file is sound, but the user must say which of its traces to read. */
export class ChoiceError extends DataError {
  /** The likeliest of them. */
  readonly suggested: string;

  constructor(
    cause: string,
    readonly available: string[],
  ) {
    const listed = someOf(available.map(quoted), 16);
    const example = available.findLast(isTransmission) ?? available[0];
    super(
      `${cause}. It holds ${listed}. Choose one under sweeps: in campaign.yaml, as in parameter: ${quoted(example)}, ` +
        'or with inspect --parameter.',
      undefined,
      { kind: 'missing-key', key: 'sweeps.parameter' },
    );
    this.suggested = example;
  }
}

/** Such as S21, or S10_2 where two digits would not do. */
export function parameterName(row: number, column: number, modes = ''): string {
  return `S${modes}${row}${row > 9 || column > 9 ? '_' : ''}${column}`;
}

/** The S-parameter in a trace's name, spelt one way: S21 for "Trc2_s21" and for "S[2,1]". */
export function parameterIn(name: string): string | undefined {
  const parameter = S_PARAMETER.exec(name)?.[0];
  if (parameter === undefined) return undefined;
  const numbers = parameter.match(/\d+/g) ?? [];
  const [row, column] = numbers.length === 2 ? numbers : numbers.join('');
  return parameterName(
    Number(row),
    Number(column),
    parameter
      .slice(1)
      .replace(/[^a-z]/gi, '')
      .toLowerCase(),
  );
}

export function isTransmission(name: string): boolean {
  const parameter = parameterIn(name);
  return parameter !== undefined && !/^S[dcs]*(\d+)_?\1$/.test(parameter);
}

/** For a parameter that was asked for by name: `inspect` may show a reflection, but a run needs a channel. */
export function doubtAboutParameter(wanted = 'S21'): string | undefined {
  if (parameterIn(wanted) === undefined || isTransmission(wanted)) return undefined;
  return `${parameterIn(wanted)} is a reflection: a channel is a transmission, such as S21. Check sweeps.parameter.`;
}

/** Which of the named traces to read: the one asked for, else S21, else the only one that can be meant. */
export function chooseTrace(names: string[], wanted: string | undefined, warnings: string[]): number {
  const indices = (test: (name: string) => boolean): number[] => names.flatMap((name, n) => (test(name) ? [n] : []));
  const asked = (wanted ?? 'S21').trim();
  let found = indices((name) => name.toLowerCase() === asked.toLowerCase());
  if (found.length === 0 && S_PARAMETER.exec(asked)?.[0] === asked) {
    found = indices((name) => parameterIn(name) === parameterIn(asked));
  }
  if (found.length === 1) return found[0];
  if (found.length > 1) throw new ChoiceError(`the file holds ${quoted(asked)} more than once`, names);
  const [only, second] = names.length === 1 ? [0] : indices(isTransmission);
  if (wanted !== undefined || only === undefined || second !== undefined) {
    throw new ChoiceError(`the file holds no ${quoted(asked)}`, names);
  }
  if (parameterIn(names[only]) && !isTransmission(names[only])) {
    warnings.push(
      `the file holds only ${parameterIn(names[only])}, a reflection: a channel is a transmission, such as S21.`,
    );
  }
  return only;
}
