import { Complex } from '../../../dsp/complex-number.js';
import { dbToPower } from '../../../dsp/units.js';
import { errorAt, linesFrom, quoted, type Line } from '../../text/lines.js';
import { DIPOLE_DBI, HZ_PER } from '../../text/units.js';
import { Block, CUT_SHORT, radians, rowReader, startsWithNumber, type FarFieldFile } from './far-field.js';
import { directionsOfCuts, gainFromCuts, type Cut } from './two-cuts.js';

/** A key, and the rows of numbers under it. */
interface Entry {
  line: Line;
  value: string;
  rows: Line[];
}

function entriesOf(bytes: Buffer): Map<string, Entry> {
  const entries = new Map<string, Entry>();
  let rows: Line[] = [];
  for (const line of linesFrom(bytes, 0)) {
    const [, key, value] = /^\s*([a-z_]*)\s*(.*)/is.exec(line.text) ?? [];
    if (startsWithNumber(line)) rows.push(line);
    else entries.set(key.toUpperCase().replace('ISATION', 'IZATION'), { line, value: value.trim(), rows: (rows = []) });
  }
  return entries;
}

/** Both of its angles run against ours: clockwise from above, and downwards. */
function cutOf(bytes: Buffer, entries: Map<string, Entry>, key: string): Cut {
  const entry = entries.get(key);
  if (!entry) throw errorAt(bytes, bytes.length - 1, `the file ends without a ${key} cut. ${CUT_SHORT}`);
  const { line, value, rows } = entry;
  if (rows.length < Math.max(1, parseInt(value) || 0)) {
    throw errorAt(
      bytes,
      (rows.at(-1) ?? line).start,
      `${rows.length} rows end here, under ${quoted(line.text)}. ${CUT_SHORT}`,
    );
  }
  const numbersIn = rowReader(bytes, rows[0]);
  // They are losses, though some makers write them with a minus.
  return rows.map((row) => numbersIn(row, 2)).map(([degrees, lossDb]) => [-degrees, -Math.min(Math.abs(lossDb), 300)]);
}

/** The angle of the field from the vertical, if the file states one. */
function slantDegOf(text = ''): number | undefined {
  if (/^v(ertical)?$/i.test(text)) return 0;
  if (/^h(orizontal)?$/i.test(text)) return 90;
  const degrees = /^(?:slant\s*)?([+-]?45)\s*(°|deg\w*)?$/i.exec(text)?.[1];
  return degrees === undefined ? undefined : Number(degrees);
}

/** The format of MSI's Planet, .msi or .pln: a peak gain, by default in dBd, and two cuts. */
export function readPlanet(bytes: Buffer): FarFieldFile {
  const entries = entriesOf(bytes);
  const gainAt = gainFromCuts(cutOf(bytes, entries, 'HORIZONTAL'), cutOf(bytes, entries, 'VERTICAL'));
  const numberIn = (text = ''): number => parseFloat(text.replace(',', '.'));
  const [gain, frequency] = ['GAIN', 'FREQUENCY'].map((key) => entries.get(key));
  const peakDbi = gain ? numberIn(gain.value) + (/dbi/i.test(gain.value) ? 0 : DIPOLE_DBI) : 0;
  if (gain && Number.isNaN(peakDbi))
    throw errorAt(bytes, gain.line.start, 'the gain is no number. Write it like "GAIN 8 dBi".');
  const hertzPer = HZ_PER.get(/[kmg]?hz/.exec(frequency?.value.toLowerCase() ?? '')?.[0] ?? 'mhz') ?? 1;
  const slantDeg = slantDegOf(entries.get('POLARIZATION')?.value);

  const block = new Block(numberIn(frequency?.value) * hertzPer || undefined);
  const [alongTheta, alongPhi] = [Math.cos, Math.sin].map((part) => part(radians(slantDeg ?? 0)));
  for (const [thetaDeg, phiDeg] of directionsOfCuts()) {
    const size = Math.sqrt(dbToPower(peakDbi + gainAt(phiDeg, 90 - thetaDeg)));
    block.add(thetaDeg, phiDeg, new Complex(size * alongTheta), new Complex(size * alongPhi), { start: 0 });
  }
  return {
    format: 'MSI Planet',
    blocks: [block],
    level: gain ? 'gain' : 'field',
    lacks: slantDeg === undefined ? 'polarisation' : 'phase',
    isFromCuts: true,
  };
}
