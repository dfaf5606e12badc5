// Signs that rays which read well are not the paths that they claim to be.
import { endingNumbers } from '../campaign/names.js';
import type { Rays } from '../../dsp/ray-sum.js';
import { median } from '../../dsp/statistics.js';
import { describeTones, isInBand, type Tones } from '../../dsp/tones.js';
import { describeHz } from '../../dsp/units.js';
import { someOf } from '../../input/some-of.js';
import { rangeOf } from '../../dsp/arrays.js';
import { powerRangeOf } from '../../dsp/complex.js';
import { defineFinding, FAILED_ALIGNMENT, type Finding } from '../../results/define-finding.js';

const FEWEST_PATHS = 3;
/** 30 cm: no room's paths are all shorter. */
const LEAST_LAST_DELAY_NS = 1;
/** Neighbouring positions see much the same paths, once there are enough to count on. */
const [LEAST_USUAL_COUNT, LEAST_PART_OF_USUAL] = [20, 0.25];

export interface PairedLink {
  name: string;
  link: string;
  paths: number;
}

export const carrierOutsideBand = defineFinding({
  code: 'carrier-outside-band',
  severity: 'warning',
  when: 'The rays were traced at a frequency outside the band.',
  message: ({ carrierHz, tones }: { carrierHz: number; tones: Tones }) =>
    `the rays were traced at ${describeHz(carrierHz)}, outside the band (${describeTones(tones)}).`,
  cure: 'Check rays.carrier.',
});

const raysTooEarly = defineFinding({
  code: 'rays-too-early',
  severity: 'error',
  when: `All of a position's rays arrive within ${LEAST_LAST_DELAY_NS} ns.`,
  message: `every ray arrives within ${LEAST_LAST_DELAY_NS} ns.`,
  cure: "Check the unit of the rays' delays.",
  doubts: ['distance', 'level', 'share', 'model'],
  explains: FAILED_ALIGNMENT,
});

const relativeRayDelays = defineFinding({
  code: 'relative-ray-delays',
  severity: 'warning',
  when: 'The first ray has a delay of 0.',
  message: 'the first ray has a delay of 0, so the delays count from it, and distances and phases are lost.',
  cure: 'Export the absolute delays.',
  doubts: ['distance', 'model', 'pathLossLaw'],
  explains: FAILED_ALIGNMENT,
});

const raysTooLate = defineFinding({
  code: 'rays-too-late',
  severity: 'error',
  when: 'The first ray arrives after the end of the delay range.',
  message: (rangeNs: number) =>
    `even the first ray arrives after the ${rangeNs.toFixed(0)} ns that the sweeps can show, so all wrap round.`,
  cure: "Check the unit of the rays' delays, or sweep with a finer frequency step.",
  doubts: ['distance', 'level', 'share', 'model'],
  explains: FAILED_ALIGNMENT,
});

const rayGain = defineFinding({
  code: 'ray-gain',
  severity: 'error',
  when: "A position's rays add up to more than 0 dB.",
  message: 'the rays carry more power than was sent.',
  cure:
    'Check the unit of their magnitudes, that a loss is not named as a gain, and transmitPower under rays: in ' +
    'campaign.yaml.',
  doubts: ['share', 'model'],
  explains: ['levels-apart', 'level-offset', 'subtraction-adds-power'],
});

const fewRays = defineFinding({
  code: 'few-rays',
  severity: 'warning',
  when: 'A position has under a quarter as many rays as most.',
  message: ({ usual, few }: { usual: number; few: PairedLink[] }) =>
    `far fewer rays than the usual ${Math.round(usual)}: ${someOf(few.map(({ name, paths }) => `${name} (${paths})`))}.`,
  cure: 'Unless the position is in shadow, its file was cut short: export it again.',
});

const linksOutOfOrder = defineFinding({
  code: 'links-out-of-order',
  severity: 'warning',
  when: "The numbers of a ray file's links do not run as those of the positions do.",
  message: ({ first, astray }: { first: PairedLink; astray: PairedLink }) =>
    `the links were paired with the positions in order, against their numbers: ${first.name} took link ` +
    `${first.link}, but ${astray.name} took link ${astray.link}.`,
  cure:
    'If that is wrong, give each sweep one link, and list the links in the order of the sweeps with "links" under ' +
    'rays: in campaign.yaml.',
  explains: FAILED_ALIGNMENT,
});

export const RAY_FINDINGS = [
  carrierOutsideBand,
  raysTooEarly,
  relativeRayDelays,
  raysTooLate,
  rayGain,
  fewRays,
  linksOutOfOrder,
];

export function checkRays({ delaysNs, re, im, carrierHz }: Rays, tones: Tones): Finding[] {
  const { min: firstNs, max: lastNs } = rangeOf(delaysNs);
  const power = powerRangeOf({ re, im }).total;
  const found = isInBand(tones, carrierHz) ? [] : [carrierOutsideBand({ carrierHz, tones })];
  const rangeNs = 1e9 / tones.stepHz;
  if (delaysNs.length >= FEWEST_PATHS && lastNs < LEAST_LAST_DELAY_NS) found.push(raysTooEarly());
  else if (firstNs === 0) found.push(relativeRayDelays());
  else if (delaysNs.length > 0 && firstNs > rangeNs) found.push(raysTooLate(rangeNs));
  if (power > 1) found.push(rayGain());
  return found;
}

/** A ray table that was cut at the end of a row shows only beside the others. */
export function checkRayCounts(positions: readonly PairedLink[]): Finding[] {
  const usual = positions.length > 0 ? median(positions.map(({ paths }) => paths)) : 0;
  const few = positions.filter(({ paths }) => paths < LEAST_PART_OF_USUAL * usual);
  return usual < LEAST_USUAL_COUNT || few.length === 0 ? [] : [fewRays({ usual, few })];
}

/** A file's links go to the positions in order, whatever they are called. Their numbers may say otherwise. */
export function checkLinkOrder(positions: readonly PairedLink[]): Finding[] {
  const linked = endingNumbers(positions.map(({ link }) => link));
  const own = linked && endingNumbers(positions.map(({ name }) => name));
  const astray = own && positions.find((_, n) => linked[n] - own[n] !== linked[0] - own[0]);
  return astray ? [linksOutOfOrder({ first: positions[0], astray })] : [];
}
