// What a user should know before trusting the paths of a grid.
import { binNsOf } from '../../dsp/tones.js';
import type { Vector } from '../../dsp/vector.js';
import { extentsOf, FEWEST_POSITIONS, WIDEST_STEP_WAVELENGTHS, type NoAperture } from './aperture.js';
import type { Misfit } from './coordinate-fit.js';
import type { PathRequest } from './extract.js';
import type { Separation } from './separate.js';
import { BAND_SPREAD } from './wave.js';
import type { Quantity } from '../../results/findings.js';
import type { MeasuredArray, TracedPaths } from '../../results/path-results.js';
import { defineFinding, type Finding } from '../../results/define-finding.js';

/** The diffuse field is what the paths leave, so it is in doubt with them. */
const SEPARATED: Quantity[] = ['paths', 'decay', 'level', 'share', 'model'];
const CHECK_COORDINATES = 'Check their unit, their order (rows or snake), and that each name has its own row.';
/** A step this much over half a wavelength lets a direction within 55° of broadside have an alias. */
const ALIASING_STEP = 0.55;
/** The delay tells a path from its alias if the two differ by this many times the clutter. */
const TELLING = 10;
/** An echo of -20 dB moves a gain by 1 dB. Rays that are right follow the grid, and match, far better than this. */
const LEAST_RIPPLE = 0.1;
const [LEAST_FOLLOWED, LEAST_MATCHED] = [0.7, 0.5];

const percent = (part: number): string => `${(100 * part).toFixed(0)} %`;

function describeLength(metres: number): string {
  return metres < 1 ? `${Number((1000 * metres).toPrecision(3))} mm` : `${Number(metres.toPrecision(3))} m`;
}

function describeSide(side: Vector): string {
  const axis = side.findIndex((part) => Math.abs(part) > 0.99);
  return axis < 0
    ? `[${side.map((part) => part.toFixed(2)).join(', ')}]`
    : `${side[axis] > 0 ? '+' : '-'}${'xyz'[axis]}`;
}

/** Why a transmitter's positions are no array, with the cure. */
export function noApertureReason({ fault, stepM, wavelengthM }: NoAperture): string {
  if (fault === 'too-few')
    return `paths need at least ${FEWEST_POSITIONS} positions. Measure more, or use the robust pipeline.`;
  const apart = `by their coordinates the positions are ${describeLength(stepM)} apart, at a wavelength of ${describeLength(wavelengthM)}`;
  return fault === 'too-small'
    ? `${apart}, and together too small to tell directions. Check the unit of the coordinates.`
    : `${apart}. That is ${(stepM / wavelengthM).toFixed(1)} wavelengths, and an array's may be at most ${WIDEST_STEP_WAVELENGTHS} apart. Check the unit of the coordinates: ` +
        'without one they are metres. For positions that are so far apart, use the robust pipeline.';
}

function describeMisfit(misfit: Misfit): string {
  switch (misfit.symptom) {
    case 'no-waves':
      return `${percent(misfit.part)} of the field changes between neighbours faster than any wave can`;
    case 'incoherent':
      return `no wavefront explains more than ${percent(misfit.part)} of the direct path`;
    case 'jumps':
      return `the strongest paths leave their wavefronts by ${misfit.degrees.toFixed(0)}° from one sweep to the next`;
    case 'flat':
      return "the direct path's wavefront is flatter than its distance allows";
    case 'narrow':
      return `all paths come from within ${misfit.degrees.toFixed(0)}° of broadside`;
  }
}

const coordinatesMisfit = defineFinding({
  code: 'coordinates-misfit',
  severity: 'error',
  when: 'The sweeps cannot have been measured at their coordinates: waves do not explain how they change from place to place.',
  message: (misfit: Misfit) => `the coordinates do not fit the sweeps: ${describeMisfit(misfit)}.`,
  cure: `${CHECK_COORDINATES} If they are right, the phase was not stable between sweeps: use the robust pipeline.`,
  doubts: SEPARATED,
  explains: [
    'drift',
    'ringing',
    'path-limit',
    'no-paths',
    'unresolved-paths',
    'aliased-directions',
    'rays-off-grid',
    'rays-unmatched',
    'tracer-errors',
    'one-sided',
  ],
});

const coordinatesTooLarge = defineFinding({
  code: 'coordinates-too-large',
  severity: 'warning',
  when: "The direct path's wavefront is too flat for its delay, or eight or more paths all come from within 27° of broadside.",
  message: (misfit: Misfit) => `the coordinates look too large: ${describeMisfit(misfit)}.`,
  cure: 'Check their unit. A directional antenna on the scanner has a like effect, and the paths are then right.',
  doubts: ['paths'],
  explains: ['aliased-directions'],
});

const oneSided = defineFinding({
  code: 'one-sided',
  severity: 'note',
  when: 'The positions form a plane or a line.',
  message: ({ shape, side }: { shape: MeasuredArray['shape']; side: Vector }) =>
    shape === 'plane'
      ? `a plane cannot tell front from back, so every direction is given on its ${describeSide(side)} side. Any path from behind makes the angular spread too small.`
      : `a line tells only the angle to itself, so every direction is given in the half plane on its ${describeSide(side)} side, and the angular spread is too small.`,
  cure: 'Positions that fill a volume tell all directions apart. "--set paths.side=-x" and the like choose the side.',
  doubts: ['angularSpread'],
});

const aliased = defineFinding({
  code: 'aliased-directions',
  severity: 'warning',
  when: 'The positions are over half a wavelength apart, and the band is too narrow for delay to tell the aliases apart.',
  message: (wavelengths: number) =>
    `the positions are ${wavelengths.toFixed(2)} wavelengths apart, so a weak path may be given the direction of its alias.`,
  cure: 'Measure at half a wavelength or less, or over a wider band. Delays, gains and the diffuse tail still hold.',
  doubts: ['paths'],
});

const drift = defineFinding({
  code: 'drift',
  severity: 'note',
  when: 'All paths turn together from sweep to sweep, by more than the diffuse field explains.',
  message: (degrees: number) => `the phase drifts by ${degrees.toFixed(1)}° rms over the scan, which was taken out.`,
  cure: 'A steady drift turns all directions alike and cannot be seen. Use a phase-stable cable, and let the analyser warm up.',
});

const ringing = defineFinding({
  code: 'ringing',
  severity: 'note',
  when: 'All paths share a response that departs from flat by 10 % rms or more.',
  message: (ripple: number) =>
    `all paths have the same echo, as from antennas that ring (${percent(ripple)} rms over the band). It is counted with each path.`,
  cure: 'None is needed. The ray tables hold the paths without it.',
});

const noPaths = defineFinding({
  code: 'no-paths',
  severity: 'note',
  when: 'No path stands clear of the diffuse field.',
  message: 'no path stands clear of the diffuse field, so all the power counts as diffuse.',
  cure: 'A wider band or a larger grid shows weaker paths.',
});

const unresolved = defineFinding({
  code: 'unresolved-paths',
  severity: 'note',
  when: 'What the paths leave is over 1.25 times the fitted tail.',
  message: (part: number) =>
    `${percent(part)} of the power is in paths that the array cannot resolve. The share is that of the fitted tail, but the diffuse field over direction includes them.`,
  cure: 'A larger grid or a wider band resolves more.',
});

const pathLimit = defineFinding({
  code: 'path-limit',
  severity: 'warning',
  when: 'The search reached its most paths, or the most delay bins that it can hold.',
  message: ({ most, stopNs }: { most?: number; stopNs: number }) =>
    `the search ended at ${most === undefined ? `${stopNs.toFixed(0)} ns` : `${most} paths`}, so further paths count as diffuse.`,
  cure: ({ most }) =>
    most === undefined
      ? 'Narrow the band with "band" under sweeps: in campaign.yaml.'
      : `Raise it, as with "--set paths.most=${2 * most}".`,
  doubts: ['share'],
});

const raysOffGrid = defineFinding({
  code: 'rays-off-grid',
  severity: 'warning',
  when: "Under 70 % of the rays' power is in paths whose delays change over the positions as a wave's do.",
  message: (followed: number) =>
    `only ${percent(followed)} of the rays' power follows the coordinates, so the rest has no direction to compare.`,
  cure: 'Trace every position, in the order of the sweeps, and write the delays to 0.001 ns or finer.',
  explains: ['rays-unmatched', 'tracer-errors'],
});

const raysUnmatched = defineFinding({
  code: 'rays-unmatched',
  severity: 'warning',
  when: "Under half of the measured paths' power has a ray.",
  message: (share: number) =>
    `only ${percent(share)} of the measured paths' power has a ray of its delay and direction.`,
  cure: "Check that the tracer's receivers are the measured positions, in the same order, and that its transmitter is in place.",
});

const tracerErrors = defineFinding({
  code: 'tracer-errors',
  severity: 'note',
  when: 'The tracer lacks a measured path, or has one that the measurement rules out.',
  message: ({ matched, lacking, invented, lengthErrorMm }: TracedPaths) =>
    `the tracer has ${matched} of the measured paths, with a median error of ${lengthErrorMm.toFixed(0)} mm. It lacks ${lacking}, and invents ${invented.length}.`,
  cure: "tracer-paths.csv lists each, with the direction in which to look in the tracer's floor plan.",
});

export const PATH_FINDINGS = [
  coordinatesMisfit,
  coordinatesTooLarge,
  oneSided,
  aliased,
  drift,
  ringing,
  noPaths,
  unresolved,
  pathLimit,
  raysOffGrid,
  raysUnmatched,
  tracerErrors,
];

function checkAliases({ aperture, threshold }: PathRequest): Finding[] {
  const wavelengths = (aperture.step * aperture.carrier) / (2 * Math.PI);
  const extent = extentsOf(aperture, aperture.core)[aperture.dimensions - 1];
  return wavelengths > ALIASING_STEP && threshold * BAND_SPREAD * (extent / wavelengths) ** 2 < TELLING
    ? [aliased(wavelengths)]
    : [];
}

function checkTracer({ result: { paths = [], tracedPaths }, followed }: Separation): Finding[] {
  if (followed === undefined || paths.length === 0) return [];
  const findings = followed < LEAST_FOLLOWED ? [raysOffGrid(followed)] : [];
  if (!tracedPaths || tracedPaths.matchedShare < LEAST_MATCHED)
    return [...findings, raysUnmatched(tracedPaths?.matchedShare ?? 0)];
  return tracedPaths.lacking + tracedPaths.invented.length > 0 ? [...findings, tracerErrors(tracedPaths)] : findings;
}

export function checkPaths(request: PathRequest, separation: Separation): Finding[] {
  const { misfit, ripple, stop, subtracted } = separation;
  const { array, paths } = separation.result;
  const isTooLarge = misfit?.symptom === 'flat' || misfit?.symptom === 'narrow';
  const most = subtracted >= request.most ? request.most : undefined;
  return [
    ...(misfit ? [isTooLarge ? coordinatesTooLarge(misfit) : coordinatesMisfit(misfit)] : []),
    ...checkAliases(request),
    ...(most !== undefined || stop < request.stop ? [pathLimit({ most, stopNs: stop * binNsOf(request.tones) })] : []),
    ...(array?.side ? [oneSided({ shape: array.shape, side: array.side })] : []),
    ...(array?.driftDeg ? [drift(array.driftDeg)] : []),
    ...(ripple >= LEAST_RIPPLE ? [ringing(ripple)] : []),
    ...(paths?.length === 0 ? [noPaths()] : []),
    ...checkTracer(separation),
  ];
}

export function checkUnresolved(transmitter: string, part?: number): Finding[] {
  return part === undefined ? [] : [unresolved(part, [transmitter])];
}
