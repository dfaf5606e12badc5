// MAT 7.3, which MATLAB writes with -v7.3, and plain HDF5 as h5py writes it: real and complex arrays, compressed or
// not, inside groups, structs and cells. Links to other files are not followed.
import type { Metadata } from 'h5wasm';
import { arrayCounter, joinElements, prefixed } from './containers.js';
import { withHdf5File, type Hdf5File } from './hdf5-library.js';
import { damaged } from './inflate.js';
import { decodeNumbers, isNumberType, latin1, type NumberType } from './numbers.js';
import { sizeOf, type ArrayFile, type StoredArray, type Values } from './stored-array.js';

const [INTEGER, FLOAT, REFERENCE] = [0, 1, 7];
const ADDRESS_BYTES = 8;
const NUMERIC_CLASS = /^(double|single|u?int\d+)$/;
const OTHER_CLASSES: Partial<Record<string, string>> = { char: 'text', logical: 'logical' };

interface Walk {
  file: Hdf5File;
  isMatlab: boolean;
  count: (depth: number) => void;
  /** The path of what a cell or a struct element points to. */
  follow: (address: Uint8Array) => string;
}

/** The arrays can be read until `use` returns. */
export function withHdf5<Result>(bytes: Uint8Array, use: (file: ArrayFile) => Result): Promise<Result> {
  const isMatlab = latin1(bytes.subarray(0, 6)) === 'MATLAB';
  return withHdf5File(bytes, (file) => {
    const walk = { file, isMatlab, count: arrayCounter(), follow: follower(file) };
    const arrays = fieldsOf(file, '').flatMap((name) => prefixed(name, arraysIn(`/${name}`, 0, walk)));
    return use({ format: isMatlab ? 'MAT 7.3' : 'HDF5', isColumnMajor: isMatlab, arrays });
  });
}

/** MATLAB keeps what cells point to in #refs#. Indexing it once is linear; the library searches for each pointer. */
function follower(file: Hdf5File): Walk['follow'] {
  const keyOf = (address: ArrayLike<number>): string => Array.from(address).slice(0, ADDRESS_BYTES).join();
  let paths: Map<string, string> | undefined;
  return (address) => {
    paths ??= new Map(
      file.namesIn('/#refs#').map((name) => [keyOf(file.addressOf(`/#refs#/${name}`)), `/#refs#/${name}`]),
    );
    const path = paths.get(keyOf(address));
    if (path === undefined) throw damaged('a cell points to nothing');
    return path;
  };
}

function fieldsOf(file: Hdf5File, path: string): string[] {
  return file.namesIn(path).filter((name) => !name.startsWith('#'));
}

/** The arrays that an object is or holds, named by what follows its own name. */
function arraysIn(path: string, depth: number, walk: Walk): StoredArray[] {
  const { file, isMatlab } = walk;
  walk.count(depth);
  const type = file.typeOf(path);
  if (!type) return [{ name: '', shape: [], kind: 'link' }];
  const attributes = file.attributesOf(path);
  const matlabClass = attributes.includes('MATLAB_class') ? file.textAttribute(path, 'MATLAB_class') : undefined;
  if (type === 'group') {
    if (matlabClass === undefined || matlabClass === 'struct') return arraysInStruct(path, depth, walk);
    return [{ name: '', shape: [], kind: attributes.includes('MATLAB_sparse') ? 'sparse matrix' : 'MATLAB object' }];
  }
  if (attributes.includes('MATLAB_empty')) return [{ name: '', shape: [0, 0], kind: 'real' }];
  const metadata = file.metadataOf(path);
  const shape = isMatlab ? (metadata.shape ?? [0]).toReversed() : (metadata.shape ?? [0]);
  if (isMatlab && metadata.type === REFERENCE) {
    const elements: StoredArray[][] = [];
    const addresses = file.bytesOf(path, metadata);
    for (let at = 0; at < addresses.length; at += metadata.size) {
      elements.push(arraysIn(walk.follow(addresses.subarray(at, at + ADDRESS_BYTES)), depth + 1, walk));
    }
    return joinElements(elements, matlabClass === 'cell' ? '{}' : '()');
  }
  if (matlabClass !== undefined && !NUMERIC_CLASS.test(matlabClass)) {
    return [{ name: '', shape, kind: OTHER_CLASSES[matlabClass] ?? 'MATLAB object' }];
  }
  return [numericArray(metadata, shape, () => file.bytesOf(path, metadata))];
}

function arraysInStruct(path: string, depth: number, walk: Walk): StoredArray[] {
  return fieldsOf(walk.file, path).flatMap((field) => {
    const member = `${path}/${field}`;
    // Each field of a struct array is a list of pointers of its own, so its index must move before the field's name.
    const index = walk.file.typeOf(member) === 'dataset' ? /^(\([\d:]+\))?/ : /^/;
    const named = (array: StoredArray): StoredArray => ({
      ...array,
      name: array.name.replace(index, (found) => `${found}.${field}`),
      members: array.members?.map(named),
    });
    return arraysIn(member, depth + 1, walk).map(named);
  });
}

function numberTypeOf({ type, signed, size }: Metadata): NumberType | undefined {
  const code = `${type === FLOAT ? 'f' : signed ? 'i' : 'u'}${size}`;
  return (type === INTEGER || type === FLOAT) && isNumberType(code) ? code : undefined;
}

function numericArray(metadata: Metadata, shape: number[], load: () => Uint8Array): StoredArray {
  const members = metadata.compound_type?.members;
  const parts = members
    ? [/^r(e|eal)?$/i, /^i(m|mag)?$/i].map((name) => members.find((member) => name.test(member.name)))
    : [{ ...metadata, offset: 0 }];
  const decoders = parts.flatMap((part) => {
    const type = part && numberTypeOf(part);
    if (!type || part.offset + part.size > metadata.size || part.littleEndian !== parts[0]?.littleEndian) return [];
    return (bytes: Uint8Array) => decodeNumbers(bytes.subarray(part.offset), type, true, sizeOf(shape), metadata.size);
  });
  if (decoders.length < parts.length) return { name: '', shape, kind: 'text or unusual type' };
  const read = (): Values => {
    const bytes = load();
    return { re: decoders[0](bytes), im: decoders.at(1)?.(bytes) };
  };
  return { name: '', shape, kind: members ? 'complex' : 'real', read };
}
