// Sionna RT's complex path gains `a` and delays `tau` (seconds), saved in an npz or MAT file or as a pair of npy
// files such as run_a.npy and run_tau.npy. The shapes of 1.x and 0.19 are read, with `a` complex or a (real,
// imaginary) pair, and so are two arrays of one shape whose last dimension is the paths. Paths with a negative delay
// are dropped. A link is named from 0 by what varies: rx3, or batch0-rx3-rxant1-tx0-txant0-step5.
// In 1.x only cir() has a time axis, which settles the phase; otherwise the values or `phase` must.
import { DataError } from '../../input/errors.js';
import { sizeOf, stridesOf } from '../arrays/stored-array.js';
import type { DataFile } from '../data-file.js';
import type { RaySettings } from './settings.js';
import { loadPaths, type LoadedArray } from './sionna-arrays.js';
import { checkRayCounts, LinkCollector, type TracedFile } from './traced-file.js';

/** A path of 3,000 km: beyond it the delays cannot be in seconds. */
const LONGEST_DELAY_S = 0.01;
const PHASE_CURE = '"phase: with-carrier" if the gains are from cir(), or "phase: without-carrier" if they are paths.a';

/** The names of the dimensions of both arrays. "part" is the real or imaginary half of a pair. */
interface Layout {
  gains: string[];
  delays: string[];
}

const SIONNA_LAYOUTS = [[], ['batch']].flatMap((batch) =>
  [[], ['step']].flatMap((step): Layout[] => {
    const full = [...batch, 'rx', 'rxant', 'tx', 'txant', 'path'];
    return [[...batch, 'rx', 'tx', 'path'], full].map((delays) => ({ gains: [...full, ...step], delays }));
  }),
);

export async function readSionna(file: DataFile, settings: RaySettings): Promise<TracedFile> {
  const { gains, delays } = await loadPaths(file, settings);
  if (delays.im)
    throw new DataError(`${delays.name} is complex, so it cannot hold delays. Check "gains" and "delays".`);
  const layout = layoutOf(gains, delays);
  const links = linksOf(gains, delays, layout);
  const lit = links.filter(({ delaysNs }) => delaysNs.length > 0);
  const warnings: string[] = [];
  if (lit.length > 0 && lit.every(({ delaysNs }) => delaysNs.includes(0))) {
    warnings.push(
      'the delays were normalised: every link starts at 0 ns, so the true delays and phases are lost and the rays ' +
        'cannot be subtracted from a measurement. Export them again with normalize_delays=False.',
    );
  }
  const has = (label: string): boolean => layout.gains.includes(label);
  const phase = has('txant') && has('step') && !has('batch') ? 'with-carrier' : { cure: PHASE_CURE };
  return { format: 'Sionna', carrierHz: settings.carrier, links, warnings, phase };
}

function layoutOf(gains: LoadedArray, delays: LoadedArray): Layout {
  const part = gains.im ? [] : ['part'];
  if (!gains.im && gains.shape[0] !== 2) {
    throw new DataError(`${gains.name} is real, so the paths have no phase. Save the complex gains.`);
  }
  // MATLAB keeps a list of paths as a column as readily as a row.
  const pathAt =
    delays.isColumnMajor && delays.shape.length === 2 && delays.shape[1] === 1 ? 0 : delays.shape.length - 1;
  const plain = delays.shape.map((_, n) =>
    n === pathAt ? 'path' : n === 0 ? 'rx' : `axis${'abcdefgh'[n] ?? 'x'.repeat(n)}`,
  );
  const candidates = [
    ...SIONNA_LAYOUTS,
    { gains: plain, delays: plain },
    { gains: [...plain, 'step'], delays: plain },
  ].map((layout) => ({ ...layout, gains: [...part, ...layout.gains] }));
  const found = candidates.find(
    (layout) =>
      layout.delays.includes('path') &&
      layout.gains.length === gains.shape.length &&
      layout.delays.length === delays.shape.length &&
      layout.delays.every((label, n) => delays.shape[n] === gains.shape[layout.gains.indexOf(label)]),
  );
  if (found) return found;
  const isPair = part.length === 0 || gains.shape.length > delays.shape.length;
  throw new DataError(
    isPair
      ? `the shapes of ${gains.name} (${gains.shape.join(' x ')}) and ${delays.name} (${delays.shape.join(' x ')}) do ` +
          'not belong together. Save both as Sionna returns them, or with one shape that ends in the paths.'
      : `${gains.name} is real, so the paths have no phase. Save the complex gains.`,
  );
}

function linksOf(gains: LoadedArray, delays: LoadedArray, layout: Layout): TracedFile['links'] {
  const [gainStrides, delayStrides] = [gains, delays].map((array) => stridesOf(array.shape, array.isColumnMajor));
  const axes = layout.gains.map((label, n) => ({
    label,
    length: gains.shape[n],
    gainStride: gainStrides[n],
    delayStride: delayStrides[layout.delays.indexOf(label)] ?? 0,
  }));
  const path = axes[layout.gains.indexOf('path')];
  const linkAxes = axes.filter(
    ({ label, length }) => label !== 'path' && label !== 'part' && (length !== 1 || label === 'rx'),
  );
  const count = sizeOf(linkAxes.map(({ length }) => length));
  checkRayCounts(count * path.length, count);
  if (count === 0) throw new DataError(`${gains.name} is empty. Save the paths again.`);
  const imaginary = gains.im ?? gains.re.subarray(gainStrides[0]);

  const collector = new LinkCollector();
  for (let link = 0; link < count; link++) {
    let [gainAt, delayAt, rest] = [0, 0, link];
    const parts = linkAxes.toReversed().map(({ label, length, gainStride, delayStride }) => {
      const index = rest % length;
      [gainAt, delayAt, rest] = [gainAt + index * gainStride, delayAt + index * delayStride, Math.floor(rest / length)];
      return `${label}${index}`;
    });
    collector.startLink(parts.reverse().join('-') || 'rx0');
    for (let n = 0; n < path.length; n++, gainAt += path.gainStride, delayAt += path.delayStride) {
      const delayS = delays.re[delayAt];
      if (delayS < 0) continue;
      if (delayS > LONGEST_DELAY_S) {
        throw new DataError(
          `${delays.name} holds ${delayS}, which is no delay in seconds. Save the delays in seconds.`,
        );
      }
      collector.add(delayS * 1e9, gains.re[gainAt], imaginary[gainAt]);
    }
  }
  return collector.finish();
}
