// Remcom Wireless InSite's .cir. and .paths. files (.p2m). The order and units of the columns are taken from the
// header. Each receiver is a link, under its number in the file. Phases include the carrier term; paths files of
// version 3.2 have none. Powers are received powers, so the transmit power is taken off: `transmitPower`, or that
// of the project's .txrx file, or 0 dBm with a warning. The carrier is `carrier`, or that of the .setup file. Both
// files are looked for beside the rays and one folder up.
import { DataError } from '../../input/errors.js';
import type { DataFile } from '../data-file.js';
import { CUT_SHORT } from '../text/cut-short.js';
import { Fields } from './fields.js';
import { insiteColumns, namesInHeader, usualNames, type InsiteColumns } from './insite-columns.js';
import { insiteProject } from './insite-project.js';
import type { RaySettings } from './settings.js';
import { checkRayCounts, LinkCollector, NO_PHASES, type TracedFile } from './traced-file.js';

const NUMBERS = /^[\s"]*[-+.\d]/;
const LONGEST_HEADER = 2 ** 16;
const OTHER_OUTPUTS = new Map(
  Object.entries({
    doa: 'angles of arrival, not delays',
    dod: 'angles of departure, not delays',
    toa: 'delays without phases',
    doppler: 'Doppler shifts, not delays',
  }),
);
const AGAIN = 'The file is cut short or was edited: export it again.';

export async function readInsite(file: DataFile, settings: RaySettings): Promise<TracedFile> {
  refuseOtherOutput(file.name);
  const fields = new Fields(file.bytes, NUMBERS);
  let header = '';
  for (let text = ''; !/^[\d.]+[\s,;"]*$/.test(text); text = fields.peek()) {
    header += `${text}\n`;
    if (header.length > LONGEST_HEADER || (NUMBERS.test(text) && fields.remaining() > 4) || !fields.nextLine()) {
      throw fields.error(
        'expected the number of receivers below the header, as in the .cir. and .paths. files of Wireless InSite. Use one of those.',
      );
    }
  }
  const warnings: string[] = [];
  const set = /Tx:[\s,;]*(\d+)/i.exec(header) ?? /\.t\d+_(\d+)\./i.exec(file.name);
  const { transmitPowerDbm, ...project } = await insiteProject(
    file,
    set ? Number(set[1]) : undefined,
    settings,
    warnings,
  );

  const reader = new Receivers(
    fields,
    namesInHeader(header),
    transmitPowerDbm,
    warnings,
    new LinkCollector(settings.needsAngles),
  );
  const links = reader.readAll();
  const lacksPhases = reader.columns !== undefined && !reader.columns.phase;
  if (lacksPhases) warnings.push(NO_PHASES);
  const format = `Wireless InSite ${reader.columns?.kind ?? 'cir'}`;
  return { format, ...project, links, warnings, lacksPhases, phase: lacksPhases ? 'without-carrier' : 'with-carrier' };
}

/** Without their header, some of these have the very layout of a .cir. file. */
function refuseOtherOutput(fileName: string): void {
  const kind =
    /\.([a-z]+)\.t\d+_\d+\.r\d+\.p2m$/i.exec(fileName)?.[1].toLowerCase() ??
    /\.(do[ad])\./i.exec(fileName)?.[1].toLowerCase();
  const holds = OTHER_OUTPUTS.get(kind ?? '');
  if (holds)
    throw new DataError(
      `a .${kind}. file of Wireless InSite holds ${holds}. Use the .cir. or .paths. file of the run.`,
    );
}

/** Reads from the count of receivers on. Each step leaves `fields` at the start of the next line. */
class Receivers {
  columns?: InsiteColumns;
  private hasLine = true;
  private readonly hasHeader: boolean;

  constructor(
    private readonly fields: Fields,
    names: string[],
    private readonly transmitPowerDbm: number,
    private readonly warnings: string[],
    private readonly collector: LinkCollector,
  ) {
    this.hasHeader = names.length > 0;
    if (this.hasHeader) this.columns = insiteColumns(names, fields.line);
  }

  readAll(): TracedFile['links'] {
    const { fields, collector } = this;
    const receivers = fields.count('the number of receivers');
    checkRayCounts(0, receivers, fields.line);
    if (receivers === 0) throw fields.error('the file holds no receivers. Export the rays again.');
    this.advance();
    while (collector.links < receivers) {
      this.expect(2, `the number and the count of paths of receiver ${collector.links + 1} of ${receivers}`);
      collector.startLink(String(fields.count("a receiver's number")), fields.line);
      const paths = fields.count('a number of paths');
      checkRayCounts(paths, 0, fields.line);
      this.advance();
      if (paths > 0) this.readPaths(paths);
    }
    if (this.hasLine) throw fields.error(`more follows the ${receivers} receivers that the file announces. ${AGAIN}`);
    return collector.finish();
  }

  private readPaths(count: number): void {
    const { fields } = this;
    if (this.columns?.kind !== 'cir' && this.hasLine && fields.remaining() === 3) this.advance();
    const columns = (this.columns ??= insiteColumns(usualNames(fields.remaining()), fields.line));
    const { kind, width, delay, power, phase, angles } = columns;
    const row = new Float64Array(width);
    for (let path = 0; path < count; path++) {
      this.expect(width, 'a path');
      for (let n = 0; n < width; n++) row[n] = fields.number();
      const level = row[power.index];
      if (!this.hasHeader && level > 0 && level < 1) {
        throw fields.error('without its header the file does not say whether powers are in dBm or watts. Restore it.');
      }
      // InSite prints six digits, less any zeros at the end.
      if (fields.isUnfinished && kind === 'cir' && Number(row[width - 1].toPrecision(4)) === row[width - 1]) {
        this.warnings.push(
          `line ${fields.line}: the last number is short and no line break follows it. Check that the file is whole.`,
        );
      }
      const gainDb = power.convert(level) - this.transmitPowerDbm;
      this.collector.addPolar(
        delay.convert(row[delay.index]),
        gainDb,
        phase?.convert(row[phase.index]) ?? 0,
        fields.line,
      );
      if (angles) this.collector.addAngles(angles.map((index) => row[index]));
      this.advance();
      if (kind === 'paths') this.skipInteractions();
    }
  }

  /** A line such as Tx-R-Rx, then the coordinates of each point. */
  private skipInteractions(): void {
    if (this.hasLine && !/^t/i.test(this.fields.word())) {
      throw this.fields.error(`expected the interactions of a path, such as Tx-R-Rx. ${AGAIN}`);
    }
    this.advance();
    for (let points = 0; points < 2 || (this.hasLine && this.fields.remaining() === 3); points++) {
      if (points < 2) this.expect(3, 'a point of a path');
      this.advance();
    }
  }

  private expect(count: number, what: string): void {
    if (!this.hasLine) throw this.fields.error(`the file ends before ${what}. ${CUT_SHORT}`);
    const found = this.fields.remaining();
    if (found !== count) throw this.fields.error(`expected ${count} values for ${what}, and found ${found}. ${AGAIN}`);
  }

  private advance(): void {
    do this.hasLine = this.fields.nextLine();
    while (this.hasLine && this.fields.startsWith('#'));
  }
}
