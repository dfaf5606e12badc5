import { rememberLast } from '../dsp/remember-last.js';
import type { RayFile } from '../formats/ray-file.js';
import { readRayFile } from '../formats/rays/read.js';
import type { EvenSweeps } from '../formats/sweep-file.js';
import { evenSweeps } from '../formats/sweeps/even.js';
import { mayHoldManySweeps, readSweepFile } from '../formats/sweeps/read.js';
import { DataError, dataFault } from '../input/errors.js';
import type { Campaign } from './campaign.js';
import type { Files } from './files.js';
import type { Listing, NamedFile } from './listing.js';
import { pairByName, pairInOrder, type Pairing, type Position, type Slot } from './pairing.js';
import { namesPositions } from './pattern.js';

async function slotsOf(files: NamedFile[], count: (file: string) => number | Promise<number>): Promise<Slot[]> {
  const slots: Slot[] = [];
  for (const { name, file } of files) {
    const of = await count(file);
    for (let at = 0; at < of; at++) slots.push({ name, file, at, of });
  }
  return slots;
}

function nameOf({ name, at, of }: Slot, all: Slot[]): string {
  if (of === 1) return name;
  return of === all.length ? String(at + 1) : `${name}#${at + 1}`;
}

/** One transmitter's data, as the stages that read it see it. */
export class Transmitter {
  readonly name: string;
  /** What pairing sweeps with rays had to say, once `positions` has resolved. */
  readonly warnings: string[] = [];
  private paired?: Promise<Position[]>;

  constructor(
    private readonly settings: Campaign['settings'],
    private readonly listing: Listing,
    readonly files: Files,
  ) {
    this.name = listing.name;
  }

  /** The latest file is kept, since the positions of a matrix ask for it in turn. */
  readonly sweepsIn = rememberLast((file: string): Promise<EvenSweeps | DataError> => {
    const settings = this.settings.sweeps ?? {};
    return this.files
      .use(file, async (data) => evenSweeps(await readSweepFile(data, settings), settings))
      .catch(dataFault);
  });

  readonly raysIn = rememberLast((file: string): Promise<RayFile | DataError> =>
    this.files.use(file, (data) => readRayFile(data, this.settings.rays ?? {})).catch(dataFault),
  );

  /** Its positions in order, each with its sweep and rays. Only files that may hold several are opened for this. */
  positions(): Promise<Position[]> {
    return (this.paired ??= this.pair());
  }

  private async pair(): Promise<Position[]> {
    if (!this.settings.sweeps) {
      const links = await this.links(1);
      return links.map((rays, index) => ({ index, name: nameOf(rays, links), rays }));
    }
    const sweeps = await slotsOf(this.listing.sweeps, async (file) => {
      const opened = mayHoldManySweeps(file) ? await this.sweepsIn(file) : undefined;
      return opened && !(opened instanceof DataError) ? opened.positions : 1;
    });
    const pairing = await this.pairWithRays(sweeps);
    this.warnings.push(...(pairing?.warnings ?? []));
    return sweeps.map((sweep, index) => ({ index, name: nameOf(sweep, sweeps), sweep, ...pairing?.partners[index] }));
  }

  private async pairWithRays(sweeps: Slot[]): Promise<Pairing | undefined> {
    const { sweeps: measured, rays: traced } = this.settings;
    if (!measured || !traced) return undefined;
    const isNamed = (pattern: string, files: NamedFile[]): boolean => namesPositions(pattern) || files.length > 1;
    const areBothNamed = isNamed(measured.files, this.listing.sweeps) && isNamed(traced.files, this.listing.rays);
    return areBothNamed || this.listing.rays.length === 0
      ? pairByName(sweeps, this.listing.rays, traced.files)
      : pairInOrder(sweeps, await this.links(sweeps.length));
  }

  /** A lone ray file is opened to count its links. If it is bad, it stands for `expected` links that all say so. */
  private async links(expected: number): Promise<Slot[]> {
    const { rays } = this.listing;
    if (rays.length !== 1) return slotsOf(rays, () => 1);
    const opened = await this.raysIn(rays[0].file);
    if (opened instanceof DataError) return slotsOf(rays, () => expected);
    const slots = await slotsOf(rays, () => Math.max(1, opened.links.length));
    return slots.map((slot) => ({ ...slot, link: opened.links.at(slot.at)?.name }));
  }
}
