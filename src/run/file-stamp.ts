import type { Stats } from 'node:fs';

/** A file's size and dates: it differs whenever the file has been written, and takes no reading. */
export function fileStamp({ size, mtimeMs, ctimeMs }: Stats): string {
  return `${size} ${mtimeMs} ${ctimeMs}`;
}
