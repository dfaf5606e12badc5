// All that the stages of the statistics pipeline load on demand.
export { strideFor, picked, stacked, thinned } from '../mimo/channels.js';
export { compareSources } from '../mimo/compare-sources.js';
export { enhancedChannels } from '../mimo/enhanced.js';
export { sharedArray } from '../mimo/shared-array.js';
export { channelStatistics } from './channel-statistics.js';
export { estimateOfSpot, measureLink } from './measure-link.js';
