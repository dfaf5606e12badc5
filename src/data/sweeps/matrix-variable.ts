import { DataError } from '../../input/errors.js';
import {
  describeArray,
  describeArrays,
  findArray,
  requireArray,
  sizeOf,
  type StoredArray,
} from '../arrays/stored-array.js';
import type { SweepSettings } from './settings.js';

/** The field's own name, without the structs around it. */
export function lastNameOf({ name }: Pick<StoredArray, 'name'>): string {
  return name.slice(name.lastIndexOf('.') + 1).replace(/\{[\d:]+\}/g, '');
}

function isNamed(array: StoredArray, parameter: string): boolean {
  return lastNameOf(array).toLowerCase() === parameter.toLowerCase();
}

/** The array that `variable` names, else the one named as the parameter, else the only complex one. */
export function chooseSweepArray(arrays: readonly StoredArray[], settings: SweepSettings): StoredArray {
  const { variable, parameter = 'S21', delayStep } = settings;
  const array = variable === undefined ? inferArray(arrays, parameter) : requireArray(arrays, variable, 'variable');
  if (array.fault) throw array.fault;
  if (sizeOf(array.shape) === 0) throw new DataError(`${array.name} is empty. Save the file again with its data.`);
  if (!array.read) throw new DataError(`${describeArray(array)} cannot be read. Save it as a plain complex array.`);
  if (array.kind === 'real' && delayStep === undefined) {
    throw new DataError(
      `${describeArray(array)} has no phase, so no delay profile can be made from it. Save the complex values.`,
    );
  }
  return array;
}

function inferArray(arrays: readonly StoredArray[], parameter: string): StoredArray {
  const complex = arrays.filter(({ kind, shape }) => kind === 'complex' && sizeOf(shape) > 1);
  const named = complex.filter((array) => isNamed(array, parameter));
  const chosen = findArray(complex, parameter) ?? [named, complex].find((some) => some.length === 1)?.[0];
  if (chosen) return chosen;
  if (complex.length > 0) {
    throw new DataError(
      `it holds several complex arrays: ${describeArrays(complex)}. ` +
        `Name one under sweeps: in campaign.yaml, as in "variable: ${complex[0].name}".`,
      undefined,
      { kind: 'missing-key', key: 'sweeps.variable' },
    );
  }
  const unreadable = arrays.find(({ fault }) => fault);
  if (unreadable) return unreadable;
  if (arrays.length === 1 && arrays[0].read) return arrays[0];
  throw new DataError(
    `it holds no complex array, so no phase, and no delay profile can be made from it. It holds ` +
      `${describeArrays(arrays)}. Save the sweeps as one plain complex array.`,
  );
}

/** Where the array is a swept S-matrix rather than a grid of positions: the index to take along each port dimension. */
export function portsOf(
  array: StoredArray,
  sweepDimension: number,
  parameter: string | undefined,
  warnings: string[],
): { dimension: number; index: number }[] | undefined {
  if (parameter !== undefined && (isNamed(array, parameter) || findArray([array], parameter))) return undefined;
  const others = [...array.shape.keys()].filter((other) => other !== sweepDimension && array.shape[other] > 1);
  const [rows, columns] = others.map((other) => array.shape[other]);
  const namesOneParameter = /^s\d\d$/i.test(lastNameOf(array));
  if (others.length !== 2 || rows !== columns || namesOneParameter) {
    if (parameter === undefined || (parameter.toUpperCase() === 'S21' && !namesOneParameter)) return undefined;
    throw new DataError(
      `there is no parameter ${parameter} in ${describeArray(array)}. Remove "parameter", or name the array with "variable".`,
    );
  }
  const isNamedAsMatrix = /^(s|s_?(par\w*|mat\w*)|parameters)$/i.test(lastNameOf(array));
  if (parameter === undefined && !(isNamedAsMatrix && rows === 2)) {
    if (rows === 2 || isNamedAsMatrix) {
      warnings.push(
        `${describeArray(array)} was read as ${rows * columns} positions. If it is the S-matrix of ${rows} ports, ` +
          'write "parameter: S21" under sweeps: in campaign.yaml.',
      );
    }
    return undefined;
  }
  const wanted = parameter ?? 'S21';
  const ports = /^s(\d)(\d)$/i.exec(wanted)?.slice(1).map(Number) ?? [];
  if (ports.length === 0 || ports.some((port) => port < 1 || port > rows)) {
    throw new DataError(
      `there is no parameter ${wanted} in ${describeArray(array)}. Choose from S11 to S${rows}${rows}.`,
    );
  }
  if (parameter === undefined || !isNamedAsMatrix) {
    warnings.push(
      `${describeArray(array)} was read as the S-matrix of ${rows} ports, and only ${wanted} was taken. If it holds ` +
        `${rows * columns} positions, ${parameter === undefined ? 'give it another name than S' : 'remove "parameter"'}.`,
    );
  }
  return others.map((dimension, n) => ({ dimension, index: ports[n] - 1 }));
}
