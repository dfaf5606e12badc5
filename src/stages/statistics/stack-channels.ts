import { defineStage } from '../define.js';
import { statistics } from './load.js';

/** They wait in a checkpoint for the next pass, and take 8 MB of each kind. */
const MOST_VALUES = 2 ** 20;

export const stackChannels = defineStage({
  name: 'stack-channels',
  summary: "Stores a transmitter's measured and traced channels side by side, for the MIMO figures.",
  inputs: {
    tail: { type: 'tail' },
    sample: { type: 'position-sample' },
    traced: { type: 'kept-traced', optional: true },
  },
  output: 'channels',

  async map({ tail, sample: { sweeps, names, firstRayNs }, traced }) {
    const { stacked, strideFor, thinned } = await statistics();
    const all = tail.profiles.curves.tones;
    const stride = strideFor(sweeps.length, all.count, MOST_VALUES);
    const tones = thinned(all, stride);
    const named = new Map(traced?.sweeps.map((sweep) => [sweep.name, sweep]));
    const partners = names.flatMap((name) => named.get(name) ?? []);
    // Conditioning may have cut the band.
    const first = Math.round((all.startHz - (traced?.tones?.startHz ?? 0)) / all.stepHz);
    const rays = partners.length === names.length ? stacked(partners, tones.count, stride, first) : undefined;
    return { tones, stride, antennas: names.length, measured: stacked(sweeps, tones.count, stride), rays, firstRayNs };
  },
});
