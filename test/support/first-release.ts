import { readFileSync } from 'node:fs';
import { unzipSync } from 'fflate';
import { scratch } from './scratch.js';

/** An output folder that the first release wrote for a synthetic campaign, less the script and styles of its report. */
export function firstRelease() {
  return scratch(unzipSync(readFileSync('test/run/fixtures/version-1/output-folder.zip')));
}
