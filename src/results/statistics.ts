// `statistics` of results.json. Add fields, and never rename or remove one.
import { LIGHT_M_PER_NS, powerToDb } from '../dsp/units.js';
import type { Vector } from '../dsp/vector.js';
import type { PathOutline } from './path-results.js';
import type { Polarisation } from './polarisation.js';

export interface Estimate {
  value: number;
  ci95: [number, number];
}

/** A number with the links that it rests on, or why there is none. */
export type Statistic = (Estimate & { links: number }) | { reason: string };

export function hasValue(statistic?: Statistic): statistic is Estimate & { links: number } {
  return statistic !== undefined && 'value' in statistic;
}

/** The large-scale parameters of TR 38.901 that one array can tell: delay, azimuth and zenith spread, shadowing and K. */
export const LARGE_SCALE = ['ds', 'asa', 'zsa', 'sf', 'k'] as const;
export type LargeScale = (typeof LARGE_SCALE)[number];

/** Each pair once, in the order of the standard's table. */
export const CORRELATED = [
  ...([
    ['asa', 'ds'],
    ['asa', 'sf'],
    ['ds', 'sf'],
    ['asa', 'k'],
    ['ds', 'k'],
  ] as const),
  ...([
    ['sf', 'k'],
    ['zsa', 'sf'],
    ['zsa', 'k'],
    ['zsa', 'ds'],
    ['zsa', 'asa'],
  ] as const),
];

/** docs/statistics.md defines them. */
export type StatisticKey =
  | `closeIn.${'exponent' | 'shadowingDb'}`
  | `floating.${'exponent' | 'interceptDb' | 'shadowingDb'}`
  | `abg.${'alpha' | 'betaDb' | 'gamma' | 'shadowingDb'}`
  | `closeInByFrequency.${'exponent' | 'slope'}`
  | `${'lgDs' | 'lgAsa' | 'lgZsa' | 'kDb' | 'xprDb'}.${'mean' | 'sd'}`
  | 'lgDs.frequencySlope'
  | 'tailXprDb.mean'
  | 'pathsShare.mean'
  | `correlation.${LargeScale}-${LargeScale}`
  | `correlationDistanceM.${LargeScale}`
  | `clusters.${'count' | 'paths' | 'dsNs' | 'asaDeg' | 'zsaDeg' | 'shadowingDb'}`
  | `salehValenzuela.${'clustersPerNs' | 'pathsPerNs' | 'clusterDecayNs' | 'pathDecayNs'}`;

export type Statistics = Partial<Record<StatisticKey, Statistic>>;
export type Angle = 'azimuth' | 'elevation';
export type Sight = 'los' | 'nlos';

export interface Thresholds {
  underPeakDb: number;
  overNoiseDb: number;
}

export interface Band {
  /** 0 Hz where the band is not known. */
  startHz: number;
  stopHz: number;
}

/** Free space falls as 1 / f², whose mean over a band is its value at the geometric mean of the ends. */
export function typicalGHz({ startHz, stopHz }: Band): number {
  return Math.sqrt(startHz * stopHz) / 1e9;
}

export function freeSpaceDb(band: Band, distanceM = 1): number {
  return 2 * powerToDb((4 * Math.PI * distanceM * typicalGHz(band)) / LIGHT_M_PER_NS);
}

export interface BandValues extends Band {
  /** Without the noise. Null where the link holds little else. */
  pathLossDb: number | null;
  delaySpreadNs: number | null;
}

export interface KFactor {
  /** Null where the power fluctuates as much as Rayleigh's, where it hardly does at all, or where noise hides it. */
  kFactorDb: number | null;
  /** An end is null where the data does not bound it. */
  kFactorCi95: [number | null, number | null] | null;
  /** Of the sweeps as they are, with their noise and their trend over the band. */
  rawKFactorDb: number | null;
}

export interface ClusteredPath extends PathOutline {
  /** From 1, in the order of arrival. Absent where the paths form no clusters. */
  cluster?: number;
}

/** A transmitter and one spot: its positions that lie close together. */
export interface Link extends BandValues, KFactor {
  transmitter: string;
  /** The spot's first position, where the transmitter has several spots. */
  spot?: string;
  positions: number;
  polarisation?: Polarisation;
  fromM?: Vector;
  atM?: Vector;
  distanceM: number | null;
  distanceFrom: 'table' | 'coordinates' | 'delay';
  sight: Sight;
  sightFrom: 'table' | 'plan' | 'first arrival';
  /** By column of the links' table. */
  groups: Record<string, string>;
  /** From the peak down to the higher of the two thresholds. */
  rangeDb: number;
  /** Of the paths. Null where the array cannot tell. */
  azimuthSpreadDeg: number | null;
  zenithSpreadDeg: number | null;
  /** The angles of which the array sees one side only. */
  folded?: Angle[];
  /** Those within the threshold, in the order of arrival, and their part of the link's power. */
  paths?: ClusteredPath[];
  pathsShare?: number;
  /** Why it has no paths. */
  noPathsReason?: string;
  /** With `--bands`. */
  bands?: BandValues[];
}

/** The name of a set that nothing tells from another. */
export const ALL_LINKS = 'all links';

/** The links of one band and polarisation, or those of them that are in one of the user's groups. */
export interface LinkSet extends Band {
  name: string;
  polarisation?: Polarisation;
  group?: { column: string; value: string };
  links: Record<'all' | Sight, number>;
  all: Statistics;
  /** Absent without such links. */
  los?: Statistics;
  nlos?: Statistics;
  /** TR 38.901's indoor office, at the middle of the band. Absent outside 0.5 to 100 GHz, and for cross-polar links. */
  standard?: Record<Sight, Partial<Record<StatisticKey, number>>>;
}

/** Free space changes by 0.4 dB over this ratio of frequencies. */
const SAME_BAND = 1.05;

/** A set has the band of its lowest link, and takes the links whose middles lie little higher. */
export function isInBandOf(set: Band, link: Band): boolean {
  const ratio = (link.startHz + link.stopHz) / (set.startHz + set.stopHz);
  return ratio >= 1 && ratio <= SAME_BAND && !link.startHz === !set.startHz;
}

export function isInGroup({ group }: Pick<LinkSet, 'group'>, { groups }: Link): boolean {
  return !group || groups[group.column] === group.value;
}

export function isIn(set: LinkSet, link: Link): boolean {
  return link.polarisation === set.polarisation && isInBandOf(set, link) && isInGroup(set, link);
}

/** The first set's means at other thresholds. */
export interface ThresholdEffect extends Thresholds {
  lgDs: number | null;
  lgAsa: number | null;
  lgZsa: number | null;
  /** How many links the noise keeps from reaching so far under their peak. */
  noiseLimited: number;
}

export interface ChannelStatistics extends Thresholds {
  /** The first is the main one. */
  sets: LinkSet[];
  thresholdEffect: ThresholdEffect[];
  links: Link[];
  /** Why `mimo`, or a part of it, is missing. */
  mimoReasons: { what: string; reason: string }[];
}
