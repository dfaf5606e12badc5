import type { PathsTransmitter } from '../../results/path-results.js';
import type { Link } from '../../results/statistics.js';
import type { MeasuredOn } from '../mimo/shared-array.js';
import type { MeasuredLink } from './measure-link.js';

/** A transmitter's paths, or why it has none. */
export type FoundPaths = PathsTransmitter & { reason?: string };

export interface SpotLink extends MeasuredLink, Pick<Link, 'spot' | 'atM'> {
  /** By the floor plan, at most of its positions. */
  isBehindWall: boolean;
  /** What the links' table says of it. */
  given: Partial<Pick<Link, 'sight' | 'groups'>> & { distanceM?: number };
}

/** What `measure-links` keeps of a transmitter. */
export interface TransmitterLinks extends MeasuredOn, Pick<Link, 'polarisation' | 'fromM'> {
  /** Whether it lists all its positions. */
  isWhole: boolean;
  hasRays: boolean;
  links: SpotLink[];
}

export type Measured = TransmitterLinks & { paths: FoundPaths };
