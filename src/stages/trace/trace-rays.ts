import type { PartState } from '../../graph/stage.js';
import { OF_TRACING } from '../../present/display/plan-figures.js';
import type { Tally } from '../../tracer/links/tally.js';
import { joinTracings, type Tracing } from '../../results/tracing.js';
import { defineStage } from '../define.js';

export const traceRays = defineStage({
  name: 'trace-rays',
  summary: 'Traces the paths of each position from the floor plan.',
  description:
    'It takes the place of `read-rays` in any pipeline when the campaign has `room.file` and no `rays`. Paths reflect ' +
    'off slabs, pass through them and diffract at edges, as [Tracing](tracing.md) describes. The orders and the ' +
    'carrier are keys of `room` in campaign.yaml.',
  output: 'rays',
  options: {
    details: {
      type: 'boolean',
      default: false,
      summary: "Adds each path's directions and what it meets to the record, as `details`.",
    },
  },
  isCuttable: true,
  keepsNoArrays: true,
  isHeavy: true,
  standsInFor: ({ settings }) => (settings.rays || settings.room?.file === undefined ? undefined : 'read-rays'),
  prepare: async (loaded, declared) => (await import('../../tracer/links/prepare.js')).prepareTracing(loaded, declared),
  gives: (tracings: Tracing[]) => ({ tracing: joinTracings(tracings) }),
  ...OF_TRACING,

  async *produce({ details }, context) {
    // Most runs trace nothing, and need not load the tracer.
    const { traceTransmitter } = await import('../../tracer/links/transmitter-rays.js');
    const tally: Tally = { paths: 0, power: 0, diffractedPower: 0, powerByOrder: [], unreached: [] };
    const links = traceTransmitter(context, details, tally);
    for (const { index, name } of await context.transmitter.positions()) {
      const link = await links.next();
      const value = link.done ? context.reject('no sweep could be read, so there is no band to trace in.') : link.value;
      yield { key: { index, name }, value };
    }
    return tally;
  },

  async merge(parts: PartState<Tally>[], _, context) {
    const { reviewTracing } = await import('../../tracer/links/transmitter-rays.js');
    const tallies = parts.map(({ state }) => state);
    const { findings, tracing } = await reviewTracing(context, tallies);
    for (const finding of findings) context.warn(finding);
    return tracing;
  },
});
