import { Complex } from '../../../dsp/complex-number.js';
import { dbToPower, powerToDb } from '../../../dsp/units.js';
import { cellNumber } from '../../text/cells.js';
import { POINT } from '../../text/number.js';
import { errorAt, linesFrom, quoted, type Line } from '../../text/lines.js';
import { Block, CUT_SHORT, radians, rowReader, type FarFieldFile } from './far-field.js';

/** A pattern whose peak is this near 0 dB was normalised, and its gain is `maximum_gain`. */
const NORMALISED_DB = 0.1;

/** Remcom's .uan, of XFdtd and Wireless InSite. A row has theta, phi, the two gains, and their phases. */
export function readRemcom(bytes: Buffer): FarFieldFile {
  const keys = new Map<string, string>();
  let rows: Line[] | undefined;
  for (const line of linesFrom(bytes, 0)) {
    const [key, value = ''] = rows ? [''] : line.text.trim().toLowerCase().split(/\s+/);
    if (key === 'real_imag' || (key === 'polarization' && value !== 'theta_phi')) {
      throw errorAt(bytes, line.start, `${quoted(line.text)} is not read. Export it with mag_phase and theta_phi.`);
    }
    if (key.startsWith('end_')) rows = [];
    else if (!rows) keys.set(key, value);
    else if (!/^\s*(begin|end)_/.test(line.text)) rows.push(line);
  }
  if (!rows?.length) throw errorAt(bytes, bytes.length - 1, `no rows follow "end_<parameters>". ${CUT_SHORT}`);
  const numberOf = (key: string): number => cellNumber(keys.get(key) ?? '', POINT);
  const degreesPer = (key: string): number => (keys.get(key)?.startsWith('rad') ? 180 / Math.PI : 1);
  const gainOf = (value: number): number => (keys.get('magnitude') === 'linear' ? value : dbToPower(value));

  const numbersIn = rowReader(bytes, rows[0]);
  const width = numbersIn(rows[0], 4, 6).length;
  const block = new Block(numberOf('frequencyhz') || undefined);
  let peak = 0;
  for (const row of rows) {
    const [thetaAt, phiAt, theta, phi, thetaPhase = 0, phiPhase = 0] = numbersIn(row, width);
    const fieldOf = (level: number, phase: number): Complex =>
      Complex.polar(Math.sqrt(gainOf(level)), radians(phase * degreesPer('phase')));
    block.add(
      thetaAt * degreesPer('direction'),
      phiAt * degreesPer('direction'),
      fieldOf(theta, thetaPhase),
      fieldOf(phi, phiPhase),
      row,
    );
    peak = Math.max(peak, gainOf(theta) + gainOf(phi));
  }
  // Phi may stop a step short of its stated end.
  const stepsOf = (angle: string): number =>
    Math.round((numberOf(`${angle}_max`) - numberOf(`${angle}_min`)) / numberOf(`${angle}_inc`));
  if (rows.length < (stepsOf('theta') + 1) * stepsOf('phi')) {
    throw errorAt(
      bytes,
      bytes.length - 1,
      `${rows.length} rows end here, which are too few for the stated ranges. ${CUT_SHORT}`,
    );
  }
  if (Math.abs(powerToDb(peak)) < NORMALISED_DB && numberOf('maximum_gain')) {
    const scale = Math.sqrt(gainOf(numberOf('maximum_gain')) / peak);
    for (let i = 0; i < block.parts.length; i++) block.parts[i] *= scale;
  }
  return { format: 'Remcom UAN', blocks: [block], level: 'gain', lacks: width === 4 ? 'phase' : undefined };
}
