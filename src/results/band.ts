import { stopHzOf, type Tones } from '../dsp/tones.js';
import { describeHz } from '../dsp/units.js';
import type { TransmitterAnalysis } from './analysis.js';
import type { Results } from './results.js';

/** The tones of the first transmitter with a tail, for which the model is stated. A user's stage may give no curves. */
export function campaignTones(transmitters: TransmitterAnalysis[]): Tones | undefined {
  return (transmitters.find(({ result }) => result.diffuse) ?? transmitters.at(0))?.curves?.tones;
}

export function bandOf(tones: Tones | undefined): Results['band'] {
  return tones ? { startHz: tones.startHz, stopHz: stopHzOf(tones), points: tones.count } : null;
}

/** Impulse responses of unknown band start at 0 Hz, and only their width is known. */
export function describeBand({ startHz, stopHz, points }: NonNullable<Results['band']>): string {
  const rounded = (hz: number): string => describeHz(Number(hz.toPrecision(6)));
  return `${startHz > 0 ? `${rounded(startHz)} to ${rounded(stopHz)}` : `${rounded(stopHz)} wide`}, ${points} points`;
}
