/** A file as a reader sees it. Readers never touch the disk, so every byte read is digested and confined. */
export interface DataFile {
  /** The name without its folder. */
  name: string;
  /** The buffer is reused once the reader has returned: copy what must outlive the call. */
  bytes: Uint8Array;
  /** The names in a folder, relative to this file's own; none if there is no such folder. */
  list(folder: string): Promise<string[]>;
  /** A side file, relative to this file's folder; undefined if it is missing or out of bounds. */
  sibling(path: string): Promise<Uint8Array | undefined>;
}
