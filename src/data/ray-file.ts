import type { BandFactors } from '../dsp/band-factors.js';
import type { ComplexArray } from '../dsp/complex.js';

/** The zenith angle and the azimuth of each departure, then of each arrival as the receiver sees it, in radians. */
export type RayAngles = readonly Float64Array[];

/** The paths of one link, in the convention H(f) = sum of g exp(-j 2 pi (f - fc) tau). */
export interface RayLink extends ComplexArray {
  /** As the file numbers or names it. */
  name: string;
  delaysNs: Float64Array;
  /** Only if they were asked for. */
  angles?: RayAngles;
  band?: BandFactors;
}

export interface RayFile {
  /** Such as "Wireless InSite cir". */
  format: string;
  /** From campaign.yaml, the file or its side files. A plain table can be read without one, but not sampled. */
  carrierHz?: number;
  links: RayLink[];
  warnings: string[];
  /** It holds received powers, and nothing said what was transmitted. */
  assumesTransmitPower?: boolean;
  /** It says that its gains hold the antennas' patterns. */
  hasPatterns?: boolean;
}
