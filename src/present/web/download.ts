import { plainFileName } from '../../results/format.js';
import { html } from './dom.js';

export function download(name: string, extension: string, content: Blob): void {
  const href = URL.createObjectURL(content);
  html('a', { href, download: `${plainFileName(name)}.${extension}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
