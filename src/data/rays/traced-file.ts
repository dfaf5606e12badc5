import { DataError } from '../../input/errors.js';
import { LIMITS } from '../limits.js';
import { faultOfPath, isPlausiblePath } from '../plausible.js';
import type { RayFile, RayLink } from '../ray-file.js';
import type { PhaseConvention } from './settings.js';

/** What a ray tracer's reader returns: true magnitudes, and phases as the file has them. */
export interface TracedFile extends RayFile {
  /** What the format, a side file or the shapes say that the phases hold; else what to tell the user to write. */
  phase: PhaseConvention | { cure: string; likeliest?: PhaseConvention };
  /** The file has none, so there is nothing to test or to choose. */
  lacksPhases?: boolean;
}

export const NO_PHASES =
  'the phases are absent from the file, and were made from the delays alone. ' +
  'Such rays give a power profile, but cannot be subtracted from a measurement.';

export function checkRayCounts(rays: number, links: number, line?: number): void {
  if (rays <= LIMITS.rays && links <= LIMITS.links) return;
  const limit = rays > LIMITS.rays ? `${LIMITS.rays} rays` : `${LIMITS.links} links`;
  throw new DataError(`it holds more than the limit of ${limit}. Trace fewer receivers into each file.`, line);
}

/** Gathers the paths of many links in one growing table. */
export class LinkCollector {
  /** The delay, the two parts of the gain, and perhaps four angles. */
  private columns: Float64Array[];
  private withAngles = 0;
  private count = 0;
  private readonly starts: { name: string; start: number }[] = [];

  constructor(readonly needsAngles = false) {
    this.columns = Array.from({ length: needsAngles ? 7 : 3 }, () => new Float64Array(256));
  }

  get links(): number {
    return this.starts.length;
  }

  startLink(name: string, line?: number): void {
    checkRayCounts(this.count, this.starts.length + 1, line);
    this.starts.push({ name, start: this.count });
  }

  addPolar(delayNs: number, gainDb: number, phaseRad: number, line?: number): void {
    const magnitude = 10 ** (gainDb / 20);
    this.add(delayNs, magnitude * Math.cos(phaseRad), magnitude * Math.sin(phaseRad), line);
  }

  add(delayNs: number, re: number, im: number, line?: number): void {
    if (!isPlausiblePath(delayNs, re, im)) {
      const cause = `a path of link ${this.starts.at(-1)?.name} has ${faultOfPath(delayNs, re, im)}`;
      throw new DataError(cause, line, { kind: 'bad-value' });
    }
    checkRayCounts(this.count + 1, 0, line);
    if (this.count === this.columns[0].length) {
      this.columns = this.columns.map((column) => {
        const longer = new Float64Array(Math.min(2 * this.count, LIMITS.rays));
        longer.set(column);
        return longer;
      });
    }
    this.columns[0][this.count] = delayNs;
    this.columns[1][this.count] = re;
    this.columns[2][this.count++] = im;
  }

  /** Those of the latest path, in the order of `RayAngles`. `radiansPer` is their unit. */
  addAngles(angles: readonly number[], radiansPer = Math.PI / 180): void {
    if (!this.needsAngles || !angles.every(Number.isFinite)) return;
    for (const [i, angle] of angles.entries()) this.columns[3 + i][this.count - 1] = angle * radiansPer;
    this.withAngles++;
  }

  finish(): RayLink[] {
    return this.starts.map(({ name, start }, index) => {
      const end = this.starts.at(index + 1)?.start ?? this.count;
      const [delaysNs, re, im, ...angles] = this.columns.map((column) => column.subarray(start, end));
      return { name, delaysNs, re, im, ...(this.needsAngles && this.withAngles === this.count && { angles }) };
    });
  }
}
