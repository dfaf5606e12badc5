/**
 * The estimator's constants that no theory gives, and that were set on synthetic rooms. `npm run accuracy -- --tune`
 * sets them again, and nothing else writes to them.
 */
export const TUNED = {
  /** Standard errors either side in a 95 % interval. It is near Student's t for a few dozen stretches of residuals. */
  coverage: 2.05,
  /** The part by which the inliers lie under the tail, since the mixture trims bins that merely faded up. */
  trimmed: 0.035,
  /** The probability of a missed path in a bin before its neighbours have told more, and while the onset is judged. */
  firstPathRate: 0.05,
  earlyPathRate: 0.2,
  /** Missed paths come in clusters: a neighbour's weight falls by e over so many bins. */
  clusterBins: 12,
  /** The power of hidden paths over the tail's, for each unit by which the rate of marginal paths exceeds chance. */
  hiddenGain: 1.05,
  /** The rate of marginal paths that chance gives, and that at which they merge. */
  chanceRate: 0.065,
  mergingRate: 0.18,
  /** A path this many times the model is not marginal, and says nothing of weaker ones. */
  strongPath: 4,
  /** The errors that all bins share: as parts of the hidden paths, of the tracer's error, and of the tail. */
  sharedHidden: 0.7,
  sharedTraced: 0.2,
  sharedTail: 0.015,
  /** The power of merged paths over the tail's, at one look and one bin to a decay time, and their rate over the tail's. */
  mergedPaths: 4.2,
  mergedDecay: 0.35,
  /** The random errors grow by this, over the looks, since fades and paths are then mistaken for each other. */
  mistakenFades: 1,
  /** The part of those two that rays leave. */
  leftByRays: 0.35,
  /** The least and the most prior probability of a missed path at one position, and what many positions add to each. */
  leastPrior: 0.03,
  leastPriorGain: 0.2,
  mostPrior: 0.4,
  mostPriorGain: 0.5,
  /** How soon, as positions are added, high bins become a sign of hidden paths. */
  hidingGain: 1.5,
  /** A tracer's errors have heavier tails than their rms tells, by this factor. */
  heavyTails: 1.5,
  /** The window starts after this part of the decay time, and follows the tail this far down where the noise allows. */
  windowStart: 0.2,
  depthDb: 45,
  /** The least rms error of a traced power, as a fraction, and that which is taken before anything is known. */
  leastTracerError: 0.1,
  unknownTracerError: 0.7,
  /** It ends where the tail is this part of the noise, and starts within this part of its own length. */
  endOfNoise: 0.25,
  latestStart: 0.125,
  /** The chi-square that a second slope needs, and the dB by which it must move the tail; more among unmarked paths. */
  slopeChiSquare: 16,
  slopeDepartureDb: 1,
  slopeChiSquareAmongPaths: 32,
  slopeDepartureAmongPathsDb: 1.5,
  /** How many times that evidence it needs where the room's other tails are straight, and how much less to be refined. */
  loneSlopeFactor: 5,
  roughSlopeFactor: 4,
  /** A fast slope must matter over so many bins. Fewer are a cluster of paths. */
  fewestFastBins: 24,
  /** The room's two slopes are refused if they leave this many times a transmitter's own dispersion. */
  mostPooledDispersion: 1.5,
  /** Residuals are summed over this part of the window. The least part of the information that the mixture leaves. */
  lagPart: 1 / 12,
  leastSensitivity: 0.25,
};
