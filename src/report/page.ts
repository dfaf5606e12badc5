import { readFile } from 'node:fs/promises';
import { Packr } from 'msgpackr/pack';
import { packageFile } from '../input/package.js';
import type { ReportView } from './report-view.js';

const packr = new Packr({ useRecords: false, variableMapSize: true, skipValues: [undefined] });

/** Plain MessagePack, without msgpackr's own extensions. */
export function packView(view: unknown): Buffer {
  return packr.pack(view);
}

/** A whole page with its script and styles, as scripts/build-web.ts made it. */
export function readPage(name: 'monitor' | 'report'): Promise<Buffer> {
  return readFile(packageFile('dist', 'web', `${name}.html`));
}

/** The data goes in as base64, so no name in it can be taken for markup. */
export async function reportHtml(view: ReportView): Promise<Buffer> {
  const page = await readPage('report');
  const end = page.lastIndexOf('</body>');
  const data = `<script id="data" type="application/octet-stream">${packView(view).toString('base64')}</script>\n`;
  return Buffer.concat([page.subarray(0, end), Buffer.from(data, 'latin1'), page.subarray(end)]);
}
