// Separates specular paths from the diffuse field, after RiMAX (A. Richter, 2005). Each round estimates the clutter
// from what is left, searches for paths against it, and then corrects the sweeps for what the paths show of the
// instrument.
import { clamp } from '../../dsp/clamp.js';
import type { ComplexArray } from '../../dsp/complex.js';
import { mean } from '../../dsp/statistics.js';
import { binNsOf, type Tones } from '../../dsp/tones.js';
import type { Aperture } from './aperture.js';
import { BeamMap, marginOf } from './beam-map.js';
import { beamsOf } from './beams.js';
import { Clutter } from './clutter.js';
import { estimateDrift, type Drift } from './drift.js';
import { arePaths, FIRST_PEAKS } from './first-peaks.js';
import { estimatePulse, flatPulse } from './pulse.js';
import { Refiner } from './refine.js';
import { Responses } from './responses.js';
import { prune, search, settle, type Residue, type SearchState } from './search.js';
import { responsesOf } from './sweeps.js';
import { thresholdAmong } from './threshold.js';
import { errorsOf, type WaveErrors } from './uncertainty.js';
import { strengthOf, type Wave } from './wave.js';

/** The residue that each round allows for: much at first, and less once drift and ringing have been taken out. */
const ROUNDS: Omit<Residue, 'bins'>[] = [
  { inBeam: 0.06, anywhere: 0.03 },
  { inBeam: 0.06, anywhere: 0.005 },
  { inBeam: 0.04, anywhere: 0.001 },
  { inBeam: 0.01, anywhere: 0.001 },
];
/** Antennas ring for about this long. It is taken as at least and at most so many bins. */
const [RINGING_NS, FEWEST_RINGING_BINS, MOST_RINGING_BINS] = [2.5, 2.5, 14];
/** After a correction of this many radians rms, the paths so far are distorted, and the search starts again. */
const LARGE_DRIFT = 0.15;
const [MOST_BINS, MOST_CELLS] = [2048, 2 ** 21];

export interface PathRequest {
  /** In the order of measurement. */
  sweeps: readonly ComplexArray[];
  tones: Tones;
  aperture: Aperture;
  /** The bins of the first arrival, of a path of no length, and from which and up to which to search. */
  arrival: number;
  origin: number;
  start: number;
  stop: number;
  /** The decay time of the diffuse field, roughly. */
  decayBins: number;
  /** Per bin. */
  noise: number;
  /** How many times the diffuse power in its beam a path must be. */
  threshold: number;
  most: number;
  takesOutDrift: boolean;
}

export interface Extraction {
  /** All that were subtracted: first the `clear` ones, the strongest first, and then the faint ones. */
  waves: Wave[];
  clear: number;
  threshold: (delay: number) => number;
  errors: WaveErrors[];
  drift: Drift;
  /** The response over the tones that all paths share, and whether it departs from flat beyond chance. */
  pulse: ComplexArray;
  isRinging: boolean;
  /** The responses with the paths still in them, in the layout of `residual`. */
  data: ComplexArray;
  /** Their mean power over the core. */
  profile: Float64Array;
  residual: Responses;
  clutter: Clutter;
  /** The search ended at this bin. */
  stop: number;
}

export function extractPaths(request: PathRequest): Extraction {
  const { sweeps, tones, aperture, arrival, origin, start, most } = request;
  const beams = beamsOf(aperture);
  const bins = Math.min(request.stop - start, MOST_BINS, Math.floor(MOST_CELLS / beams.length));
  const margin = marginOf(aperture.radius);
  const residual = new Responses(aperture, tones.count, start - margin, bins + 2 * margin);
  const map = new BeamMap(residual, beams, start, bins);
  const refiner = new Refiner(residual, origin);
  const ringing = clamp(RINGING_NS / binNsOf(tones), FEWEST_RINGING_BINS, MOST_RINGING_BINS);

  const waves: Wave[] = [];
  let drift: Drift = { phases: new Float64Array(sweeps.length), error: NaN };
  let pulse = flatPulse(tones.count);
  let isRinging = false;
  let startsWithPaths = false;
  let data = responsesOf(sweeps, residual, drift.phases, pulse);
  const subtractAll = (): void => {
    residual.values.re.set(data.re);
    residual.values.im.set(data.im);
    for (const wave of waves) residual.add(wave, -1);
  };
  const newClutter = (): Clutter => {
    map.scan(0, map.samples);
    return new Clutter(residual, map, request, { measured, waves, startsWithPaths });
  };
  subtractAll();
  const measured = residual.profile(aperture.core);

  let clutter = newClutter();
  let threshold: SearchState['threshold'] = () => 0;
  const stateWith = (residue: Omit<Residue, 'bins'>): SearchState => ({
    residual,
    map,
    clutter,
    refiner,
    threshold,
    residue: { ...residue, bins: ringing },
    waves,
  });
  search(stateWith(ROUNDS[0]), Math.min(most, FIRST_PEAKS));
  settle(stateWith(ROUNDS[0]), waves);
  startsWithPaths = arePaths(waves.length, measured, residual.profile(aperture.core), aperture);
  if (!startsWithPaths) {
    waves.length = 0;
    subtractAll();
  }
  for (const [round, residue] of ROUNDS.entries()) {
    clutter = newClutter();
    threshold = thresholdAmong(waves, clutter, request.threshold);
    const state = stateWith(residue);
    search(state, most);
    settle(state, waves);
    prune(state);
    if (round === ROUNDS.length - 1 || waves.length === 0) break;

    const before = drift.phases;
    if (request.takesOutDrift) drift = estimateDrift(data, residual, waves, before);
    const change = Math.sqrt(mean(drift.phases.map((phase, p) => (phase - before[p]) ** 2)));
    const reshaped = estimatePulse(residual, waves, clutter, pulse, Math.ceil(ringing) + 1);
    pulse = reshaped?.pulse ?? pulse;
    isRinging ||= reshaped?.isCertain ?? false;
    const isCorrected = reshaped !== undefined || change > drift.error / 2;
    if (isCorrected) data = responsesOf(sweeps, residual, drift.phases, pulse);
    else drift = { ...drift, phases: before };
    if (change > LARGE_DRIFT && round < 2) waves.length = 0;
    subtractAll();
    if (!isCorrected) continue;
    settle(state, waves, 4);
    prune(state);
  }
  waves.sort((a, b) => strengthOf(b) - strengthOf(a));
  const isClear = (wave: Wave): boolean => strengthOf(wave) > request.threshold * clutter.at(wave);
  const clear = waves.filter(isClear);
  const all = [...clear, ...waves.filter((wave) => !clear.includes(wave))];
  const errors = errorsOf(residual, all, clutter, arrival, drift);
  return {
    waves: all,
    clear: clear.length,
    threshold,
    errors,
    drift,
    pulse,
    isRinging,
    data,
    profile: measured,
    residual,
    clutter,
    stop: start + bins,
  };
}
