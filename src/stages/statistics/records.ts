import type { Channels } from '../../channel/mimo/channels.js';
import type { UserChannels } from '../../channel/mimo/compare-sources.js';
import type { Enhancement } from '../../channel/mimo/enhanced.js';
import type { FoundPaths, TransmitterLinks } from '../../channel/statistics/records.js';
import type { Tones } from '../../dsp/tones.js';
import type { ChannelStatistics } from '../../results/statistics.js';

/** What a transmitter is to bring to the MIMO figures. Without antennas, it is no user. */
export interface UserOrder {
  /** The indices of its positions. */
  antennas: number[];
  /** Every how many tones. */
  stride: number;
  enhancement?: Enhancement;
}

declare module '../records.js' {
  interface Records {
    'found-paths': FoundPaths;
    'transmitter-links': TransmitterLinks;
    'kept-traced': {
      tones?: Tones;
      behindWalls: string[];
      sweeps: { name: string; re: Float32Array; im: Float32Array }[];
    };
    /** `tones` are those that are left after the `stride`. */
    channels: {
      tones: Tones;
      stride: number;
      antennas: number;
      measured: Channels;
      rays?: Channels;
      firstRayNs?: number;
    };
    users: { orders: Map<string, UserOrder>; antennas: number; reasons: ChannelStatistics['mimoReasons'] };
    'user-channels': { user?: UserChannels };
  }
  interface Shares {
    users: UserOrder;
  }
}
