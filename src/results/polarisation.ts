import type { Model, Results } from './results.js';
import type { PathLossLaw } from './robust-results.js';
import type { Estimate, Statistic } from './statistics.js';

/** The first letter is the transmitter's, and the second the receiver's. The first that a campaign has is its main one. */
export const POLARISATIONS = ['VV', 'HH', 'VH', 'HV'] as const;
export type Polarisation = (typeof POLARISATIONS)[number];

export function isCoPolar(polarisation: Polarisation): boolean {
  return polarisation[0] === polarisation[1];
}

/** Each polarisation of a transmitter counts as a transmitter, with a name like tx1-VH. */
export function polarisedName(station: string, polarisation: Polarisation): string {
  return `${station}-${polarisation}`;
}

export function partsOfName(name: string): { station: string; polarisation?: Polarisation } {
  const polarisation = POLARISATIONS.find((each) => name.endsWith(`-${each}`));
  return { station: polarisation ? name.slice(0, -3) : name, polarisation };
}

/** Those that a path or a name spells as a word, such as vh or V-H. */
export function polarisationsIn(text: string): Polarisation[] {
  const words = [...text.matchAll(/(?<![a-z])([vh])[-_]?([vh])(?![a-z])/gi)].map(([, sent, taken]) => sent + taken);
  return POLARISATIONS.filter((each) => words.some((word) => word.toUpperCase() === each));
}

export function transmittersIn({ transmitters }: Results, wanted: Polarisation): string[] {
  return transmitters.flatMap(({ name, polarisation }) => (polarisation === wanted ? name : []));
}

/** The fit of one polarisation's transmitters. */
export interface PolarisedFit {
  name: Polarisation;
  transmitters: number;
  model: Model | null;
  pathLossLaw?: PathLossLaw;
}

/** A peak of the co-polar profile. Its ratio is only a lower bound where the cross-polar profile shows no peak. */
export interface CrossPolarPath {
  delayNs: number;
  ratioDb: number;
  isBound: boolean;
}

/** One transmitter's co-polar over its cross-polar power. */
export interface CrossPolarLink {
  /** The name of the co-polar one. */
  transmitter: string;
  totalDb: number;
  tailDb: Estimate | null;
  /** The first arrival, which in line of sight shows the antennas and not the room, and the later peaks. */
  first: CrossPolarPath | null;
  paths: CrossPolarPath[];
}

export interface CrossPolar {
  co: Polarisation;
  cross: Polarisation;
  tailDb: Statistic;
  pathsDb: Record<'mean' | 'sd', Statistic>;
  links: CrossPolarLink[];
}
