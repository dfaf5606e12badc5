import { Rejection, type Warning } from '../../graph/stage.js';
import { defineStage, type Context } from '../define.js';
import { findingOf } from '../findings.js';
import { findPaths } from '../paths/find-paths.js';
import type { Records } from '../records.js';

export const tryPaths = defineStage({
  name: 'try-paths',
  summary:
    "Measures a transmitter's paths as `find-paths` does, where its positions are an array, and otherwise says why not.",
  inputs: { sample: { type: 'position-sample' }, tail: { type: 'tail' }, links: { type: 'transmitter-links' } },
  output: 'found-paths',
  options: {
    find: {
      type: 'boolean',
      default: true,
      summary: 'False does without angles and clusters, and takes half the time.',
    },
    ...Object.fromEntries(Object.entries(findPaths.options ?? {}).filter(([key]) => key !== 'rayTables')),
  },

  async map({ sample, tail, links }, options, context, key) {
    if (!options.find) return { reason: 'paths.find is off' };
    if (!context.campaign.settings.positions) return { reason: 'it needs the coordinates of the positions' };
    if (sample.isBaseband) return { reason: 'it needs the band: give "frequencies" under sweeps:' };
    if (!sample.isWhole) return { reason: 'the grid is too large for paths' };
    if (links.links.length > 1) return { reason: 'the positions are several spots, and not one array' };
    // The tail is not fitted to what these paths leave, so only what bears on them is passed on.
    const warn = (warning: Warning): void => {
      const finding = findingOf(warning);
      const doubts = finding.doubts?.filter((quantity) => quantity === 'paths' || quantity === 'angularSpread');
      if (doubts?.length) context.warn({ ...finding, doubts });
    };
    const found = await findPaths.map?.(
      { sample, tail },
      options,
      Object.assign(Object.create(context) as Context, { warn }),
      key,
    );
    if (found instanceof Rejection) return { reason: found.reason.replace(/\. [A-Z].*$|\.$/, '') };
    return (found as Records['position-sample']).separated?.result ?? {};
  },
});
