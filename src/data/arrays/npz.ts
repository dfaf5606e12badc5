// NumPy's .npz, from savez and savez_compressed: a zip archive of .npy files. The directory is walked here, on
// node:zlib, so that an array's shape is known before it is unpacked and its checksum is verified after.
import * as zlib from 'node:zlib';
import { DataError, dataFault } from '../../input/errors.js';
import { LIMITS } from '../limits.js';
import { damaged, inflateStart, inflateWhole } from './inflate.js';
import { MAX_HEADER_BYTES, npyArray, npyHeaderBytes } from './npy.js';
import { viewOf } from './numbers.js';
import { tooLarge, type ArrayFile, type StoredArray } from './stored-array.js';

const [LOCAL_HEADER, DIRECTORY_ENTRY, DIRECTORY_END] = [0x04034b50, 0x02014b50, 0x06054b50];
const [STORED, DEFLATED] = [0, 8];
const IN_ZIP64 = 0xffffffff;

interface Entry {
  name: string;
  method: number;
  checksum: number;
  size: number;
  packed: Uint8Array;
}

export function readNpz(bytes: Uint8Array): ArrayFile {
  const entries = entriesOf(bytes);
  const faults: DataError[] = [];
  const arrays = entries
    .filter(({ name }) => name.endsWith('.npy') && !name.startsWith('__MACOSX/'))
    .map((entry): StoredArray => {
      try {
        return arrayOf(entry);
      } catch (error) {
        // One array that cannot be opened is no reason to refuse the others.
        const fault = dataFault(error);
        faults.push(fault);
        return { name: entry.name.slice(0, -'.npy'.length), shape: [], kind: 'unreadable', fault };
      }
    });
  if (faults.length > 0 && faults.length === arrays.length) throw faults[0];
  if (arrays.length === 0 && entries.length > 0) {
    throw new DataError(
      entries.some(({ name }) => name.startsWith('xl/'))
        ? 'this is an Excel workbook. Save the sheet as CSV.'
        : 'this is a zip archive without NumPy arrays. Unpack it first.',
    );
  }
  return { format: 'NumPy npz', isColumnMajor: false, arrays };
}

function arrayOf({ name: fileName, method, checksum, size, packed }: Entry): StoredArray {
  const name = fileName.slice(0, -'.npy'.length);
  if (method !== STORED && method !== DEFLATED) {
    throw new DataError(`${name} is packed in a way that NumPy does not use. Save it with numpy.savez.`);
  }
  const whole = (): Uint8Array => {
    if (size > LIMITS.decompressedBytes) throw tooLarge(name);
    const bytes = method === STORED ? packed : inflateWhole(packed, 'raw', size);
    // Node has crc32 from 20.15 on.
    if (bytes.length !== size || ('crc32' in zlib && zlib.crc32(bytes) !== checksum)) {
      throw damaged(`${name} fails its checksum`);
    }
    return bytes;
  };
  const start = (wanted: number): Uint8Array => (method === STORED ? packed : inflateStart(packed, 'raw', wanted));
  return npyArray(name, start(Math.min(npyHeaderBytes(start(128)), MAX_HEADER_BYTES)), size, whole);
}

function entriesOf(bytes: Uint8Array): Entry[] {
  const view = viewOf(bytes);
  const field = (at: number, size: 2 | 4): number => {
    if (at + size > bytes.length) throw damaged('its zip directory points past its end');
    return size === 2 ? view.getUint16(at, true) : view.getUint32(at, true);
  };
  // The directory's last record has 22 bytes and a comment of up to 65,535.
  let end = bytes.length - 22;
  const earliest = Math.max(0, end - 0xffff);
  while (end >= earliest && field(end, 4) !== DIRECTORY_END) end--;
  if (end < earliest) throw damaged('its zip directory is missing');

  const entries: Entry[] = [];
  let packedBytes = 0;
  for (let at = field(end + 16, 4); entries.length < field(end + 10, 2);) {
    if (field(at, 4) !== DIRECTORY_ENTRY) throw damaged('its zip directory is broken');
    const extraAt = at + 46 + field(at + 28, 2);
    const name = new TextDecoder().decode(bytes.subarray(at + 46, extraAt));
    // Zip64 puts the fields that overflow, in this order, into an extra record of 8 bytes each.
    let wideAt = extraAt - 4;
    const [size, packedSize, headerAt] = [24, 20, 42].map((offset) => {
      if (field(at + offset, 4) !== IN_ZIP64) return field(at + offset, 4);
      wideAt += 8;
      return field(wideAt, 4) + 2 ** 32 * field(wideAt + 4, 4);
    });
    if (field(headerAt, 4) !== LOCAL_HEADER) throw damaged('its zip directory is broken');
    const dataAt = headerAt + 30 + field(headerAt + 26, 2) + field(headerAt + 28, 2);
    packedBytes += packedSize;
    if (Math.max(dataAt + packedSize, packedBytes) > bytes.length) throw damaged('its zip directory is broken');
    const packed = bytes.subarray(dataAt, dataAt + packedSize);
    entries.push({ name, method: field(at + 10, 2), checksum: field(at + 16, 4), size, packed });
    at = extraAt + field(at + 30, 2) + field(at + 32, 2);
  }
  return entries;
}
