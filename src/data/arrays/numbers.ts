/** A NumPy type code without its byte order: signed, unsigned or floating, and the size in bytes. */
export type NumberType = 'i1' | 'u1' | 'i2' | 'u2' | 'i4' | 'u4' | 'i8' | 'u8' | 'f2' | 'f4' | 'f8';

const GETTERS: Record<NumberType, (view: DataView, at: number, isLittleEndian: boolean) => number> = {
  i1: (view, at) => view.getInt8(at),
  u1: (view, at) => view.getUint8(at),
  i2: (view, at, isLittleEndian) => view.getInt16(at, isLittleEndian),
  u2: (view, at, isLittleEndian) => view.getUint16(at, isLittleEndian),
  i4: (view, at, isLittleEndian) => view.getInt32(at, isLittleEndian),
  u4: (view, at, isLittleEndian) => view.getUint32(at, isLittleEndian),
  i8: (view, at, isLittleEndian) => Number(view.getBigInt64(at, isLittleEndian)),
  u8: (view, at, isLittleEndian) => Number(view.getBigUint64(at, isLittleEndian)),
  f2: (view, at, isLittleEndian) => halfFloat(view.getUint16(at, isLittleEndian)),
  f4: (view, at, isLittleEndian) => view.getFloat32(at, isLittleEndian),
  f8: (view, at, isLittleEndian) => view.getFloat64(at, isLittleEndian),
};

function halfFloat(bits: number): number {
  const [sign, exponent, fraction] = [bits >> 15 ? -1 : 1, (bits >> 10) & 31, (bits & 1023) / 1024];
  if (exponent === 31) return fraction === 0 ? sign * Infinity : NaN;
  return exponent === 0 ? sign * fraction * 2 ** -14 : sign * (1 + fraction) * 2 ** (exponent - 15);
}

export function isNumberType(code: string): code is NumberType {
  return Object.hasOwn(GETTERS, code);
}

export function bytesOf(type: NumberType): number {
  return Number(type[1]);
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

export function latin1(bytes: Uint8Array): string {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength).toString('latin1');
}

/** Decodes `count` numbers that start `stride` bytes apart. The caller has checked that the bytes are there. */
export function decodeNumbers(
  bytes: Uint8Array,
  type: NumberType,
  isLittleEndian: boolean,
  count: number,
  stride = bytesOf(type),
): Float64Array {
  const [view, get, values] = [viewOf(bytes), GETTERS[type], new Float64Array(count)];
  for (let n = 0; n < count; n++) values[n] = get(view, n * stride, isLittleEndian);
  return values;
}
