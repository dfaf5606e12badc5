import type { Part } from '../campaign/parts.js';
import type { FinishedPart } from './part.js';

/** The finished parts of one transmitter, kept while a folder is watched so that only those that changed run again. */
export class PartStore {
  private parts = new Map<string, FinishedPart>();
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

  /** Forgets all but these parts. Returns for each what was kept, if anything, and the way to keep it. */
  renew(parts: Part[]): { kept?: FinishedPart; keep: (finished: FinishedPart) => void }[] {
    // A part's share of the sampled positions is enough only while the transmitter does not shrink.
    const earlier = parts[0].paired < this.paired ? new Map<string, FinishedPart>() : this.parts;
    [this.parts, this.sweepCounts, this.paired] = [
      new Map<string, FinishedPart>(),
      new Map<string, number>(),
      parts[0].paired,
    ];
    return parts.map(({ positions, tones }) => {
      const words = [JSON.stringify(tones), ...this.sharedFiles.map((file) => this.stamped(file))];
      for (const { name, sweep, rays, site, unpaired = '' } of positions) {
        words.push(name, unpaired, site?.name ?? '');
        for (const slot of [sweep, rays]) if (slot) words.push(this.stamped(slot.file), `${slot.at}/${slot.of}`);
        if (sweep) this.sweepCounts.set(this.stamped(sweep.file), sweep.of);
      }
      const key = words.join('\0');
      const kept = earlier.get(key);
      if (kept) this.parts.set(key, kept);
      return { kept, keep: (finished) => void this.parts.set(key, finished) };
    });
  }

  private stamped(file: string): string {
    return `${file}\0${this.stampOf(file)}`;
  }
}
