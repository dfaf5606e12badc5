import type { RayFile } from '../ray-file.js';
import { readRayFile } from '../rays/read.js';
import type { Reference } from '../reference/reference.js';
import type { DataFile } from '../data-file.js';
import type { EvenSweeps } from '../sweep-file.js';
import { evenSweeps } from '../sweeps/even.js';
import { readSweepFile } from '../sweeps/read.js';
import { rememberLast } from '../../dsp/remember-last.js';
import { dataFault, type DataError } from '../../input/errors.js';
import type { Campaign } from './campaign.js';
import type { Files } from './files.js';

/** What a file holds, and the digests of all that was read to find out. */
export interface Opened<Content> {
  content: Content | DataError;
  digests: ReadonlyMap<string, string>;
}

/**
 * Reads and parses a transmitter's data files for one thread. The latest of each kind is kept, since the positions of a
 * matrix ask for it in turn, in one part after another.
 */
export class Opener {
  private readonly setAside = new Map<string, Opened<EvenSweeps>>();
  private readingReference?: ReturnType<Opener['reference']>;

  constructor(
    private readonly settings: Campaign['settings'],
    readonly files: Files,
  ) {}

  readonly sweepsIn = rememberLast(async (file: string): Promise<Opened<EvenSweeps>> => {
    const settings = this.settings.sweeps ?? {};
    const ready = this.setAside.get(file);
    this.setAside.delete(file);
    if (ready) return ready;
    const reference = await this.reference();
    const opened = await this.open(file, async (data) => {
      const sweeps = evenSweeps(await readSweepFile(data, settings), settings);
      return reference?.content.dividedOutOf(sweeps) ?? sweeps;
    });
    return reference ? { ...opened, digests: new Map([...reference.digests, ...opened.digests]) } : opened;
  });

  /** It is divided out here, so that no pipeline sees a sweep with the equipment still in it. */
  reference(): Promise<{ content: Reference; digests: Opened<Reference>['digests'] }> | undefined {
    const { sweeps } = this.settings;
    const keys = sweeps?.reference;
    if (!keys) return undefined;
    return (this.readingReference ??= import('../reference/reference.js').then(async ({ Reference }) => {
      const files = this.files.withoutDigests();
      return { content: await Reference.read(files, keys, sweeps), digests: files.digests };
    }));
  }

  readonly raysIn = rememberLast((file: string) =>
    this.open<RayFile>(file, (data) => readRayFile(data, this.settings.rays ?? {})),
  );

  /** Opens a file ahead of its turn, and keeps it until then if it is a single sweep. */
  async peekAtSweeps(file: string): Promise<Opened<EvenSweeps>> {
    const opened = await this.sweepsIn(file);
    if ('positions' in opened.content && opened.content.positions === 1) this.setAside.set(file, opened);
    return opened;
  }

  private async open<Content>(file: string, reader: (data: DataFile) => Promise<Content>): Promise<Opened<Content>> {
    const files = this.files.withoutDigests();
    return { content: await files.use(file, reader).catch(dataFault), digests: files.digests };
  }
}
