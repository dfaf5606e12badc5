import { fitLine, mean, sum } from './statistics.js';
import { powerToDb } from './units.js';

/** Distances closer together than this ratio give no slope worth reporting. */
const LEAST_SPAN = 1.2;

interface Law {
  exponent: number;
  at1mDb: number;
  exponentSe: number | null;
  shadowingDb: number | null;
}

/** The least-squares line of path loss over 10 log10(distance), with a free intercept. */
export function fitPathLoss(all: readonly { distanceM: number | null; pathLossDb: number }[]): Law | undefined {
  const links = all.flatMap(({ distanceM, pathLossDb }) =>
    distanceM && distanceM > 0 ? { distanceM, pathLossDb } : [],
  );
  const x = links.map(({ distanceM }) => powerToDb(distanceM));
  if (!(Math.max(...x) - Math.min(...x) >= powerToDb(LEAST_SPAN))) return undefined;
  const y = links.map(({ pathLossDb }) => pathLossDb);
  const { slope, intercept } = fitLine(x, y);
  const law = { exponent: slope, at1mDb: intercept };
  if (links.length < 3) return { ...law, exponentSe: null, shadowingDb: null };
  const shadowingDb = Math.sqrt(sum(y.map((loss, i) => (loss - intercept - slope * x[i]) ** 2)) / (links.length - 2));
  const centre = mean(x);
  return { ...law, exponentSe: shadowingDb / Math.sqrt(sum(x.map((each) => (each - centre) ** 2))), shadowingDb };
}
