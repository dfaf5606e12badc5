import { readFile } from 'node:fs/promises';
import { Packr } from 'msgpackr/pack';
import { packageFile } from '../../input/package.js';
import type { ComparisonView, ReportView } from './report-view.js';

/** A multiple of three, so that only the last piece of base64 is padded. */
const PIECE_BYTES = 3 * 16_384;

/** Round the data. `scatterflow figures` reads it back, from the reports of every release. */
export const DATA_ELEMENT = ['<script id="data" type="application/octet-stream">', '</script>\n'];

// skipValues is documented, but missing from the declared options.
const OPTIONS = { useRecords: false, variableMapSize: true, skipValues: [undefined] };
const packr = new Packr(OPTIONS);

/** Plain MessagePack, without msgpackr's own extensions. */
export function packView(view: unknown): Buffer {
  return packr.pack(view);
}

/** A whole page with its script and styles, as scripts/build-web.ts made it. */
export function readPage(name: 'monitor' | 'report'): Promise<Buffer> {
  return readFile(packageFile('dist', 'web', `${name}.html`));
}

/** The data goes in as base64, so no name in it can be taken for markup. */
export async function reportHtml(view: ReportView | ComparisonView): Promise<Buffer> {
  const page = await readPage('report');
  const data = packView(view);
  const [open, close] = DATA_ELEMENT;
  const bodyEnd = page.lastIndexOf('</body>');
  const file = Buffer.alloc(page.length + open.length + 4 * Math.ceil(data.length / 3) + close.length);
  let at = page.copy(file, 0, 0, bodyEnd);
  at += file.write(open, at);
  // In pieces: one string of megabytes would be copied several times, at the run's peak of memory.
  for (let start = 0; start < data.length; start += PIECE_BYTES) {
    at += file.write(data.toString('base64', start, start + PIECE_BYTES), at, 'latin1');
  }
  page.copy(file, at + file.write(close, at), bodyEnd);
  return file;
}
