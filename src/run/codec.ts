import { Packr } from 'msgpackr/pack';

// Plain MessagePack, without msgpackr's private extensions, so that Python can read it too.
const packr = new Packr({ useRecords: false, variableMapSize: true, copyBuffers: true });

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

function mapValues(value: object, convert: (item: unknown) => unknown): unknown {
  if (Array.isArray(value)) return value.map((item) => convert(item) ?? null);
  const defined = Object.entries(value).filter(([, item]) => item !== undefined);
  return Object.fromEntries(defined.map(([key, item]) => [key, convert(item)]));
}

function packArrays(value: unknown): unknown {
  if (typeof value === 'function') throw new Error('A record that leaves its transmitter cannot hold a function.');
  if (typeof value !== 'object' || value === null || value instanceof Uint8Array) return value;
  if (Array.isArray(value) || [Object.prototype, null].includes(Object.getPrototypeOf(value) as object | null)) {
    return mapValues(value, packArrays);
  }
  for (const [dtype, Type] of Object.entries(ARRAYS)) {
    if (!(value instanceof Type)) continue;
    return { dtype, shape: [value.length], data: Buffer.from(value.buffer, value.byteOffset, value.byteLength) };
  }
  throw new Error(
    `A record that leaves its transmitter cannot hold a ${value.constructor.name}. Use plain objects and arrays.`,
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
  if (typeof value !== 'object' || value === null || value instanceof Uint8Array) return value;
  // The copy puts the data at an aligned offset.
  return isPackedArray(value)
    ? new ARRAYS[value.dtype](new Uint8Array(value.data).buffer)
    : mapValues(value, unpackArrays);
}

/** Numeric arrays become { dtype, shape, data } maps. */
export function encode(value: unknown): Uint8Array {
  // The copy lets go of msgpackr's larger work buffer.
  return new Uint8Array(packr.pack(packArrays(value)));
}

export function decode(bytes: Uint8Array): unknown {
  return unpackArrays(packr.unpack(bytes));
}
