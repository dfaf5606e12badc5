// TxNRxM.txt of NIST's Q-D tool: for each time step, and within it each pair of antenna arrays, a count of paths and
// then seven lines: delays, gains, phases and four angles. Each such block is a link, numbered from 1. qd-run.ts has
// the units and the phases.
import type { DataFile } from '../data-file.js';
import { CUT_SHORT } from '../text/cut-short.js';
import { Fields } from './fields.js';
import { describeQdRun } from './qd-run.js';
import type { RaySettings } from './settings.js';
import { checkRayCounts, LinkCollector, type TracedFile } from './traced-file.js';

const LINES = [
  'delays',
  'gains',
  'phases',
  ...['departure', 'arrival'].flatMap((end) => [`${end} elevations`, `${end} azimuths`]),
];
const NUMBERS = /^[\s"]*[-+.\d]/;

export function readQdText(file: DataFile, settings: RaySettings): Promise<TracedFile> {
  const fields = new Fields(file.bytes, NUMBERS);
  const collector = new LinkCollector(settings.needsAngles);
  while (fields.nextLine()) {
    const isTitle = collector.links === 0 && !NUMBERS.test(fields.peek());
    if (isTitle || fields.startsWith('#')) continue;
    const count = fields.count('a number of paths');
    if (fields.hasField())
      throw fields.error('expected a number of paths on a line of its own. Export the rays again.');
    checkRayCounts(count, 0, fields.line);
    collector.startLink(String(collector.links + 1), fields.line);
    if (count === 0) continue;
    const firstLine = fields.line + 1;
    const [delaysS, gainsDb, phasesRad, ...angles] = LINES.map((what, index) => {
      if (!fields.nextLine()) throw fields.error(`the last block has no ${what}. ${CUT_SHORT}`);
      const found = fields.remaining();
      if (found !== count) {
        throw fields.error(
          `expected ${count} ${what}, and found ${found}. The file is cut short or was edited: export it again.`,
        );
      }
      return new Float64Array(index < 3 || collector.needsAngles ? count : 0).map(() => fields.number());
    });
    delaysS.forEach((delayS, n) => {
      collector.addPolar(delayS * 1e9, gainsDb[n], phasesRad[n], firstLine);
      collector.addAngles(angles.map((values) => values[n]));
    });
  }
  if (collector.links === 0) throw fields.error('the file holds no links. Export the rays again.');
  return describeQdRun('NIST Q-D text', collector.finish(), file, settings);
}
