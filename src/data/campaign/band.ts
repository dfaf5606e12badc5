import type { Band } from '../../dsp/band-factors.js';
import { stopHzOf } from '../../dsp/tones.js';
import type { Campaign } from './campaign.js';
import type { Transmitter } from './transmitter.js';

/** The band in which a transmitter's rays will be used: as stated, or else as measured. */
export async function bandOf(
  { room, sweeps }: Campaign['settings'],
  transmitter: Transmitter,
): Promise<Band | undefined> {
  if (room?.band) return { startHz: room.band.start, stopHz: room.band.stop };
  const tones = sweeps && (await transmitter.tones());
  // Impulse responses of unknown band start at 0 Hz.
  return tones && tones.startHz > 0 ? { startHz: tones.startHz, stopHz: stopHzOf(tones) } : undefined;
}
