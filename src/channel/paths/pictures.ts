import { argMax } from '../../dsp/statistics.js';
import { powerToDb } from '../../dsp/units.js';
import { anglesOf, dot, type Vector } from '../../dsp/vector.js';
import { pictureOf, type Picture, type Range } from '../../results/figure.js';
import type { PathPictures } from '../../results/path-results.js';
import { cosinesOf, extentsOf, type Aperture } from './aperture.js';
import { BeamMap } from './beam-map.js';
import type { FieldDirection } from './diffuse-direction.js';
import type { Extraction, PathRequest } from './extract.js';
import { Responses } from './responses.js';
import { strengthOf } from './wave.js';

/** The power over delay is shown to this depth, and up to the last path that stands 15 dB over that. */
const [DEPTH_DB, WEAKEST_SHOWN] = [50, 10 ** -3.5];
const FIELD_RANGE_DB: Range = [-6, 6];
/** The cells over a half circle: of the power over delay, and of the diffuse field. */
const [ANGLE_CELLS, FIELD_CELLS] = [36, 24];
const [FEWEST_BINS, MOST_BINS, MOST_COLUMNS] = [48, 600, 300];

function towardAt(azimuthDeg: number, elevationDeg: number): Vector {
  const [azimuth, elevation] = [azimuthDeg, elevationDeg].map((degrees) => (degrees * Math.PI) / 180);
  return [Math.cos(azimuth) * Math.cos(elevation), Math.sin(azimuth) * Math.cos(elevation), Math.sin(elevation)];
}

function middlesOf([from, to]: Range, perHalfCircle: number): number[] {
  const count = Math.round(((to - from) / 180) * perHalfCircle);
  return Array.from({ length: count }, (_, i) => from + ((i + 0.5) * (to - from)) / count);
}

/** The azimuths and elevations on the array's side. */
function anglesSeen({ axes, dimensions }: Aperture): { azimuths: Range; elevations: Range } {
  const side = axes.at(dimensions);
  const middle = side && Math.abs(side[2]) < 0.1 ? 15 * Math.round(anglesOf(side).azimuthDeg / 15) : undefined;
  return {
    azimuths: middle === undefined ? [-180, 180] : [middle - 90, middle + 90],
    elevations: !side || Math.abs(side[2]) < 0.99 ? [-90, 90] : side[2] > 0 ? [0, 90] : [-90, 0],
  };
}

/** The core's responses under the Hann taper, which in delay is a mean of three bins. */
function tapered({ data, residual: { aperture, toneCount, start, length } }: Extraction): Responses {
  const core = new Responses(
    { ...aperture, offsets: aperture.offsets.slice(0, aperture.core) },
    toneCount,
    start,
    length,
  );
  for (const part of ['re', 'im'] as const) {
    const [from, to] = [data[part], core.values[part]];
    for (let i = 1; i < to.length - 1; i++) to[i] = from[i] + (from[i - 1] + from[i + 1]) / 2;
  }
  return core;
}

/** The largest value in each cell of so many beams by so many samples. */
function strongestIn({ power, samples, beams }: BeamMap, height: number, width: number, columns: number): Float64Array {
  const cells = new Float64Array((beams.length / height) * columns);
  for (let b = 0; b < beams.length; b++) {
    for (let cell = Math.floor(b / height) * columns, i = b * samples, end = cell + columns; cell < end; cell++) {
      for (let t = 0; t < width; t++, i++) if (power[i] > cells[cell]) cells[cell] = power[i];
    }
  }
  return cells;
}

/** The measured power over delay and one angle, at the strongest value of the other. A path's peak is its gain. */
export function delayPicture(
  { aperture, start }: PathRequest,
  extraction: Extraction,
  binNs: number,
): Pick<PathPictures, 'overDelay' | 'angle'> {
  const { azimuths, elevations } = anglesSeen(aperture);
  const { axes, dimensions, carrier, core } = aperture;
  const isUpright = dimensions === 1 && Math.abs(axes[0][2]) > Math.SQRT1_2;
  const rows = middlesOf(isUpright ? elevations : azimuths, ANGLE_CELLS);
  const beamsAcross = Math.min(12, Math.ceil(1.5 * carrier * extentsOf(aperture, core)[1]));
  const across = dimensions === 1 ? [0] : middlesOf(elevations, 2 * Math.ceil(beamsAcross / 2) + 1);
  const beams = rows.flatMap((angle) =>
    across.map((other) =>
      cosinesOf(aperture, isUpright ? towardAt(anglesOf(axes[1]).azimuthDeg, angle) : towardAt(angle, other)),
    ),
  );
  const shown = extraction.waves
    .slice(0, extraction.clear)
    .filter((wave, _, [strongest]) => strengthOf(wave) > WEAKEST_SHOWN * strengthOf(strongest));
  const last = Math.max(start, ...shown.map(({ delay }) => delay));
  const bins = Math.min(extraction.stop - start, MOST_BINS, Math.max(FEWEST_BINS, Math.ceil(1.1 * (last - start))));
  const map = new BeamMap(tapered(extraction), beams, start, bins);
  map.scan(0, map.samples);

  const group = Math.ceil(map.samples / MOST_COLUMNS);
  const columns = Math.floor(map.samples / group);
  const power = strongestIn(map, across.length, group, columns);
  const topDb = 5 * Math.ceil(powerToDb(power[argMax(power)] || 1) / 5);
  const x: Range = [(start - 0.25) * binNs, (start - 0.25 + (columns * group) / 2) * binNs];
  const frame = { x, y: isUpright ? elevations : azimuths, columns, label: 'Gain', unit: 'dB' };
  return {
    overDelay: pictureOf(frame, power.map(powerToDb), [topDb - DEPTH_DB, topDb]),
    angle: isUpright ? 'elevationDeg' : 'azimuthDeg',
  };
}

/** A diffuse field over azimuth and elevation, against an isotropic one. */
export function fieldPicture(aperture: Aperture, { gainAt }: FieldDirection): Picture {
  const { azimuths, elevations } = anglesSeen(aperture);
  const side = aperture.axes.at(aperture.dimensions);
  const columns = middlesOf(azimuths, FIELD_CELLS);
  const gainsDb = middlesOf(elevations, FIELD_CELLS).flatMap((elevation) =>
    columns.map((azimuth) => {
      const toward = towardAt(azimuth, elevation);
      return side && dot(side, toward) < -0.2 ? NaN : powerToDb(gainAt(cosinesOf(aperture, toward)));
    }),
  );
  return pictureOf(
    { x: azimuths, y: elevations, columns: columns.length, label: 'Over isotropic', unit: 'dB' },
    gainsDb,
    FIELD_RANGE_DB,
  );
}
