import { addTo } from './arrays.js';

/** The mean, bin by bin. Give `count` where each array is already a sum of several. */
export function meanOf(profiles: readonly Float64Array[], count = profiles.length): Float64Array {
  const mean = new Float64Array(profiles[0].length);
  for (const profile of profiles) addTo(mean, profile);
  for (let bin = 0; bin < mean.length; bin++) mean[bin] /= count;
  return mean;
}
