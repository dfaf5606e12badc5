// MAT 5, which MATLAB writes with -v6 and -v7 (its default), Octave with -v7 and SciPy with savemat: either byte
// order, compressed or not, real and complex arrays of every numeric class, inside structs and cells at any depth.
// Text, sparse matrices and objects (table, sparameters, comm.Ray) are listed but cannot be read.
import { LIMITS } from '../limits.js';
import { arrayCounter, joinElements, prefixed } from './containers.js';
import { damaged, inflateStart, inflateWhole } from './inflate.js';
import { COMPRESSED, Elements, MATRIX, nameIn } from './mat5-elements.js';
import { sizeOf, tooLarge, type ArrayFile, type StoredArray, type Values } from './stored-array.js';

const [CELL, STRUCT, DOUBLE, UINT64, OPAQUE] = [1, 2, 6, 15, 17];
const [LOGICAL_FLAG, COMPLEX_FLAG] = [0x200, 0x800];
const OTHER_CLASSES: Partial<Record<number, string>> = { 4: 'text', 5: 'sparse matrix', 16: 'function' };
const FILE_HEADER_BYTES = 128;
const ARRAY_HEADER_BYTES = 512;

interface Header extends Pick<StoredArray, 'name' | 'shape' | 'kind'> {
  arrayClass: number;
}

interface Variable {
  header: Header;
  unpackedBytes: number;
  /** The elements that follow the header. */
  open: () => Elements;
}

export function readMat5(bytes: Uint8Array): ArrayFile {
  const file = new Elements(bytes, bytes[126] === 'I'.charCodeAt(0), FILE_HEADER_BYTES);
  const count = arrayCounter();
  const variables: Variable[] = [];
  while (!file.isDone) {
    count(0);
    const variable = file.peek().type === COMPRESSED ? packedVariable(file) : plainVariable(file);
    // The nameless one is MATLAB's own store for objects.
    if (variable.header.name) variables.push(variable);
  }
  // Listing unpacks the containers alone; a plain array is unpacked only if it is read.
  const containers = variables.filter(({ header }) => [CELL, STRUCT].includes(header.arrayClass));
  if (containers.reduce((total, { unpackedBytes }) => total + unpackedBytes, 0) > LIMITS.decompressedBytes) {
    throw tooLarge('its structs and cells');
  }
  const arrays = variables.flatMap((variable) => prefixed(variable.header.name, arraysIn(variable, 0, count)));
  return { format: 'MAT 5', isColumnMajor: true, arrays };
}

function plainVariable(parent: Elements): Variable {
  const { type, data } = parent.next();
  if (type !== MATRIX) throw damaged('something else stands where a variable should');
  const elements = new Elements(data, parent.isLittleEndian);
  const header = readHeader(elements);
  return { header, unpackedBytes: 0, open: () => new Elements(data, parent.isLittleEndian, elements.at) };
}

function packedVariable(file: Elements): Variable {
  const { data } = file.next();
  const start = new Elements(inflateStart(data, 'zlib', ARRAY_HEADER_BYTES), file.isLittleEndian);
  const { type, size } = start.peek();
  if (type !== MATRIX) throw damaged('something else stands where a variable should');
  start.at = 8;
  const header = readHeader(start);
  const { at } = start;
  const open = (): Elements => {
    if (size > LIMITS.decompressedBytes) throw tooLarge(header.name);
    if (isNumeric(header) && size > 16 * sizeOf(header.shape) + ARRAY_HEADER_BYTES) {
      throw damaged(`${header.name} is larger than its shape allows`);
    }
    return new Elements(inflateWhole(data, 'zlib', 8 + size), file.isLittleEndian, at);
  };
  return { header, unpackedBytes: size, open };
}

function readHeader(elements: Elements): Header {
  if (elements.isDone) return { name: '', shape: [0, 0], kind: 'real', arrayClass: DOUBLE };
  const [flags] = elements.numbers(2);
  const arrayClass = flags & 0xff;
  const shape = arrayClass === OPAQUE ? [1, 1] : [...elements.numbers(1, LIMITS.nesting)];
  if (!shape.every((length) => Number.isInteger(length) && length >= 0)) throw damaged('a variable has no valid shape');
  const name = nameIn(elements.next().data);
  let kind = OTHER_CLASSES[arrayClass] ?? 'MATLAB object';
  if (arrayClass >= DOUBLE && arrayClass <= UINT64) kind = flags & COMPLEX_FLAG ? 'complex' : 'real';
  return { name, shape, kind: flags & LOGICAL_FLAG ? 'logical' : kind, arrayClass };
}

function isNumeric({ kind }: Header): boolean {
  return kind === 'real' || kind === 'complex';
}

/** The arrays that a variable is or holds, named by what follows the variable's own name. */
function arraysIn({ header, open }: Variable, depth: number, count: (depth: number) => void): StoredArray[] {
  const { shape, kind, arrayClass } = header;
  const size = sizeOf(shape);
  if (arrayClass !== CELL && arrayClass !== STRUCT) {
    const read = (): Values => {
      if (size === 0) return { re: new Float64Array() };
      const parts = open();
      return { re: parts.numbers(size), im: kind === 'complex' ? parts.numbers(size) : undefined };
    };
    return [{ name: '', shape, kind, read: isNumeric(header) ? read : undefined }];
  }
  const contents = open();
  const fields = arrayClass === STRUCT ? fieldNames(contents, () => count(depth)) : [''];
  const elements: StoredArray[][] = [];
  while (elements.length < size && fields.length > 0) {
    elements.push(
      fields.flatMap((field) => {
        count(depth + 1);
        return prefixed(field, arraysIn(plainVariable(contents), depth + 1, count));
      }),
    );
  }
  return joinElements(elements, arrayClass === CELL ? '{}' : '()');
}

function fieldNames(contents: Elements, count: () => void): string[] {
  const [width] = contents.numbers(1);
  const { data } = contents.next();
  if (data.length > 0 && !(width >= 1 && data.length % width === 0)) throw damaged('a struct has no valid field names');
  const names: string[] = [];
  for (let at = 0; at < data.length; at += width) {
    count();
    names.push(`.${nameIn(data.subarray(at, at + width))}`);
  }
  return names;
}
