import type { RayLink } from '../ray-file.js';
import { splitRows, valuesByGroup, type RowGroups } from '../text/row-groups.js';
import type { RowLabels } from '../text/row-labels.js';
import type { RaySettings } from './settings.js';

/** Splits a list of paths into links, by the labels that stand beside them. */
export function splitLinks(paths: RayLink, labels: RowLabels, settings: RaySettings, warnings: string[]): RayLink[] {
  const groups = groupsOf(labels, paths, settings, warnings);
  const [delaysNs, re, im, ...angles] = [paths.delaysNs, paths.re, paths.im, ...(paths.angles ?? [])].map((values) =>
    valuesByGroup(values, groups),
  );
  return groups.names.map((name, n) => ({
    name,
    delaysNs: delaysNs[n],
    re: re[n],
    im: im[n],
    ...(paths.angles && { angles: angles.map((values) => values[n]) }),
  }));
}

function groupsOf(
  labels: RowLabels,
  { delaysNs, re, im }: RayLink,
  { splitBy }: RaySettings,
  warnings: string[],
): RowGroups {
  const rows = delaysNs.length;
  /** Tracers list a link's earliest or strongest path first, so the delays start over with each link. */
  const startsOver = ({ runs }: RowGroups): boolean =>
    runs.every(({ start }, run) => {
      let [isEarliest, isStrongest] = [true, true];
      for (let row = start + 1; row < (runs.at(run + 1)?.start ?? rows); row++) {
        isEarliest &&= delaysNs[row] >= delaysNs[start];
        isStrongest &&= Math.hypot(re[row], im[row]) <= Math.hypot(re[start], im[start]);
      }
      const before = runs[run - 1]?.start ?? start;
      return (
        (isEarliest || isStrongest) &&
        (run === 0 || delaysNs.subarray(before, start).some((delayNs) => delayNs > delaysNs[start]))
      );
    });
  return splitRows(
    labels,
    {
      splitBy,
      section: 'rays',
      rows,
      isSure: ({ isNamed }) => isNamed,
      fits: (groups, by) =>
        groups.runs.length === groups.names.length &&
        2 * groups.names.length <= rows &&
        (by.every(({ isCoordinate }) => isCoordinate) || startsOver(groups)),
    },
    warnings,
  );
}
