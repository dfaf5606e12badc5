// All that the grid tells of one transmitter. docs/paths.md describes the method.
import { powerOf } from '../../dsp/complex.js';
import type { Rays } from '../../dsp/ray-sum.js';
import { binNsOf } from '../../dsp/tones.js';
import { dbToPower } from '../../dsp/units.js';
import type { PathPictures, PathsTransmitter } from '../../results/path-results.js';
import { angularSpreadOf, foldedBy } from './angular-spread.js';
import { misfitOf, type Misfit } from './coordinate-fit.js';
import { describeArray, describeMatch, describePaths } from './describe.js';
import { diffuseFieldOf } from './diffuse-field.js';
import { extractPaths, type Extraction, type PathRequest } from './extract.js';
import { matchRays } from './match-rays.js';
import { delayPicture } from './pictures.js';
import { remainderOf } from './remainder.js';
import { raysAt } from './sweeps.js';
import { trackRays, type StrongRays, type Track } from './track-rays.js';

/** What else is known. Delays are in bins. */
export interface Background {
  /** In the order of the sweeps. */
  rays?: readonly (StrongRays | undefined)[];
  cable?: number;
}

export interface Separation {
  result: PathsTransmitter;
  pictures: PathPictures;
  /** Hann-tapered profiles without the paths: the mean of all positions, and some single ones. */
  residual: { profile: Float64Array; powers: Float64Array[] };
  /** What the subtraction took from the mean power of the tones. */
  specularPower: number;
  /** All that was subtracted from a sweep, by its place in the list. */
  raysOf: (position: number) => Rays;
  /** For the findings. */
  misfit?: Misfit;
  /** The rms departure from flat of the response that all paths share. */
  ripple: number;
  /** The bin at which the search ended, and how many paths it subtracted. */
  stop: number;
  subtracted: number;
  /** With rays: the part of their power whose delays follow the coordinates. */
  followed?: number;
}

function compared(
  request: PathRequest,
  extraction: Extraction,
  { rays, cable }: Background,
): Pick<PathsTransmitter, 'tracedPaths'> & Required<Pick<PathsTransmitter, 'paths'>> & Pick<Separation, 'followed'> {
  const paths = describePaths(request, extraction);
  if (!rays) return { paths };
  const { aperture, threshold, start } = request;
  const { waves, clear, errors, clutter, stop } = extraction;
  const tracks = trackRays(aperture, rays, binNsOf(request.tones));
  const detectable = (track: Track): number =>
    track.delay < start - 1 || track.delay > stop ? Infinity : threshold * clutter.at(track);
  const match = matchRays({ aperture, waves: waves.slice(0, clear), errors, detectable }, tracks, cable);
  return { paths, ...(match && describeMatch(request, paths, tracks.tracks, match)), followed: tracks.followed };
}

export function separatePaths(request: PathRequest, background: Background): Separation {
  const { aperture, tones } = request;
  const extraction = extractPaths(request);
  const remainder = remainderOf(request, extraction);
  const { followed, ...measured } = compared(request, extraction, background);
  const { field, pictures } = diffuseFieldOf(request, remainder, request.noise);
  const { waves, pulse, isRinging, stop } = extraction;
  const weighted = measured.paths.map(({ toward, gainDb }) => ({ toward, power: dbToPower(gainDb) }));
  const places = new Map(aperture.order.map((given, p) => [given, p]));
  return {
    result: {
      array: describeArray(request, extraction),
      angularSpread: weighted.length > 0 ? { ...angularSpreadOf(weighted), folded: foldedBy(aperture) } : null,
      diffuseField: field,
      ...measured,
    },
    pictures: { ...delayPicture(request, extraction, binNsOf(tones)), ...pictures },
    residual: { profile: remainder.profile, powers: remainder.responses.map(powerOf) },
    specularPower: remainder.removed,
    raysOf: (position) => raysAt(waves, aperture.offsets[places.get(position) ?? 0], aperture.carrier, tones),
    misfit: misfitOf(request, extraction, request.noise),
    ripple: !isRinging
      ? 0
      : Math.sqrt(pulse.re.reduce((total, re, k) => total + (re - 1) ** 2 + pulse.im[k] ** 2, 0) / tones.count),
    stop,
    subtracted: waves.length,
    followed,
  };
}
