// Specular paths hide most of an early slope from any one transmitter, but the decay times are the room's. So they are
// pooled by a random-effects model (DerSimonian and Laird, 1986), and each transmitter is fitted again with that prior.
import { sum } from '../../dsp/statistics.js';

/** The numbers of `shapeOf`, and how uncertain each is. */
export interface RoomShape {
  means: number[];
  variances: number[];
}

function pooled(values: number[], variances: number[]): { mean: number; variance: number } {
  const meanWith = (weights: number[]): number => sum(weights.map((weight, i) => weight * values[i])) / sum(weights);
  const weights = variances.map((variance) => 1 / variance);
  const centre = meanWith(weights);
  const heterogeneity = sum(weights.map((weight, i) => weight * (values[i] - centre) ** 2)) - (values.length - 1);
  const between = Math.max(
    0,
    heterogeneity / (sum(weights) - sum(weights.map((weight) => weight ** 2)) / sum(weights)),
  );
  const widened = variances.map((variance) => 1 / (variance + between));
  return { mean: meanWith(widened), variance: between + 1 / sum(widened) };
}

/** From the transmitters that demand two slopes, if they are at least two and a third of all that have a tail. */
export function roomShapeOf(shapes: readonly RoomShape[], tails: number): RoomShape | undefined {
  if (shapes.length < Math.max(2, tails / 3)) return undefined;
  const each = shapes[0].means.map((_, n) =>
    pooled(
      shapes.map(({ means }) => means[n]),
      shapes.map(({ variances }) => variances[n]),
    ),
  );
  return { means: each.map(({ mean }) => mean), variances: each.map(({ variance }) => variance) };
}
