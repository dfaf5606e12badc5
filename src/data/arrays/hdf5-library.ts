import type { Metadata, Module } from 'h5wasm';
import { DataError, UserError } from '../../input/errors.js';
import { LIMITS } from '../limits.js';
import { quoted } from '../text/lines.js';
import { damaged } from './inflate.js';
import { latin1 } from './numbers.js';
import { sizeOf, tooLarge } from './stored-array.js';

type Library = typeof Module;

let current: Promise<Library> | undefined;

/**
 * h5wasm's entry point holds one instance for ever, but an error jumps out through its C code and leaves that
 * instance's stack and caches broken. So instances are made from its factory, and dropped after an error.
 */
async function startLibrary(): Promise<Library> {
  const factory = new URL('hdf5_util.js', import.meta.resolve('h5wasm')).href;
  const { default: start } = (await import(factory)) as { default: (options: object) => Promise<Library> };
  const library = await start({ noInitialRun: true, printErr: () => undefined });
  // Without this a failed read returns whatever was in memory.
  library.activate_throwing_error_handler();
  return library;
}

/** Lends a file to `use`. It is a copy in the library's memory, from which no link can reach the disk. */
export async function withHdf5File<Result>(bytes: Uint8Array, use: (file: Hdf5File) => Result): Promise<Result> {
  const starting = (current ??= startLibrary());
  const library = await starting;
  if (current !== starting) return withHdf5File(bytes, use);
  const file = new Hdf5File(library, bytes);
  try {
    return use(file);
  } finally {
    if (current === starting) file.close();
  }
}

/** HDF5 keeps the numbers up to this for its own filters: gzip, szip, shuffling and checksums among them. */
const LAST_BUILT_IN_FILTER = 255;
const PATH = '/file.h5';

function guarded<Result>(call: () => Result): Result {
  try {
    return call();
  } catch (error) {
    if (error instanceof UserError) throw error;
    current = undefined;
    throw damaged('its HDF5 structure cannot be read');
  }
}

/** The few calls that reading takes, each on the path of an object in the file. */
export class Hdf5File {
  private readonly id: bigint;

  constructor(
    private readonly library: Library,
    bytes: Uint8Array,
  ) {
    library.FS.writeFile(PATH, bytes);
    this.id = guarded(() => library.open(PATH, library.H5F_ACC_RDONLY, false, -1, -1));
  }

  close(): void {
    guarded(() => this.library.close_file(this.id));
    this.library.FS.unlink(PATH);
  }

  typeOf(path: string): 'group' | 'dataset' | undefined {
    const type = guarded(() => this.library.get_type(this.id, path));
    return type === this.library.H5G_GROUP ? 'group' : type === this.library.H5G_DATASET ? 'dataset' : undefined;
  }

  namesIn(path: string): string[] {
    return guarded(() => this.library.get_names(this.id, path || '/', false));
  }

  attributesOf(path: string): string[] {
    return guarded(() => this.library.get_attribute_names(this.id, path));
  }

  /** A short string of fixed length, as MATLAB writes them. */
  textAttribute(path: string, name: string): string | undefined {
    const { size, total_size: count, vlen } = guarded(() => this.library.get_attribute_metadata(this.id, path, name));
    if (vlen || count !== 1 || size > 256) return undefined;
    return latin1(this.copyOut(path, size, (at) => this.library.get_attribute_data(this.id, path, name, at))).split(
      '\0',
    )[0];
  }

  /** The bytes with which a dataset would point to this object. */
  addressOf(path: string): ArrayLike<number> {
    return guarded(() => this.library.create_object_reference(this.id, path));
  }

  metadataOf(path: string): Metadata {
    return guarded(() => this.library.get_dataset_metadata(this.id, path));
  }

  /** A dataset's values, little-endian whatever the file holds. */
  bytesOf(path: string, { size, shape }: Metadata): Uint8Array {
    const missing = guarded(() => this.library.get_dataset_filters(this.id, path)).find(
      ({ id }) => id > LAST_BUILT_IN_FILTER,
    );
    if (missing) {
      throw new DataError(
        `${path.slice(1)} is compressed with ${quoted(missing.name.split(/[:;]/)[0] || `filter ${missing.id}`)}, a plug-in of HDF5 that ` +
          'scatterflow lacks. The file is sound: save it with compression="gzip", or convert it with h5repack -f GZIP=4.',
      );
    }
    const read = (at: bigint): number => this.library.get_dataset_data(this.id, path, null, null, null, at);
    return this.copyOut(path, size * sizeOf(shape ?? [0]), read);
  }

  private copyOut(path: string, length: number, fill: (at: bigint) => unknown): Uint8Array {
    if (length === 0) return new Uint8Array();
    return guarded(() => {
      const at = length > 0 && length <= LIMITS.decompressedBytes ? this.library._malloc(length) : 0;
      if (at === 0) throw tooLarge(path.slice(1));
      fill(BigInt(at));
      const bytes = this.library.HEAPU8.slice(at, at + length);
      this.library._free(at);
      return bytes;
    });
  }
}
