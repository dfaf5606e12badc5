// MAT 7.3, which MATLAB writes with -v7.3, and plain HDF5 as h5py writes it: real and complex arrays, compressed or
// not, inside groups, structs and cells. The HDF5 library runs in WebAssembly on a copy of the file in memory, so
// a link inside the file cannot reach the disk.
import { Dataset, File, Group, ready, type Entity, type Metadata } from 'h5wasm';
import { UserError } from '../../input/errors.js';
import { LIMITS } from '../limits.js';
import { arrayCounter, joinElements, prefixed } from './containers.js';
import { damaged } from './inflate.js';
import { decodeNumbers, isNumberType, latin1, type NumberType } from './numbers.js';
import { sizeOf, tooLarge, type ArrayFile, type StoredArray, type Values } from './stored-array.js';

const hdf5 = await ready;
// Without this a failed read prints to the console and returns whatever was in memory.
hdf5.activate_throwing_error_handler();

const [INTEGER, FLOAT, REFERENCE] = [0, 1, 7];
const ADDRESS_BYTES = 8;
const NUMERIC_CLASS = /^(double|single|u?int\d+)$/;
const OTHER_CLASSES: Partial<Record<string, string>> = { char: 'text', logical: 'logical' };

interface Walk {
  isMatlab: boolean;
  count: (depth: number) => void;
  /** What a cell or a struct element points to. */
  follow: (address: Uint8Array) => Entity | null;
}

let opened = 0;

/** The arrays can be read until `use` returns. */
export function withHdf5<Result>(bytes: Uint8Array, use: (file: ArrayFile) => Result): Result {
  const isMatlab = latin1(bytes.subarray(0, 6)) === 'MATLAB';
  const path = `/${opened++}.h5`;
  hdf5.FS.writeFile(path, bytes);
  let file: File | undefined;
  try {
    const root = (file = guarded(() => new File(path, 'r')));
    const walk = { isMatlab, count: arrayCounter(), follow: follower(root) };
    const arrays = guarded(() => fieldsOf(root).flatMap((name) => prefixed(name, arraysIn(root.get(name), 0, walk))));
    return use({ format: isMatlab ? 'MAT 7.3' : 'HDF5', isColumnMajor: isMatlab, arrays });
  } finally {
    hdf5.FS.unlink(path);
    guarded(() => file?.close());
  }
}

function guarded<Result>(call: () => Result): Result {
  try {
    return call();
  } catch (error) {
    throw error instanceof UserError ? error : damaged('its HDF5 structure cannot be read');
  }
}

/** MATLAB keeps what cells point to in #refs#. Indexing it once is linear; the library searches for each pointer. */
function follower(root: File): Walk['follow'] {
  let paths: Map<string, string> | undefined;
  return (address) => {
    paths ??= new Map(
      hdf5.get_names(root.file_id, '/#refs#', false).map((name) => {
        const path = `/#refs#/${name}`;
        return [hdf5.create_object_reference(root.file_id, path).slice(0, ADDRESS_BYTES).join(), path];
      }),
    );
    const path = paths.get(address.join());
    if (path === undefined) throw damaged('a cell points to nothing');
    return root.get(path);
  };
}

function fieldsOf(group: Group): string[] {
  return group.keys().filter((name) => !name.startsWith('#'));
}

function matlabClassOf(entity: Group | Dataset): string | undefined {
  const value = 'MATLAB_class' in entity.attrs ? entity.get_attribute('MATLAB_class', true) : undefined;
  return typeof value === 'string' ? value : undefined;
}

/** The arrays that an object is or holds, named by what follows its own name. */
function arraysIn(entity: Entity | null, depth: number, walk: Walk): StoredArray[] {
  walk.count(depth);
  if (!(entity instanceof Group || entity instanceof Dataset)) return [{ name: '', shape: [], kind: 'link' }];
  const matlabClass = matlabClassOf(entity);
  if (entity instanceof Group) {
    if (matlabClass === undefined || matlabClass === 'struct') return arraysInStruct(entity, depth, walk);
    return [{ name: '', shape: [], kind: 'MATLAB_sparse' in entity.attrs ? 'sparse matrix' : 'MATLAB object' }];
  }
  if ('MATLAB_empty' in entity.attrs) return [{ name: '', shape: [0, 0], kind: 'real' }];
  if (walk.isMatlab && entity.metadata.type === REFERENCE) {
    const elements: StoredArray[][] = [];
    const addresses = rawBytesOf(entity);
    for (let at = 0; at < addresses.length; at += entity.metadata.size) {
      elements.push(arraysIn(walk.follow(addresses.subarray(at, at + ADDRESS_BYTES)), depth + 1, walk));
    }
    return joinElements(elements, matlabClass === 'cell' ? '{}' : '()');
  }
  const shape = walk.isMatlab ? (entity.shape ?? [0]).toReversed() : (entity.shape ?? [0]);
  if (matlabClass !== undefined && !NUMERIC_CLASS.test(matlabClass)) {
    return [{ name: '', shape, kind: OTHER_CLASSES[matlabClass] ?? 'MATLAB object' }];
  }
  return [numericArray(entity, shape)];
}

function arraysInStruct(group: Group, depth: number, walk: Walk): StoredArray[] {
  return fieldsOf(group).flatMap((field) => {
    const member = group.get(field);
    const arrays = arraysIn(member, depth + 1, walk);
    // Each field of a struct array is a list of pointers of its own, so its index comes back after the field's name.
    const named = (array: StoredArray): StoredArray => ({
      ...array,
      name: array.name.replace(/^(\([\d:]+\))?/, (index) => `${index}.${field}`),
      members: array.members?.map(named),
    });
    return arrays.map(named);
  });
}

function numberTypeOf({ type, signed, size }: Metadata): NumberType | undefined {
  const code = `${type === FLOAT ? 'f' : signed ? 'i' : 'u'}${size}`;
  return (type === INTEGER || type === FLOAT) && isNumberType(code) ? code : undefined;
}

function numericArray(dataset: Dataset, shape: number[]): StoredArray {
  const { metadata } = dataset;
  const members = metadata.compound_type?.members;
  const parts = members
    ? [/^r(e|eal)?$/i, /^i(m|mag)?$/i].map((name) => members.find((member) => name.test(member.name)))
    : [{ ...metadata, offset: 0 }];
  const decoders = parts.flatMap((part) => {
    const type = part && numberTypeOf(part);
    if (!type || part.offset + part.size > metadata.size || part.littleEndian !== parts[0]?.littleEndian) return [];
    // The library hands over little-endian values, whatever the file holds.
    return (bytes: Uint8Array) => decodeNumbers(bytes.subarray(part.offset), type, true, sizeOf(shape), metadata.size);
  });
  if (decoders.length < parts.length) return { name: '', shape, kind: 'text or unusual type' };
  const read = (): Values => {
    const bytes = guarded(() => rawBytesOf(dataset));
    return { re: decoders[0](bytes), im: decoders.at(1)?.(bytes) };
  };
  return { name: '', shape, kind: members ? 'complex' : 'real', read };
}

/** The library's own `value` makes three objects of each complex number. */
function rawBytesOf({ file_id, path, metadata }: Dataset): Uint8Array {
  const length = metadata.size * sizeOf(metadata.shape ?? [0]);
  if (!(length <= LIMITS.decompressedBytes)) throw tooLarge(path.slice(1));
  if (length === 0) return new Uint8Array();
  const at = hdf5._malloc(length);
  if (at === 0) throw tooLarge(path.slice(1));
  try {
    hdf5.get_dataset_data(file_id, path, null, null, null, BigInt(at));
    return hdf5.HEAPU8.slice(at, at + length);
  } finally {
    hdf5._free(at);
  }
}
