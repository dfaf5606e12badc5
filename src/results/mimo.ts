// `mimo` of results.json. Add fields, and never rename or remove one.

/** Over the tones. */
export interface Distribution {
  mean: number;
  p10: number;
  p50: number;
  p90: number;
}

/** Rates are in bit/s/Hz, summed over the users. */
export interface MimoFigures {
  capacity: Distribution;
  matchedFilter: Distribution;
  /** Null with more users than antennas. */
  zeroForcing: Distribution | null;
  conditionDb: Distribution | null;
  /** The mean over the pairs of users of |G[j, k]| / sqrt(G[j, j] G[k, k]). Null with one user. */
  userCorrelation: Distribution | null;
  /** The variance of a user's gain over the tones, over its squared mean. Independent Rayleigh fading has 1 / M. */
  hardening: number;
}

export interface BySource<Value> {
  measured: Value;
  /** Null without rays, and `enhanced` also without a room model. */
  rays: Value | null;
  enhanced: Value | null;
  /** Simulated. */
  rayleigh: Value;
}

export interface Mimo extends BySource<MimoFigures> {
  snrDb: number;
  users: string[];
  antennas: number;
  /** How many of the tones were used. */
  tones: number;
  /** The same for the first so many positions alone. The last is the whole array. */
  overAntennas: (BySource<MimoFigures> & { antennas: number })[];
}
