import { Packr, RESET_BUFFER_MODE } from 'msgpackr/pack';
import { isMapping } from '../input/mapping.js';

// Plain MessagePack, without msgpackr's private extensions, so that Python can read it too.
// skipValues is documented, but missing from the declared options.
const OPTIONS = { useRecords: false, variableMapSize: true, skipValues: [undefined] };
const packr = new Packr(OPTIONS);

const ARRAYS = {
  float64: Float64Array,
  float32: Float32Array,
  int32: Int32Array,
  uint32: Uint32Array,
  int16: Int16Array,
  uint16: Uint16Array,
  int8: Int8Array,
};

interface PackedArray {
  dtype: keyof typeof ARRAYS;
  shape: [number];
  data: Uint8Array;
}

/** An object is copied only if `convert` changes it, since a unit has thousands of small ones. */
function mapValues(value: object, convert: (item: unknown) => unknown): unknown {
  if (Array.isArray(value)) return value.map((item) => convert(item) ?? null);
  const fields = value as Record<string, unknown>;
  let copy: Record<string, unknown> | undefined;
  for (const key of Object.keys(fields)) {
    const item = convert(fields[key]);
    if (Object.is(item, fields[key])) continue;
    copy ??= { ...fields };
    copy[key] = item;
  }
  return copy ?? value;
}

function packArrays(value: unknown): unknown {
  if (typeof value === 'function')
    throw new Error('A record that leaves its transmitter or its pass cannot hold a function.');
  if (typeof value !== 'object' || value === null || value instanceof Uint8Array) return value;
  const prototype: unknown = Object.getPrototypeOf(value);
  if (Array.isArray(value) || prototype === Object.prototype) return mapValues(value, packArrays);
  if (prototype === null) return mapValues({ ...value }, packArrays);
  for (const [dtype, Type] of Object.entries(ARRAYS)) {
    if (!(value instanceof Type)) continue;
    return { dtype, shape: [value.length], data: Buffer.from(value.buffer, value.byteOffset, value.byteLength) };
  }
  throw new Error(
    `A record that leaves its transmitter or its pass cannot hold a ${value.constructor.name}. Use plain objects and arrays.`,
  );
}

function isPackedArray(value: object): value is PackedArray {
  return (
    'dtype' in value &&
    Object.hasOwn(ARRAYS, String(value.dtype)) &&
    'data' in value &&
    value.data instanceof Uint8Array
  );
}

function unpackArrays(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  // A view would keep all the bytes alive.
  if (value instanceof Uint8Array) return Buffer.from(value);
  // The copy puts the data at an aligned offset.
  return isPackedArray(value)
    ? new ARRAYS[value.dtype](new Uint8Array(value.data).buffer)
    : mapValues(value, unpackArrays);
}

/** As `encode`, but in msgpackr's work buffer, so the bytes last only until anything else is packed. */
export function encodeInPlace(value: unknown): Uint8Array {
  return packr.pack(packArrays(value), RESET_BUFFER_MODE);
}

/** Numeric arrays become { dtype, shape, data } maps. */
export function encode(value: unknown): Uint8Array {
  return new Uint8Array(encodeInPlace(value));
}

/** The field that is `leftOut` costs next to nothing, however large. */
export function decode(bytes: Uint8Array, leftOut?: string): unknown {
  const value: unknown = packr.unpack(bytes);
  return unpackArrays(leftOut !== undefined && isMapping(value) ? { ...value, [leftOut]: {} } : value);
}
