import { html } from './dom.js';

export function download(name: string, extension: string, content: Blob): void {
  const href = URL.createObjectURL(content);
  const safeName = name.replace(/[^\p{L}\p{N}_]+/gu, '-').replace(/^-|-$/g, '');
  html('a', { href, download: `${safeName.slice(0, 100)}.${extension}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
