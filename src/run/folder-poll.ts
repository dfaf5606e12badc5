import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { listCampaign, type Listing, type NamedFile } from '../campaign/listing.js';
import type { LoadedCampaign } from '../campaign/load.js';
import { fileStamp } from './file-stamp.js';

interface Seen {
  /** The file's size and dates at the last look, and when it last stood still. */
  stamp: string;
  settledStamp?: string;
  changedAt: number;
}

export interface Poll {
  /** Only the files that have stood still between two looks at some time. */
  listings: Listing[];
  warnings: string[];
  /** By transmitter: differs whenever its files do. Absent while one of its listed files is being rewritten. */
  stamps: Map<string, string>;
}

/** Follows a folder by looking at it again and again, which works on network drives too: they send no file events. */
export class FolderPoll {
  private seen = new Map<string, Seen>();

  /** The files that every transmitter reads. */
  readonly tables: string[];

  constructor(private readonly loaded: LoadedCampaign) {
    this.tables = Object.values(loaded.campaign.settings.antennas ?? {}).filter((gain) => typeof gain === 'string');
  }

  stampOf(file: string): string | undefined {
    return this.seen.get(file)?.stamp;
  }

  /** How long ago a file was last seen to change. */
  ageMsOf(file: string): number {
    return performance.now() - (this.seen.get(file)?.changedAt ?? -Infinity);
  }

  look(): Poll {
    const { listings: all, warnings } = listCampaign(this.loaded, true);
    const { tables } = this;
    const filesOf = ({ sweeps, rays }: Listing): string[] => [...sweeps, ...rays].map(({ file }) => file);
    this.seen = new Map([...new Set(tables), ...all.flatMap(filesOf)].map((file) => [file, this.lookAt(file)]));

    const hasSettled = ({ file }: NamedFile): boolean => this.seen.get(file)?.settledStamp !== undefined;
    const listings = all
      .map(({ name, sweeps, rays }) => ({ name, sweeps: sweeps.filter(hasSettled), rays: rays.filter(hasSettled) }))
      .filter(({ sweeps, rays }) => (this.loaded.campaign.settings.sweeps ? sweeps : rays).length > 0);
    const stamps = new Map<string, string>();
    for (const listing of listings) {
      const files = [...tables, ...filesOf(listing)].map((file) => ({ file, ...this.seen.get(file) }));
      if (files.some(({ stamp, settledStamp }) => stamp !== settledStamp)) continue;
      stamps.set(listing.name, files.map(({ file, stamp }) => `${file} ${stamp}`).join('\n'));
    }
    return { listings, warnings, stamps };
  }

  private lookAt(file: string): Seen {
    let stamp = 'unreadable';
    try {
      stamp = fileStamp(statSync(resolve(this.loaded.campaign.root, file)));
    } catch {
      // The reader will say why.
    }
    const before = this.seen.get(file);
    return before?.stamp === stamp
      ? { ...before, settledStamp: stamp }
      : { ...before, stamp, changedAt: performance.now() };
  }
}
