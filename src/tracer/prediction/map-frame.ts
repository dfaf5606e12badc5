import { boundsOf, type Facet } from '../../data/rooms/floor-plan.js';
import { SetupError } from '../../input/errors.js';
import type { MapFrame } from '../../results/calibration.js';

/** Points times transmitters. Excel opens no longer table. */
const MOST_MAP_ROWS = 1_000_000;
/** Without a step, the finest of these that gives no more points. */
const [STEPS_M, USUAL_POINTS] = [[0.1, 0.25, 0.5, 1, 2, 5, 10], 15_000];

/** A grid over the plan's bounding box. It throws if that is too large, or lies outside the plan. */
export function frameOf(
  facets: readonly Facet[],
  heightM: number,
  givenStepM: number | undefined,
  transmitters: number,
): MapFrame {
  const { low, high } = boundsOf(facets);
  const countsAt = (stepM: number): number[] =>
    [0, 1].map((axis) => Math.max(1, Math.floor((high[axis] - low[axis]) / stepM + 1e-6)));
  const pointsAt = (stepM: number): number => countsAt(stepM).reduce((a, b) => a * b);
  if (high[2] > low[2] && !(heightM > low[2] && heightM < high[2])) {
    const [floor, ceiling] = [low[2], high[2]].map((z) => Number(z.toFixed(2)));
    throw new SetupError(
      `A map at z = ${heightM} m is not inside the plan, which reaches from ${floor} to ${ceiling} m. Give --map a height between them.`,
    );
  }
  const most = MOST_MAP_ROWS / transmitters;
  let fittingM = Math.ceil(100 * Math.sqrt(((high[0] - low[0]) * (high[1] - low[1])) / most)) / 100;
  while (pointsAt(fittingM) > Math.max(1, most)) fittingM = Math.ceil(110 * fittingM) / 100;
  const stepM = givenStepM ?? STEPS_M.find((each) => pointsAt(each) <= Math.min(USUAL_POINTS, most)) ?? fittingM;
  if (pointsAt(stepM) > most) {
    const counted = (count: number): string => count.toLocaleString('en');
    throw new SetupError(
      `A step of ${stepM} m makes ${counted(pointsAt(stepM))} points${transmitters > 1 ? ` for each of ${transmitters} transmitters` : ''}, ` +
        `and a map may have ${counted(MOST_MAP_ROWS)} in all. Give --step "${fittingM} m" or more.`,
    );
  }
  const [columns, rows] = countsAt(stepM);
  return {
    heightM,
    stepM,
    lowM: [(low[0] + high[0] - columns * stepM) / 2, (low[1] + high[1] - rows * stepM) / 2],
    columns,
    rows,
  };
}
