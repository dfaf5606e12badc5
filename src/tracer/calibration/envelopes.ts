// Delays from the peaks of the profiles, with no use of phase.
import { addCrossSpectrum, complexArray } from '../../dsp/complex.js';
import { dft, inverseDft } from '../../dsp/dft.js';
import { BINS_PER_SAMPLE } from '../../dsp/hann.js';
import { softened } from '../../dsp/least-squares.js';
import { argMax, sum } from '../../dsp/statistics.js';
import { binNsOf } from '../../dsp/tones.js';
import type { Channels, SweptLink } from './surrogate.js';
import type { Target } from './targets.js';

/** A traced peak is off by this much, as a natural logarithm: 3 dB. */
const PEAK_ERROR = 0.7;
const FREEDOM = 4;
/** A delay in the last part of the range is a negative one. */
const NEGATIVE_PART = 1 / 8;

/** How much later the measured profiles are than the modelled, to a bin, anywhere in the delay range. */
export function roughDelayNs(links: readonly SweptLink[], channels: Channels): number {
  const { tones } = links[0].sweeps;
  const spectrumOf = (profile: Float64Array): ReturnType<typeof dft> => {
    const total = sum(profile) || 1;
    return dft({ re: profile.map((power) => Math.sqrt(power / total)), im: new Float64Array(tones.count) });
  };
  const cross = complexArray(tones.count);
  for (const link of links) {
    const window = { first: 0, length: tones.count };
    const diffuse = channels.diffuseProfileOf(link, window);
    const modelled = channels.rayProfileOf(link, window).map((power, bin) => power + diffuse[bin]);
    addCrossSpectrum(
      cross,
      spectrumOf(link.sweeps.profile.map((power) => Math.max(0, power - link.sweeps.noise))),
      spectrumOf(modelled),
    );
  }
  const bin = argMax(inverseDft(cross).re);
  return (bin > (1 - NEGATIVE_PART) * tones.count ? bin - tones.count : bin) * binNsOf(tones);
}

/** The chi-squared of the profiles' early bins, for states that differ from this one only in their delays. */
export function envelopeCost(targets: readonly Target[], start: Channels): (channels: Channels) => number {
  const terms = targets.map(({ link, early, profile }) => {
    const { noise, looks } = link.sweeps;
    const diffuse = start.diffuseProfileOf(link, early);
    const scale =
      Math.max(sum(profile.subarray(0, early.length)) - noise * early.length, noise) /
      (sum(diffuse) + sum(start.rayProfileOf(link, early)) + 1e-30);
    return {
      link,
      early,
      profile,
      scale,
      floor: diffuse.map((power) => scale * power + noise),
      bias: 1 / (2 * looks),
      size: Math.sqrt(PEAK_ERROR ** 2 + 1 / looks),
    };
  });
  return (channels) => {
    let cost = 0;
    for (const { link, early, profile, scale, floor, bias, size } of terms) {
      const rays = channels.rayProfileOf(link, early);
      for (let n = 0; n < rays.length; n++)
        cost += softened((Math.log(profile[n] / (scale * rays[n] + floor[n]) + 1e-9) + bias) / size, FREEDOM) ** 2;
    }
    return cost / BINS_PER_SAMPLE;
  };
}
