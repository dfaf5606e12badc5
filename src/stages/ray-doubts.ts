// Signs that rays which read well are not the paths that they claim to be.
import { endingNumbers, someOf } from '../campaign/names.js';
import type { Rays } from '../dsp/ray-sum.js';
import { median } from '../dsp/statistics.js';
import type { Tones } from '../dsp/tones.js';

const FEWEST_PATHS = 3;
/** 30 cm: no room's paths are all shorter. */
const LEAST_LAST_DELAY_NS = 1;
/** Neighbouring positions see much the same paths, once there are enough to count on. */
const [LEAST_USUAL_COUNT, LEAST_PART_OF_USUAL] = [20, 0.25];

export function doubtsAboutRays({ delaysNs, re, im }: Rays, tones: Tones): string[] {
  let [firstNs, lastNs, power] = [Infinity, 0, 0];
  for (let n = 0; n < delaysNs.length; n++) {
    if (delaysNs[n] < firstNs) firstNs = delaysNs[n];
    if (delaysNs[n] > lastNs) lastNs = delaysNs[n];
    power += re[n] * re[n] + im[n] * im[n];
  }
  const doubts = [];
  const rangeNs = 1e9 / tones.stepHz;
  if (delaysNs.length >= FEWEST_PATHS && lastNs < LEAST_LAST_DELAY_NS) {
    doubts.push(`every ray arrives within ${LEAST_LAST_DELAY_NS} ns. Check the unit of the rays' delays.`);
  } else if (firstNs === 0) {
    doubts.push(
      'the first ray has a delay of 0, so the delays count from it, and distances and phases are lost. Export ' +
        'the absolute delays.',
    );
  } else if (delaysNs.length > 0 && firstNs > rangeNs) {
    doubts.push(
      `even the first ray arrives after the ${rangeNs.toFixed(0)} ns that the sweeps can show, so all wrap round. ` +
        "Check the unit of the rays' delays, or sweep with a finer frequency step.",
    );
  }
  if (power > 1) {
    doubts.push(
      'the rays carry more power than was sent. Check the unit of their magnitudes, that a loss is not named as a ' +
        'gain, and transmitPower under rays: in campaign.yaml.',
    );
  }
  return doubts;
}

/** A ray table that was cut at the end of a row shows only beside the others. */
export function doubtAboutCounts(positions: readonly { name: string; paths: number }[]): string | undefined {
  const usual = positions.length > 0 ? median(positions.map(({ paths }) => paths)) : 0;
  const few = positions.filter(({ paths }) => paths < LEAST_PART_OF_USUAL * usual);
  if (usual < LEAST_USUAL_COUNT || few.length === 0) return undefined;
  return (
    `far fewer rays than the usual ${Math.round(usual)}: ${someOf(few.map(({ name, paths }) => `${name} (${paths})`))}. ` +
    'Unless the position is in shadow, its file was cut short: export it again.'
  );
}

/** A file's links go to the positions in order, whatever they are called. Their numbers may say otherwise. */
export function doubtAboutOrder(positions: readonly { name: string; link: string }[]): string | undefined {
  const [own, linked] = [
    endingNumbers(positions.map(({ name }) => name)),
    endingNumbers(positions.map(({ link }) => link)),
  ];
  const astray = own && linked && positions.find((_, n) => linked[n] - own[n] !== linked[0] - own[0]);
  if (!astray) return undefined;
  return (
    `the links were paired with the positions in order, against their numbers: ${positions[0].name} took link ` +
    `${positions[0].link}, but ${astray.name} took link ${astray.link}. If that is wrong, give each sweep one link, ` +
    'and list the links in the order of the sweeps with "links" under rays: in campaign.yaml.'
  );
}
