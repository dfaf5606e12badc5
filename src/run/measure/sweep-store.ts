import { existsSync, readdirSync } from 'node:fs';
import { dirname, extname, join, posix, relative, resolve } from 'node:path';
import { Files } from '../../data/campaign/files.js';
import type { Sweep } from '../../data/sweep-file.js';
import { evenSweeps } from '../../data/sweeps/even.js';
import { readSweepFile } from '../../data/sweeps/read.js';
import { touchstoneText } from '../../data/sweeps/write-touchstone.js';
import { describeTones, sameTones } from '../../dsp/tones.js';
import { DataError, dataFault, SetupError, UserError } from '../../input/errors.js';
import { isFolder } from '../../input/paths.js';
import { positionPath, STATE_FOLDER } from '../../results/file-name.js';
import { cannotWrite, discard, move, PARTIAL, writeAtomically } from '../../results/folder/atomic-write.js';
import { lock } from '../../results/folder/lock.js';
import type { ScanPlan, Stop } from './plan.js';
import { differences, notesAsComments, notesIn, type Notes } from './sweep-notes.js';

/** It holds a state folder, which keeps every pattern and guess out of it. */
const ASIDE = 'aside';
const HEAD_BYTES = 4096;

export interface NotedSweep {
  sweep: Sweep;
  notes: Notes;
}

/** The files of a scan. Each appears whole, and none is ever replaced. */
export class SweepStore {
  hasKept = false;

  constructor(private readonly plan: ScanPlan) {}

  /** Takes the campaign for one scan, and returns the function that gives it back. */
  async claim(): Promise<() => Promise<void>> {
    const { root, transmitters } = this.plan;
    const folder = join(root, ASIDE, STATE_FOLDER, 'lock');
    const release = await lock(folder, root).catch((error: unknown) => {
      if (!(error instanceof UserError)) throw cannotWrite(folder, error);
      throw new UserError(`Another scan is measuring into ${root}. Wait for it. If there is none, delete ${folder}.`);
    });
    const files = transmitters.flatMap(({ stops }) => [...stops.map(({ file }) => file), this.fileAside(stops[0], '')]);
    const folders = new Set(files.map((file) => dirname(resolve(root, file))));
    // What a killed scan had half written.
    for (const each of [...folders].filter(isFolder)) {
      for (const name of readdirSync(each))
        if (name.endsWith(PARTIAL) && /^[\da-f-]{36}\./.test(name)) discard(join(each, name));
    }
    return release;
  }

  async read(file: string): Promise<NotedSweep | DataError> {
    const { root, stimulus } = this.plan;
    const settings = { parameter: stimulus.parameter };
    return new Files(root)
      .use(file, async (data) => ({
        notes: notesIn(Buffer.from(data.bytes.subarray(0, HEAD_BYTES)).toString()),
        sweep: evenSweeps(await readSweepFile(data, settings), settings, { isAnyBand: true }).sweep(0),
      }))
      .catch(dataFault);
  }

  /** Reads an earlier file, and refuses to go on if it was measured otherwise than `now` says. */
  async readAlike(file: string, now: Notes): Promise<NotedSweep | DataError> {
    const earlier = await this.read(file);
    if (earlier instanceof DataError) return earlier;
    refuseUnlike(file, differences(earlier.notes, now));
    const [{ tones }, wanted] = [earlier.sweep, this.plan.stimulus.tones];
    if (sameTones(tones, wanted)) return earlier;
    if (earlier.notes.points !== undefined) return new DataError('it has been cut short');
    return refuseUnlike(file, [`${describeTones(tones)}, not ${describeTones(wanted)}`]) ?? earlier;
  }

  keep(stop: Stop, taken: NotedSweep): void {
    const path = resolve(this.plan.root, stop.file);
    this.hasKept = true;
    if (!existsSync(path)) return this.write(path, taken);
    throw new UserError(
      `${stop.file} appeared while it was being measured, and was left as it is. The sweep is in ${this.setAside(stop, 'second', taken)}.`,
    );
  }

  /** Keeps a sweep out of the campaign, and returns its file. */
  setAside(stop: Stop, why: string, taken: NotedSweep): string {
    const file = this.fileAside(stop, why);
    this.write(join(this.plan.root, file), taken);
    return file;
  }

  /** The same, for the file that a position has. */
  moveAside(stop: Stop, why: string): string {
    const file = this.fileAside(stop, why);
    const to = join(this.plan.root, file);
    try {
      move(resolve(this.plan.root, stop.file), to);
    } catch (error) {
      throw cannotWrite(relative('.', resolve(this.plan.root, stop.file)), error);
    }
    return file;
  }

  private fileAside({ transmitter, position, file }: Stop, why: string): string {
    for (let n = 1; ; n++) {
      const aside = posix.join(ASIDE, `${positionPath(transmitter, position)}-${why}-${n}${extname(file)}`);
      if (!existsSync(join(this.plan.root, aside))) return aside;
    }
  }

  private write(path: string, { sweep, notes }: NotedSweep): void {
    const { ports, stimulus } = this.plan;
    writeAtomically(path, touchstoneText(sweep, notesAsComments(notes), ports, stimulus.parameter), { flush: true });
  }
}

export function refuseUnlike(file: string, found: string[]): undefined {
  if (found.length === 0) return undefined;
  throw new SetupError(
    `${file} was measured with ${found.join('; ')}. A campaign's sweeps must be alike: go back to those settings, or ` +
      'give sweeps.files a new folder.',
  );
}
