import type { Part } from '../data/campaign/parts.js';
import type { FinishedPart } from './batch.js';

/** The finished parts of one transmitter, kept while a folder is watched so that only those that changed run again. */
export class PartStore {
  private parts = new Map<string, FinishedPart>();
  private keys = new Map<Part, string>();
  private sweepCounts = new Map<string, number>();
  private paired = 0;

  /** `stampOf` differs whenever a file has been written. Every part depends on `sharedFiles`. */
  constructor(
    private readonly stampOf: (file: string) => string | undefined,
    private readonly sharedFiles: string[],
  ) {}

  /** How many sweeps a file held, if it has not changed since. */
  sweepsIn(file: string): number | undefined {
    return this.sweepCounts.get(this.stamped(file));
  }

  /** Forgets all but these parts, and returns what was kept of them. */
  renew(parts: Part[]): Map<Part, FinishedPart> {
    // A part's share of the sampled positions is enough only while the transmitter does not shrink.
    const earlier = parts[0].paired < this.paired ? new Map<string, FinishedPart>() : this.parts;
    this.paired = parts[0].paired;
    this.parts = new Map();
    this.keys = new Map();
    this.sweepCounts = new Map();
    const found = new Map<Part, FinishedPart>();
    for (const part of parts) {
      const words = [JSON.stringify(part.tones), ...this.sharedFiles.map((file) => this.stamped(file))];
      for (const { name, sweep, rays, site, unpaired = '' } of part.positions) {
        words.push(name, unpaired, site?.name ?? '');
        for (const slot of [sweep, rays]) if (slot) words.push(this.stamped(slot.file), `${slot.at}/${slot.of}`);
        if (sweep) this.sweepCounts.set(this.stamped(sweep.file), sweep.of);
      }
      const key = words.join('\0');
      this.keys.set(part, key);
      const kept = earlier.get(key);
      if (!kept) continue;
      this.parts.set(key, kept);
      found.set(part, kept);
    }
    return found;
  }

  /** For one of the parts of the latest `renew`. Reusing it will be no work, and is not counted as any. */
  keep(part: Part, finished: FinishedPart): void {
    const key = this.keys.get(part);
    if (key !== undefined) this.parts.set(key, { ...finished, counts: {} });
  }

  private stamped(file: string): string {
    return `${file}\0${this.stampOf(file)}`;
  }
}
