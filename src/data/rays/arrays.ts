// Paths in the arrays of MAT, HDF5, npy or npz files, as Sionna, QuaDRiGa and DeepMIMO keep them: delays, and gains
// that are complex or in two real parts. Padding is dropped. A link is named from 0 by what varies: rx3, or
// batch0-rx3-rxant1-tx0-txant0-step5.
import { DataError } from '../../input/errors.js';
import { columnOfPart } from '../arrays/pairs.js';
import { sizeOf } from '../arrays/stored-array.js';
import type { DataFile } from '../data-file.js';
import { partIn } from '../parts.js';
import { describeColumn, type Column } from '../text/column-names.js';
import { arrayColumn, type ReadColumn } from '../text/column-values.js';
import { describeLabel, followLabels, statedColumns, type RowLabels } from '../text/row-labels.js';
import { inRadians } from './angles.js';
import { lineAt, plainAxes, sionnaAxes, type Axis, type PathAt } from './array-layout.js';
import { loadPaths, type LoadedArray } from './array-names.js';
import { DEEPMIMO_NAME, describeDeepMimoScenario } from './deepmimo.js';
import { splitLinks } from './link-groups.js';
import { isPadding } from './padding.js';
import { pathsOf } from './path-columns.js';
import type { RaySettings } from './settings.js';
import { checkRayCounts, LinkCollector, type TracedFile } from './traced-file.js';

const PHASE_CURE =
  '"phase: with-carrier" if the gains are from cir() or otherwise include the carrier term, or ' +
  '"phase: without-carrier" if they leave it out, as paths.a does';
const NORMALISED =
  'the delays were normalised: a link starts at 0 ns, so the true delays and phases are lost and the rays cannot be ' +
  'subtracted from a measurement. Export the absolute delays';
/** By the tool that the arrays' names and shapes point to. */
const HOW_TO_KEEP_DELAYS: Record<string, string | undefined> = {
  Sionna: 'in Sionna 1.x with cir(normalize_delays=False), and in 0.19 after paths.normalize_delays = False',
  QuaDRiGa: 'in QuaDRiGa with simpar.use_absolute_delays = 1',
};

export async function readRayArrays(file: DataFile, settings: RaySettings): Promise<TracedFile> {
  const { delays, beside, angles, ...loaded } = await loadPaths(file, settings);
  if (delays.im)
    throw new DataError(`${delays.name} is complex, so it cannot hold delays. Check "gains" and "delays".`);
  const gains = loaded.gains.length === 1 ? [asComplex(loaded.gains[0], delays)] : loaded.gains;
  const [main] = gains;
  const isDeepMimo = DEEPMIMO_NAME.test(file.name) && gains.length === 2;
  const columns = columnsOf(delays, gains, settings.columns ?? (isDeepMimo ? ['power (dB)', 'phase (deg)'] : []));
  const warnings: string[] = [];
  const pathAt = pathFinder(columns);
  const sionna = settings.axis === undefined ? sionnaAxes(main, delays) : undefined;
  const axes = sionna ?? plainAxes({ gains: main, delays, stated: settings.axis }, pathAt, warnings);
  const { links: whole, assumesTransmitPower, usualPhase } = linksOf(columns, angles, axes, pathAt, settings, warnings);
  const labels = whole.length === 1 && beside.length > 0 ? labelsBeside(beside, settings) : undefined;
  for (let n = 0, row = 0; labels && n < main.re.length; n++) {
    if (pathAt(n, n))
      labels.request.onRow(
        row++,
        labels.columns.map(({ index }) => String(beside[index].re[n])),
      );
  }
  const links = labels ? splitLinks(whole[0], labels, settings, warnings) : whole;
  const isQuadriga = !sionna && /(^|\.)coeff$/.test(main.name) && /(^|\.)delay$/.test(delays.name);
  const tool = isQuadriga ? 'QuaDRiGa' : sionna || main.name === 'a' ? 'Sionna' : 'ray array';
  const format = isDeepMimo ? 'DeepMIMO' : tool;
  // Where each antenna has delays of its own, only the earliest starts at 0. QuaDRiGa counts from the arrays' centres,
  // so that the nearer antennas start before 0.
  if (links.some(({ delaysNs }) => delaysNs.includes(0)) || (isQuadriga && delays.re.some((delay) => delay < 0))) {
    warnings.push(`${NORMALISED}: ${HOW_TO_KEEP_DELAYS[format] ?? Object.values(HOW_TO_KEEP_DELAYS).join('; ')}.`);
  }
  const rays = { format, links, warnings, assumesTransmitPower };
  if (isDeepMimo) return { ...rays, ...(await describeDeepMimoScenario(file, settings, warnings)) };

  // In Sionna 1.x only cir() has a time axis. QuaDRiGa's get_channels turns each path by its length.
  const has = (label: string): boolean => axes.some((axis) => axis.label === label);
  const hasCarrierTerm = isQuadriga || (has('txant') && has('step') && !has('batch'));
  const phase = hasCarrierTerm ? 'with-carrier' : (usualPhase ?? { cure: PHASE_CURE });
  return { ...rays, carrierHz: settings.carrier, phase };
}

/** A real array holds both parts if its first or its last dimension has two elements, and the delays lack that one. */
function asComplex(gains: LoadedArray, delays: LoadedArray): LoadedArray {
  const { shape, re, isColumnMajor } = gains;
  if (gains.im) return gains;
  const isLast =
    shape.at(-1) === 2 &&
    shape.slice(0, -1).join() === delays.shape.join() &&
    (shape[0] !== 2 || shape.slice(1).join() !== delays.shape.join());
  if (shape.length <= delays.shape.length || (shape[0] !== 2 && !isLast)) {
    throw new DataError(
      `${gains.name} is real, so the paths have no phase. Save the complex gains, or their phases too.`,
    );
  }
  const half = re.length / 2;
  const part = (n: number): Float64Array =>
    isLast === isColumnMajor ? re.subarray(n * half, (n + 1) * half) : re.filter((_, at) => at % 2 === n);
  return { ...gains, shape: isLast ? shape.slice(0, -1) : shape.slice(1), re: part(0), im: part(1) };
}

/** Follows those lists beside the paths whose values repeat, as a table's columns would be. */
function labelsBeside(beside: LoadedArray[], { splitBy }: RaySettings): RowLabels | undefined {
  const columns = beside.map(({ name }, index) => describeColumn(name.slice(name.lastIndexOf('.') + 1), index));
  const repeats = ({ index }: Column): boolean => 2 * new Set(beside[index].re).size <= beside[index].re.length;
  const followed =
    splitBy === undefined
      ? columns
          .filter(repeats)
          .map(describeLabel)
          .filter(({ index }) => new Set(beside[index].re).size > 1)
      : statedColumns(columns, { splitBy, section: 'rays' });
  return followed.length > 0 ? followLabels(followed) : undefined;
}

/** The delays and the two parts of the gains, as they are stored. Delays are in seconds unless a name says otherwise. */
function columnsOf(delays: LoadedArray, gains: LoadedArray[], names: readonly string[]): ReadColumn[] {
  const column = (name: string, values: Float64Array): ReadColumn =>
    arrayColumn(columnOfPart({ name }, names), values, 'rays.columns');
  const delay = {
    ...column(partIn(delays.name).part === 'delay' ? delays.name : 'delay', delays.re),
    name: delays.name,
  };
  delay.unit ??= 's';
  if (gains.length === 2) return [delay, ...gains.map(({ name, re }) => column(name, re))];
  const [{ re, im = re }] = gains;
  return [delay, column('real', re), column('imaginary', im)];
}

function pathFinder([delays, first, second]: ReadColumn[]): PathAt {
  const isPolar = first.quantity !== 'real';
  return (gainAt, delayAt) => {
    const [delay, one, other] = [delays.values[delayAt], first.values[gainAt], second.values[gainAt]];
    // Sionna marks a path that does not exist by a delay of -1, and QuaDRiGa by a gain of 0.
    if (delay < 0 || isPadding(delay, one, other) || (isPolar ? one === -Infinity : one === 0 && other === 0))
      return undefined;
    return { delay, strength: !isPolar ? one * one + other * other : first.quantity === 'loss' ? -one : one };
  };
}

function linksOf(
  columns: ReadColumn[],
  angles: LoadedArray[],
  axes: Axis[],
  pathAt: PathAt,
  settings: RaySettings,
  warnings: string[],
): Pick<TracedFile, 'links' | 'assumesTransmitPower'> & { usualPhase?: 'negated' } {
  const [path] = axes.filter(({ label }) => label === 'path');
  const linkAxes = axes.filter(({ label, length }) => label !== 'path' && (length !== 1 || label === 'rx'));
  const count = sizeOf(linkAxes.map(({ length }) => length));
  checkRayCounts(count * path.length, count);
  if (count === 0) throw new DataError('the array of gains is empty. Save the paths again.');

  // The paths are gathered first, so that padding has no say in what the values settle of their units.
  const gathered = [...columns, ...angles].map(() => new Float64Array(count * path.length));
  const ends: { name: string; end: number }[] = [];
  let total = 0;
  for (let link = 0; link < count; link++) {
    const { gainAt, delayAt, indices } = lineAt(linkAxes, link);
    for (let n = 0; n < path.length; n++) {
      const [gain, delay] = [gainAt + n * path.gainStride, delayAt + n * path.delayStride];
      if (!pathAt(gain, delay)) continue;
      gathered[0][total] = columns[0].values[delay];
      gathered[1][total] = columns[1].values[gain];
      for (const [i, { re }] of angles.entries()) gathered[3 + i][total] = re[delay];
      gathered[2][total++] = columns[2].values[gain];
    }
    ends.push({ name: linkAxes.map(({ label }, n) => label + indices[n]).join('-') || 'rx0', end: total });
  }
  const kept = columns.map((column, n) => ({ ...column, values: gathered[n].subarray(0, total) }));
  const { delaysNs, re, im, ...about } = pathsOf(kept, settings, warnings);

  const radians = inRadians(angles.map(({ name }, i) => ({ name, values: gathered[3 + i].subarray(0, total) })));
  const collector = new LinkCollector(angles.length > 0);
  let row = 0;
  for (const { name, end } of ends) {
    collector.startLink(name);
    for (; row < end; row++) {
      collector.add(delaysNs[row], re[row], im[row]);
      if (collector.needsAngles)
        collector.addAngles(
          radians.map((values) => values[row]),
          1,
        );
    }
  }
  return { links: collector.finish(), ...about };
}
