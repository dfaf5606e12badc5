import { statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { sharedFilesOf } from '../data/campaign/campaign.js';
import { filesOf, listCampaign, matchedFiles, type Listing, type NamedFile } from '../data/campaign/listing.js';
import type { LoadedCampaign } from '../data/campaign/load.js';
import { UserError } from '../input/errors.js';
import { isFolder } from '../input/paths.js';
import { fileStamp } from './file-stamp.js';

interface Seen {
  /** The file's size and dates at the last look. */
  stamp: string;
  changedAt: number;
  /** Whether it has ever stood still between two looks. */
  hasSettled: boolean;
}

export interface Poll {
  /** Only the files that have stood still between two looks at some time. */
  listings: Listing[];
  warnings: string[];
  /** By transmitter: differs whenever its files do. Absent while one of its listed files is being rewritten. */
  stamps: Map<string, string>;
}

/** Files that have stood still take turns, so many a look. New and changing ones are looked at every time. */
const STILL_FILES_A_LOOK = 2000;

/** Follows a folder by looking at it again and again, which works on network drives too: they send no file events. */
export class FolderPoll {
  /** The files that every transmitter reads. */
  readonly tables: string[];
  private readonly seen = new Map<string, Seen>();
  private readonly changing = new Set<string>();
  private matched: string[] = [];
  private listed: Omit<Poll, 'stamps'> | undefined;
  private poll: Poll | undefined;
  private sweepFolders: string[] = [];
  private turn = 0;

  constructor(private readonly loaded: LoadedCampaign) {
    this.tables = [...new Set([...sharedFilesOf(loaded.campaign.settings), ...(loaded.planFiles ?? [])])];
  }

  /** Whether some file has yet to stand still. */
  get isSettling(): boolean {
    return this.changing.size > 0;
  }

  stampOf(file: string): string | undefined {
    return this.seen.get(file)?.stamp;
  }

  /** How long ago a file was last seen to change. */
  ageMsOf(file: string): number {
    return performance.now() - (this.seen.get(file)?.changedAt ?? -Infinity);
  }

  /** A sentence if the folder cannot be seen. */
  look(): Poll | string {
    const { root } = this.loaded.campaign;
    // Removing the last sweep leaves its folder, and losing a drive does not.
    const folders = [root, ...this.sweepFolders];
    try {
      const matched = matchedFiles(this.loaded);
      const hasSweeps = (): boolean =>
        this.sweepFolders.some(isFolder) || listCampaign(this.loaded, true).listings.length > 0;
      const isAway = !isFolder(root) || (this.sweepFolders.length > 0 && !hasSweeps());
      return isAway ? `The folder ${folders.find((each) => !isFolder(each))} has gone.` : this.lookAmong(matched);
    } catch (error) {
      if (error instanceof UserError) return error.message;
      throw error;
    }
  }

  private lookAmong(matched: string[]): Poll {
    const due = new Set([...this.tables, ...this.changing]);
    if (
      !this.listed ||
      matched.length !== this.matched.length ||
      matched.some((file, at) => file !== this.matched[at])
    ) {
      [this.matched, this.listed, this.poll] = [matched, listCampaign(this.loaded, true), undefined];
      const firsts = this.listed.listings.flatMap(({ sweeps }) => sweeps.slice(0, 1));
      this.sweepFolders = firsts.map(({ file }) => dirname(resolve(this.loaded.campaign.root, file)));
      const present = new Set([...this.tables, ...this.listed.listings.flatMap(filesOf)]);
      for (const file of this.seen.keys()) if (!present.has(file)) this.seen.delete(file);
      for (const file of present) if (!this.seen.has(file)) due.add(file);
    }
    const files = [...this.seen.keys()];
    if (this.turn >= files.length) this.turn = 0;
    for (const file of files.slice(this.turn, (this.turn += STILL_FILES_A_LOOK))) due.add(file);

    for (const file of due) this.lookAt(file);
    return (this.poll ??= this.settled(this.listed));
  }

  private settled({ listings: all, warnings }: Omit<Poll, 'stamps'>): Poll {
    const hasSettled = ({ file }: NamedFile): boolean => this.seen.get(file)?.hasSettled === true;
    const listings = all
      .map((each) => ({ ...each, sweeps: each.sweeps.filter(hasSettled), rays: each.rays.filter(hasSettled) }))
      .filter(
        ({ sweeps, rays, planned }) => planned ?? (this.loaded.campaign.settings.sweeps ? sweeps : rays).length > 0,
      );
    const stamps = new Map<string, string>();
    for (const listing of listings) {
      const files = [...this.tables, ...filesOf(listing)];
      if (files.some((file) => this.changing.has(file))) continue;
      stamps.set(listing.name, files.map((file) => `${file} ${this.stampOf(file)}`).join('\n'));
    }
    return { listings, warnings, stamps };
  }

  private lookAt(file: string): void {
    let stamp = 'unreadable';
    try {
      stamp = fileStamp(statSync(resolve(this.loaded.campaign.root, file)));
    } catch {
      // The reader will say why.
    }
    const before = this.seen.get(file);
    if (before?.stamp !== stamp) {
      this.seen.set(file, { stamp, changedAt: performance.now(), hasSettled: before?.hasSettled ?? false });
      this.changing.add(file);
    } else if (this.changing.delete(file)) before.hasSettled = true;
    else return;
    this.poll = undefined;
  }
}
