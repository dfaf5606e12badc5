import { damaged } from './inflate.js';
import { bytesOf, decodeNumbers, latin1, viewOf, type NumberType } from './numbers.js';

export const MATRIX = 14;
export const COMPRESSED = 15;

const NUMBER_TYPES: Partial<Record<number, NumberType>> = {
  1: 'i1',
  2: 'u1',
  3: 'i2',
  4: 'u2',
  5: 'i4',
  6: 'u4',
  7: 'f4',
  9: 'f8',
  12: 'i8',
  13: 'u8',
};

/** Walks the tagged data elements of which a MAT 5 file, and each array in it, is made. */
export class Elements {
  private readonly view: DataView;

  constructor(
    private readonly bytes: Uint8Array,
    readonly isLittleEndian: boolean,
    public at = 0,
  ) {
    this.view = viewOf(bytes);
  }

  get isDone(): boolean {
    return this.at >= this.bytes.length;
  }

  /** The next element's type and size, without moving on. */
  peek(): { type: number; size: number; tagSize: number } {
    if (this.at + 8 > this.bytes.length) throw damaged('it ends in the middle of a variable');
    const first = this.view.getUint32(this.at, this.isLittleEndian);
    // Up to four bytes of data share eight bytes with a tag of half the size.
    if (first >>> 16) return { type: first & 0xffff, size: first >>> 16, tagSize: 4 };
    return { type: first, size: this.view.getUint32(this.at + 4, this.isLittleEndian), tagSize: 8 };
  }

  next(): { type: number; data: Uint8Array } {
    const { type, size, tagSize } = this.peek();
    const start = this.at + tagSize;
    if (start + size > this.bytes.length) throw damaged('it ends in the middle of a variable');
    if (tagSize === 4 && size > 4) throw damaged('a variable has an impossible tag');
    this.at += type === COMPRESSED ? tagSize + size : 8 * Math.ceil((tagSize + size) / 8);
    return { type, data: this.bytes.subarray(start, start + size) };
  }

  /** MATLAB stores numbers in the smallest type that holds them, whatever the class of the array. */
  numbers(fewest: number, most = fewest): Float64Array {
    const { type, data } = this.next();
    const numberType = NUMBER_TYPES[type];
    const count = numberType ? data.length / bytesOf(numberType) : NaN;
    if (!numberType || !Number.isInteger(count) || count < fewest || count > most) {
      throw damaged('a variable does not hold the values that its header promises');
    }
    return decodeNumbers(data, numberType, this.isLittleEndian, count);
  }
}

export function nameIn(bytes: Uint8Array): string {
  return latin1(bytes.subarray(0, 128)).split('\0')[0];
}
