import crypto from 'node:crypto';
import { existsSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { basename, dirname, posix, resolve } from 'node:path';
import type { DataFile } from '../data-file.js';
import { codeOf, DataError, describeSystemError } from '../../input/errors.js';
import { Disk } from './disk.js';

/** Throws a UserError if an absolute path is out of bounds. */
export type Fence = (path: string) => Promise<void>;

/** Stands in for the digest of a file that could not be read, so that its appearing counts as a change. */
export const UNREAD = 'unread';

// These say that the machine is short of something, not that the file is bad.
const EXHAUSTED = ['EMFILE', 'ENFILE', 'ENOMEM'];

/** Names that start with no dot, between single forward slashes. */
const PLAIN_PATH = /^[^./\\:][^/\\:]*(\/[^./\\][^/\\]*)*$/;

// Reusing read buffers keeps a campaign's worth of garbage out of memory.
const SPARE_BYTES = 2 ** 20;
const MAX_SPARES = 16;
const spares: Buffer[] = [];

export function digestOf(content: Uint8Array | string): string {
  // Node 20.12 brought the single call, which leaves the collector no native object to free.
  return (
    (crypto as Partial<typeof crypto>).hash?.('sha256', content) ??
    crypto.createHash('sha256').update(content).digest('hex')
  );
}

/** The one way in to input files: read-only, and keeping the digest of all that was read. */
export class Files {
  /** By path from the root. A path that ends in / stands for the names in that folder. */
  readonly digests = new Map<string, string>();

  constructor(
    private readonly root: string,
    private readonly fence?: Fence,
    private readonly disk = new Disk(),
  ) {}

  /** Whether reading several at once would save time. */
  get areSlow(): boolean {
    return this.disk.isSlow;
  }

  /** The same way in, with digests of its own. */
  withoutDigests(): Files {
    return new Files(this.root, this.fence, this.disk);
  }

  /** Notes what was read on its behalf. */
  adopt(digests: Iterable<[string, string]>): void {
    for (const [path, digest] of digests) this.note(path, digest);
  }

  /** Lends a file to `reader`. Throws a DataError if it cannot be read. */
  async use<Result>(path: string, reader: (file: DataFile) => Result | Promise<Result>): Promise<Result> {
    const absolute = this.asSpeltOnDisk(path);
    if (this.fence) await this.fence(absolute);
    const spare = spares.pop() ?? Buffer.allocUnsafeSlow(SPARE_BYTES);
    try {
      const bytes = await this.disk.read(absolute, spare).catch((error: unknown) => {
        if (EXHAUSTED.includes(codeOf(error) ?? '')) throw error;
        this.note(path, UNREAD);
        if (error instanceof DataError) throw error;
        throw new DataError(`it cannot be read: ${describeSystemError(error)}. Check the path and its permissions.`);
      });
      this.note(path, digestOf(bytes));
      const beside = (name: string): string => posix.join(posix.dirname(path), name);
      return await reader({
        name: posix.basename(path),
        bytes,
        list: (folder) => this.list(beside(folder)),
        sibling: (name) => this.read(beside(name)).catch(() => undefined),
      });
    } finally {
      if (spares.length < MAX_SPARES) spares.push(spare);
    }
  }

  /** A copy of a file's bytes, by its path from the campaign's folder. */
  read(path: string): Promise<Uint8Array> {
    return this.use(path, ({ bytes }) => Buffer.from(bytes));
  }

  /** Whether a file or folder still has the digest that was noted for it. */
  async isUnchanged(path: string, digest: string): Promise<boolean> {
    await (path.endsWith('/') ? this.list(path.slice(0, -1)) : this.use(path, () => undefined).catch(() => undefined));
    return this.digests.get(path) === digest;
  }

  /** A file that was copied from macOS may have its accents as characters of their own, unlike the name that was typed. */
  private asSpeltOnDisk(path: string): string {
    const others = ['NFC', 'NFD'].map((form) => path.normalize(form)).filter((other) => other !== path);
    const found = others.length > 0 && [path, ...others].map((each) => this.absolute(each)).find(existsSync);
    return found || this.absolute(path);
  }

  /** Resolving is slow beside reading a small file, and a plain path needs none. */
  private absolute(path: string): string {
    return this.fence || !PLAIN_PATH.test(path) ? resolve(this.root, path) : `${this.root}/${path}`;
  }

  private async list(folder: string): Promise<string[]> {
    const absolute = resolve(this.root, folder);
    const names = await Promise.resolve(this.fence?.(absolute))
      .then(() => readdir(absolute))
      .catch((): string[] => []);
    this.note(`${folder}/`, digestOf(names.sort().join('\n')));
    return names;
  }

  private note(path: string, digest: string): void {
    // A file that changed between two reads matches no digest, so nothing made from it is ever reused.
    this.digests.set(path, (this.digests.get(path) ?? digest) === digest ? digest : 'changed while it was read');
  }
}

/** One file outside any campaign, with bytes of its own. */
export function openDataFile(path: string): Promise<DataFile> {
  return new Files(dirname(resolve(path))).use(basename(path), (file) => ({ ...file, bytes: Buffer.from(file.bytes) }));
}
