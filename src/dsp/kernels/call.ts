import { aligned, kernels, type Address, type ArrayKernel } from './instance.js';

type Numbers = readonly number[] | Float64Array | Uint8Array;

/** An instance of a class of assembly/, with its keys in the order of the fields: first the arrays, then the doubles. */
export type Fields = Readonly<Record<string, number | Numbers>>;

/** The call in hand: where its room starts, how much of it is taken, and which arrays it gives back from where. */
let base: Address = 0;
let taken = 0;
let wanted: readonly Numbers[] = [];
const wantedAt: Address[] = [];

function room(bytes: number): Address {
  const address = base + taken;
  taken += aligned(bytes);
  kernels().borrow(taken);
  return address;
}

/** It has room for one more, which the odd half of a last vector needs. */
function placeArray(values: Numbers): Address {
  const address = room(8 * values.length + 8);
  kernels().doubles.set(values, address / 8);
  const output = wanted.indexOf(values);
  if (output >= 0) wantedAt[output] = address;
  return address;
}

function placeFields(fields: Fields): Address {
  const values = Object.values(fields);
  const address = room(8 * values.length);
  for (let field = 0, word = address / 4; field < values.length; field++) {
    const value = values[field];
    if (typeof value === 'number') {
      word += word % 2;
      kernels().doubles[word / 2] = value;
      word += 2;
    } else {
      // Placing it may replace the views.
      const placed = placeArray(value);
      kernels().words[word++] = placed;
    }
  }
  return address;
}

function place(argument: number | Numbers | Fields): number {
  if (typeof argument === 'number') return argument;
  return Array.isArray(argument) || ArrayBuffer.isView(argument)
    ? placeArray(argument as Numbers)
    : placeFields(argument as Fields);
}

/** Calls a kernel with copies of its arguments, each array as doubles, and copies back those that are `outputs`. */
export function callKernel(
  name: ArrayKernel,
  args: readonly (number | Numbers | Fields)[],
  outputs: readonly (Float64Array | Uint8Array)[] = [],
): number {
  const wasm = kernels();
  base = wasm.borrow(0);
  taken = 0;
  wanted = outputs;
  const result = wasm.run[name](...args.map(place));
  for (let n = 0; n < outputs.length; n++) outputs[n].set(wasm.doublesAt(wantedAt[n], outputs[n].length));
  wanted = [];
  return result;
}
