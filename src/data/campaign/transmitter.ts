import type { Tones } from '../../dsp/tones.js';
import type { RayFile } from '../ray-file.js';
import type { Reference } from '../reference/reference.js';
import type { EvenSweeps } from '../sweep-file.js';
import { mayHoldManySweeps } from '../sweeps/read.js';
import { DataError, SetupError } from '../../input/errors.js';
import type { Vector } from '../../dsp/vector.js';
import { positionPath, withNamesakes, type Named } from '../../results/file-name.js';
import { transmitterSite } from './transmitter-sites.js';
import type { Campaign } from './campaign.js';
import { loadCoordinates } from './coordinates.js';
import type { Files } from './files.js';
import type { Listing, NamedFile } from './listing.js';
import { Opener, type Opened } from './opener.js';
import { pairByName, pairInOrder, type Pairing, type Position, type Slot } from './pairing.js';
import type { Part } from './parts.js';
import { namesPositions } from './pattern.js';
import { usualTones } from './usual-tones.js';

async function slotsOf(files: NamedFile[], count: (file: string) => number | Promise<number>): Promise<Slot[]> {
  const slots: Slot[] = [];
  for (const { name, file } of files) {
    const counted = count(file);
    const of = typeof counted === 'number' ? counted : await counted;
    for (let at = 0; at < of; at++) slots.push({ name, file, at, of });
  }
  return slots;
}

function nameOf({ name, at, of }: Slot, all: Slot[]): string {
  if (of === 1) return name;
  return of === all.length ? String(at + 1) : `${name}#${at + 1}`;
}

/** What other work on the same transmitter has found out already. */
export interface Known {
  opener?: Opener;
  /** Given this, the transmitter has no other positions. Their indices count from 0. */
  part?: Part;
  /** How many sweeps a file holds. */
  sweepsIn?: (file: string) => number | undefined;
}

/** One transmitter's data, or a part of it, as the stages that read it see it. */
export class Transmitter {
  readonly name: string;
  /** What pairing sweeps with rays had to say, once `positions` has resolved. */
  readonly warnings: string[] = [];
  /** Set if this is only a part of the transmitter. */
  readonly part?: Part;
  private readonly opener: Opener;
  private paired?: Promise<Position[]>;
  private paths?: Map<string, string>;
  private voted?: Promise<Tones | undefined>;

  constructor(
    private readonly settings: Campaign['settings'],
    private readonly listing: Listing & Named,
    readonly files: Files,
    private readonly known: Known = {},
  ) {
    this.name = listing.name;
    this.part = known.part;
    this.opener = known.opener ?? new Opener(settings, files);
    if (known.part)
      [this.paired, this.voted] = [Promise.resolve(known.part.positions), Promise.resolve(known.part.tones)];
  }

  sweepsIn(file: string): Promise<EvenSweeps | DataError> {
    return this.contentOf(this.opener.sweepsIn(file));
  }

  /** What is divided out of its sweeps, if anything. */
  async reference(): Promise<Reference | undefined> {
    return (await this.opener.reference())?.content;
  }

  raysIn(file: string): Promise<RayFile | DataError> {
    return this.contentOf(this.opener.raysIn(file));
  }

  /** Its positions in order, each with its sweep and rays. Only files that may hold several are opened for this. */
  positions(): Promise<Position[]> {
    return (this.paired ??= this.placed().then((positions) => this.withPaths(positions)));
  }

  /** Where a position's file goes within an output folder, without its extension: TRANSMITTER/POSITION on most disks. */
  async pathOf(position: string): Promise<string> {
    const positions = await this.positions();
    this.paths ??= new Map(positions.flatMap(({ name, path }) => (path ? [[name, path]] : [])));
    return this.paths.get(position) ?? positionPath(this.name, position);
  }

  /** Where each of its positions is. It throws a SetupError if any has no coordinates. */
  async places(): Promise<Vector[]> {
    const positions = await this.positions();
    if (positions.every(({ site }) => site)) return positions.flatMap(({ site }) => (site ? [site.at] : []));
    if (!this.settings.positions)
      throw new SetupError('The positions have no coordinates. Add "positions:" to campaign.yaml.');
    const coordinates = await loadCoordinates(this.files, this.settings.positions);
    return coordinates.locate(
      this.name,
      positions.map(({ name }) => name),
    );
  }

  /** Where it stands itself, likewise. */
  async place(): Promise<Vector> {
    if (!this.settings.transmitters)
      throw new SetupError('The transmitters have no coordinates. Add "transmitters:" to campaign.yaml.');
    return (await transmitterSite(this.files, this.settings, this.name)).at;
  }

  /** The grid that most sweeps of the whole transmitter have. */
  tones(): Promise<Tones | undefined> {
    return (this.voted ??= this.positions().then((positions) =>
      usualTones(
        [...new Set(positions.flatMap(({ sweep }) => sweep?.file ?? []))],
        (file) => this.contentOf(this.opener.peekAtSweeps(file)),
        (file) => this.sweepsIn(file),
      ),
    ));
  }

  private async contentOf<Content>(opening: Promise<Opened<Content>>): Promise<Content | DataError> {
    const { content, digests } = await opening;
    this.files.adopt(digests);
    return content;
  }

  private withPaths(positions: Position[]): Position[] {
    return withNamesakes(positions).map((named, i) =>
      named.isNamesake || this.listing.isNamesake
        ? { ...positions[i], path: positionPath(this.listing, named) }
        : positions[i],
    );
  }

  /** A part could not place its own positions, since a grid goes by the order of them all. */
  private async placed(): Promise<Position[]> {
    const { positions: given } = this.settings;
    if (!given) return this.pair();
    const coordinates = await loadCoordinates(this.files, given);
    if (this.listing.planned)
      return coordinates.sitesOf(this.name).map((site, index) => ({ index, name: site.name, site }));
    const positions = await this.pair();
    const sites = coordinates.match(
      this.name,
      positions.map(({ name }) => name),
    );
    return positions.map((position, i) => ({ ...position, site: sites[i] }));
  }

  private async pair(): Promise<Position[]> {
    if (!this.settings.sweeps) {
      const links = await this.links(1);
      return links.map((rays, index) => ({ index, name: nameOf(rays, links), rays }));
    }
    const countIn = (opened: EvenSweeps | DataError): number => (opened instanceof DataError ? 1 : opened.positions);
    // A table's name does not tell whether it holds many positions, so the last file speaks for all.
    const last = this.listing.sweeps.at(-1);
    const holdMany = last !== undefined && countIn(await this.contentOf(this.opener.peekAtSweeps(last.file))) > 1;
    const sweeps = await slotsOf(this.listing.sweeps, (file) =>
      holdMany || mayHoldManySweeps(file) ? (this.known.sweepsIn?.(file) ?? this.sweepsIn(file).then(countIn)) : 1,
    );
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
