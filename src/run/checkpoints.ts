import { existsSync, readdirSync, rmSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { digestOf, Files } from '../data/campaign/files.js';
import { inParallel } from '../graph/in-parallel.js';
import { UserError } from '../input/errors.js';
import { cannotWrite, PARTIAL, patiently, writeAtomically } from '../results/folder/atomic-write.js';
import { decode, encodeInPlace } from './codec.js';
import { unitIn, type Job, type Unit } from './job.js';
import type { OutputFolder } from './output-folder.js';

interface Checkpoint {
  formatVersion: 1;
  transmitter: string;
  key: string;
  sha256: string;
  unit: Uint8Array;
}

const CHECKS_AT_ONCE = 8;

/** The checkpoint in some bytes, unless it is damaged or of an unknown version. */
export function openCheckpoint(bytes: Uint8Array): Checkpoint | undefined {
  try {
    const checkpoint = decode(bytes) as Checkpoint;
    return checkpoint.formatVersion === 1 && digestOf(checkpoint.unit) === checkpoint.sha256 ? checkpoint : undefined;
  } catch {
    return undefined;
  }
}

/** One file for each pass that a transmitter has finished, so that a run can be taken up where it stopped. */
export class Checkpoints {
  constructor(private readonly out: OutputFolder) {}

  /** Clears away what a killed run left half-written, or everything. */
  tidy(isFresh: boolean): void {
    const { checkpointFolder } = this.out;
    try {
      const names = existsSync(checkpointFolder) ? readdirSync(checkpointFolder) : [];
      for (const name of names.filter((each) => isFresh || each.endsWith(PARTIAL)))
        patiently(() => rmSync(join(checkpointFolder, name), { force: true, recursive: true }));
      if (isFresh) this.out.clearUnfinished();
    } catch (error) {
      throw cannotWrite(checkpointFolder, error);
    }
  }

  save(job: Job, unit: Uint8Array): void {
    const checkpoint: Checkpoint = {
      formatVersion: 1,
      transmitter: job.listing.name,
      key: job.key,
      sha256: digestOf(unit),
      unit,
    };
    writeAtomically(this.pathOf(job), encodeInPlace(checkpoint));
  }

  /** The stored unit, if it is whole and doing the job again would give the same. */
  async load(job: Job): Promise<Unit | undefined> {
    const bytes = await this.read(job);
    const unit = bytes && unitIn(bytes);
    return unit && (await this.isCurrent(job, unit)) ? unit : undefined;
  }

  /** The records that a job of this run left for later passes. */
  async carriedBy(job: Job): Promise<Unit['carried']> {
    const bytes = await this.read(job);
    if (bytes) return (decode(bytes) as Unit).carried;
    throw new UserError(`${this.pathOf(job)} was changed or removed while the run needed it. Run again.`);
  }

  /** Whether all that a unit read and wrote is as it was. Contents decide, since copying files changes their dates. */
  async isCurrent(job: Job, { inputs, outputs }: Unit): Promise<boolean> {
    const files = new Files(job.campaign.root);
    const expected = [...inputs, ...outputs.map(([path, digest]) => [this.out.locate(path), digest])];
    for await (const isSame of inParallel(expected, CHECKS_AT_ONCE, ([path, digest]) =>
      files.isUnchanged(path, digest),
    )) {
      if (!isSame) return false;
    }
    return true;
  }

  private async read(job: Job): Promise<Uint8Array | undefined> {
    // A failed read in the background costs a first run far more than this look.
    if (!existsSync(this.pathOf(job))) return undefined;
    const checkpoint = await readFile(this.pathOf(job)).then(openCheckpoint, () => undefined);
    return checkpoint?.key === job.key ? checkpoint.unit : undefined;
  }

  private pathOf({ listing, pass: { number } }: Job): string {
    return join(
      this.out.checkpointFolder,
      `${digestOf(listing.name).slice(0, 16)}${number > 1 ? `-${number}` : ''}.msgpack`,
    );
  }
}
