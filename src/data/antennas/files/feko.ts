import { cellNumber } from '../../text/cells.js';
import { POINT } from '../../text/number.js';
import { errorAt, linesFrom, quoted, type Line } from '../../text/lines.js';
import { CUT_SHORT, type FarFieldFile } from './far-field.js';
import { readRows } from './table.js';

/** One request at one frequency. */
interface Solution {
  keys: Map<string, string>;
  heading?: Line;
  rows: Line[];
}

function solutionsOf(bytes: Buffer): Solution[] {
  const solutions: Solution[] = [];
  for (const line of linesFrom(bytes, 0)) {
    const text = line.text.trim();
    if (text.startsWith('**')) continue;
    const isRow = !/^[#"]/.test(text);
    if (solutions.length === 0 || (!isRow && solutions[solutions.length - 1].rows.length > 0))
      solutions.push({ keys: new Map(), rows: [] });
    const solution = solutions[solutions.length - 1];
    const [, key, value] = isRow ? [] : (/^#+([^:"]+):(.*)/.exec(text.toLowerCase()) ?? []);
    if (isRow) solution.rows.push(line);
    else if (!key) solution.heading ??= text.includes('"') ? line : undefined;
    else if (key === 'result type' && /rcs|radar/.test(value)) {
      throw errorAt(
        bytes,
        line.start,
        `${quoted(text)} is the echo of a target, and no antenna's pattern. Export a gain.`,
      );
    } else solution.keys.set(key, value.trim());
  }
  return solutions;
}

/** FEKO's far fields, .ffe. Of several requests, the one with the most directions is read. */
export function readFeko(bytes: Buffer): FarFieldFile {
  const solutions = solutionsOf(bytes);
  const requestOf = ({ keys }: Solution): string | undefined => keys.get('request name');
  const largest = solutions.reduce((most, each) => (each.rows.length > most.rows.length ? each : most));
  const tables = solutions
    .filter((solution) => requestOf(solution) === requestOf(largest))
    .map(({ keys, heading, rows }) => {
      const end = rows.at(-1)?.start ?? bytes.length - 1;
      const count = Number(keys.get('no. of theta samples')) * Number(keys.get('no. of phi samples'));
      if (!heading) throw errorAt(bytes, rows.at(0)?.start ?? end, `no line names the columns. ${CUT_SHORT}`);
      if (rows.length < count) throw errorAt(bytes, end, `${rows.length} rows end here, of ${count}. ${CUT_SHORT}`);
      return readRows(bytes, heading, rows, {
        frequencyHz: cellNumber(keys.get('frequency') ?? '', POINT) || undefined,
        isInDb: true,
      });
    });
  return { ...tables[0], format: 'FEKO far field', blocks: tables.flatMap(({ blocks }) => blocks) };
}
