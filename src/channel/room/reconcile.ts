// What the transmitters of a campaign share: one cable, and the shape of a tail that has two slopes.
import { agrees, allows, sharedCableNs, type Vote } from '../alignment/shared-cable.js';
import type { Offsets } from '../alignment/offset.js';
import type { PeakMatch } from '../alignment/match.js';
import { estimateTail } from '../estimate.js';
import { toleranceBins, type Cable, type Estimate, type Observation } from '../observation.js';
import type { FitChoices } from '../tail/fit-profile.js';
import { shapeOf } from '../tail/fit.js';
import { roomShapeOf, type RoomShape } from '../tail/pooled-slopes.js';

/** A transmitter keeps an offset of its own if it matches this well there, and clearly better than with the cable's. */
const CONVINCING_MATCH = 0.6;
/** So many other transmitters with one slope cast doubt on one that has two. */
const FEWEST_OTHERS = 3;

/** What the campaign needs of a transmitter's own estimate. Plain data, as is the observation. */
export interface TailSummary {
  observation: Observation;
  /** The user's. */
  cable?: Cable;
  hasTail: boolean;
  vote?: Vote & { match: PeakMatch | null; isUsed: boolean };
  /** With rates per ns, if it demands two slopes. */
  shape?: RoomShape;
}

/** The same shape, with its rates multiplied by a factor. */
function withRatesTimes({ means, variances }: RoomShape, factor: number): RoomShape {
  return { means: means.map((mean, n) => (n < 2 ? mean + Math.log(factor) : mean)), variances };
}

export function summaryOf(observation: Observation, { alignment, outcome, delays, cable }: Estimate): TailSummary {
  const { binNs } = observation;
  const fitted = typeof outcome === 'string' ? undefined : outcome;
  const isCurved = fitted?.isCurved && fitted.fit.tail.slopes.length === 2;
  const [least, most] = alignment?.possible ?? [0, 0];
  const possibleNs: Offsets = [least * binNs, most * binNs];
  return {
    observation: { ...observation, sweeps: undefined, delays },
    cable,
    hasTail: fitted !== undefined,
    vote: alignment && {
      offsetNs: alignment.offsetBins * binNs,
      possibleNs,
      searchedNs: (alignment.likely[1] - alignment.likely[0]) * binNs,
      toleranceNs: toleranceBins(binNs) * binNs,
      match: alignment.match,
      isUsed: alignment.isUsed,
    },
    shape: isCurved
      ? withRatesTimes(
          { means: shapeOf(fitted.fit.tail.slopes), variances: fitted.uncertainty.shapeVariances },
          1 / binNs,
        )
      : undefined,
  };
}

function isConvincing(own: PeakMatch | null, withCable?: PeakMatch | null): boolean {
  return own !== null && own.score - own.error > Math.max(CONVINCING_MATCH, (withCable?.score ?? 0) + own.error);
}

/** What the other transmitters say of one. Plain data. */
export interface Shared {
  /** The cable's delay, where this one's own offset differs. */
  cableNs?: number;
  slopes?: Pick<FitChoices, 'room' | 'isRoomStraight'>;
}

/** In the same order; undefined for a transmitter that has nothing to learn from the others. */
export function sharedWith(summaries: readonly TailSummary[]): (Shared | undefined)[] {
  const cableNs = sharedCableNs(summaries.flatMap(({ vote, cable }) => (vote?.isUsed && !cable ? vote : [])));
  const tails = summaries.filter(({ hasTail }) => hasTail).length;
  const room = roomShapeOf(
    summaries.flatMap(({ shape }) => shape ?? []),
    tails,
  );
  return summaries.map(({ observation, vote, hasTail, shape }) => {
    const slopes = room
      ? hasTail && observation.choices?.slopes !== 1 && { room: withRatesTimes(room, observation.binNs) }
      : shape && tails > FEWEST_OTHERS && { isRoomStraight: true };
    const isAstray = cableNs !== undefined && vote && !(vote.isUsed && agrees(vote, cableNs)) && allows(vote, cableNs);
    return slopes || isAstray ? { ...(isAstray && { cableNs }), ...(slopes && { slopes }) } : undefined;
  });
}

/** The estimate in the light of the other transmitters, unless its own stands. */
export function reconciled(
  { observation: own, cable, vote }: TailSummary,
  { cableNs, slopes }: Shared,
): Estimate | undefined {
  const observation = { ...own, choices: { ...own.choices, ...slopes } };
  const withCable =
    cableNs === undefined ? undefined : estimateTail(observation, { bins: cableNs / own.binNs, isExact: false });
  if (withCable && !isConvincing(vote?.match ?? null, withCable.alignment?.match)) return withCable;
  return slopes && estimateTail(observation, cable);
}
