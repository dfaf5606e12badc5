import type { Channels } from '../../channel/mimo/channels.js';
import { defineStage } from '../define.js';
import { statistics } from './load.js';

export const modelChannels = defineStage({
  name: 'model-channels',
  summary:
    "Gives a user's channels on the shared array: measured, traced, and traced with the room model's diffuse field.",
  inputs: { channels: { type: 'channels' }, users: { type: 'users', isShare: true } },
  output: 'user-channels',

  async map({ channels, users: { antennas, stride, enhancement } }, _, { transmitter: { name } }) {
    if (antennas.length === 0) return {};
    const { enhancedChannels, picked, thinned } = await statistics();
    const further = Math.max(1, stride / channels.stride);
    const pick = (all: Channels): Channels => picked(all, channels.antennas, antennas, further);
    const { tones, firstRayNs } = channels;
    const rays = firstRayNs === undefined ? undefined : channels.rays && pick(channels.rays);
    const enhanced =
      rays && enhancement && enhancedChannels(rays, thinned(tones, further), firstRayNs ?? 0, enhancement);
    return { user: { name, measured: pick(channels.measured), rays, enhanced } };
  },
});
