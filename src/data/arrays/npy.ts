// NumPy's .npy, versions 1 to 3: real and complex numbers of every usual size, in either byte order and in C or
// Fortran order. Pickled objects and structured arrays are listed but never decoded.
import { LIMITS } from '../limits.js';
import { damaged } from './inflate.js';
import { bytesOf, decodeNumbers, isNumberType, latin1, viewOf } from './numbers.js';
import { sizeOf, stridesOf, type ArrayFile, type StoredArray, type Values } from './stored-array.js';

/** Only a structured array of many fields has a longer header, which is not worth unpacking. */
export const MAX_HEADER_BYTES = 10_012;

const OTHER_TYPES: Partial<Record<string, string>> = { O: 'pickled object', U: 'text', S: 'text', b: 'logical' };

export function readNpy(bytes: Uint8Array, name: string): ArrayFile {
  return { format: 'NumPy npy', isColumnMajor: false, arrays: [npyArray(name, bytes, bytes.length, () => bytes)] };
}

/** An array from the start of its file; `whole` is called only when the values are wanted. */
export function npyArray(name: string, start: Uint8Array, fileBytes: number, whole: () => Uint8Array): StoredArray {
  const dataAt = npyHeaderBytes(start);
  if (dataAt > MAX_HEADER_BYTES && dataAt <= fileBytes)
    return { name, shape: [], kind: 'structured array of many fields' };
  const header = latin1(start.subarray(0, dataAt));
  const lengths = /['"]shape['"]\s*:\s*\(([\d\sL,]*)\)/.exec(header)?.[1];
  const order = /['"]fortran_order['"]\s*:\s*(True|False)/.exec(header)?.[1];
  const shape = lengths?.match(/\d+/g)?.map(Number) ?? [];
  if (dataAt > start.length || lengths === undefined || !order || shape.length > LIMITS.nesting) {
    throw damaged(`${name} has no valid NumPy header`);
  }

  const [, byteOrder, letter, size] = /['"]descr['"]\s*:\s*['"]([<>|=]?)([a-zA-Z])(\d*)['"]/.exec(header) ?? [];
  const isComplex = letter === 'c';
  const type = isComplex ? `f${Number(size) / 2}` : `${letter}${size}`;
  if (!isNumberType(type)) return { name, shape, kind: OTHER_TYPES[letter] ?? 'structured or unusual type' };

  const [count, stride] = [sizeOf(shape), Number(size)];
  const read = (): Values => {
    if (dataAt + count * stride !== fileBytes) {
      throw damaged(`${name} should hold ${count * stride} bytes of values and holds ${fileBytes - dataAt}`);
    }
    const bytes = whole();
    const part = (offset: number): Float64Array => {
      const values = decodeNumbers(bytes.subarray(dataAt + offset), type, byteOrder !== '>', count, stride);
      return order === 'True' ? rowMajor(values, shape) : values;
    };
    return { re: part(0), im: isComplex ? part(bytesOf(type)) : undefined };
  };
  return { name, shape, kind: isComplex ? 'complex' : 'real', read };
}

/** Where the values start, from the first 12 bytes. */
export function npyHeaderBytes(start: Uint8Array): number {
  if (start.length >= 12 && latin1(start.subarray(0, 6)) === '\x93NUMPY' && start[6] >= 1 && start[6] <= 3) {
    return start[6] === 1 ? 10 + viewOf(start).getUint16(8, true) : 12 + viewOf(start).getUint32(8, true);
  }
  throw damaged('an array has no valid NumPy header');
}

/** Fortran order is only how NumPy happened to hold an array, so it must not change the order of the positions. */
function rowMajor(columnMajor: Float64Array, shape: readonly number[]): Float64Array {
  const strides = stridesOf(shape, true);
  const index = shape.map(() => 0);
  const values = new Float64Array(columnMajor.length);
  for (let to = 0, from = 0; to < values.length; to++) {
    values[to] = columnMajor[from];
    for (let axis = shape.length - 1; axis >= 0; axis--) {
      from += strides[axis];
      if (++index[axis] < shape[axis]) break;
      from -= strides[axis] * shape[axis];
      index[axis] = 0;
    }
  }
  return values;
}
