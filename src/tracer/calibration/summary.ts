// The fitted numbers with their intervals, and what they have changed in the plan.
import type { Band } from '../../dsp/band-factors.js';
import type { Facet } from '../../data/rooms/floor-plan.js';
import type { Material } from '../../data/rooms/materials.js';
import { clamp } from '../../dsp/clamp.js';
import { argMax, mean, sum } from '../../dsp/statistics.js';
import { powerToDb } from '../../dsp/units.js';
import type { Calibrated, ChangedSurface, FittedMaterial, FittedNumber } from '../../results/calibration.js';
import { frequenciesIn, middleOf } from '../transport/enclosure.js';
import { coefficientRows, cosineRow, meanPowers, powerAt } from '../transport/slab-events.js';
import type { Solution } from './cross-validation.js';
import type { Fit, Setting } from './fitter.js';

const COVERAGE = 1.96;
const DEEPEST_DB = -200;
const MOST_SURFACES = 2000;

/** The jackknife's variance (Tukey), which sees the errors that links share. The fit's own sees what they all agree on. */
function jackknifed(values: readonly number[]): number {
  const centre = mean(values);
  return ((values.length - 1) * sum(values.map((value) => (value - centre) ** 2))) / Math.max(1, values.length);
}

function headOnDb(material: Material, band: Band): [reflection: number, transmission: number] {
  const powers = meanPowers(coefficientRows(material, material.thicknessM, frequenciesIn(band), middleOf(band)));
  const levelOf = (isPassed: boolean): number =>
    Math.max(DEEPEST_DB, powerToDb(powerAt(powers, cosineRow(1), isPassed, 0.5)));
  return [levelOf(false), levelOf(true)];
}

/** From above: between the two corners that are furthest apart. */
function strokeOf({ corners }: Facet, like = corners): ChangedSurface['given'] {
  const furthestFrom = (from: number): number =>
    argMax(like.map(([x, y]) => Math.hypot(x - like[from][0], y - like[from][1])));
  const first = furthestFrom(0);
  const [[x1, y1], [x2, y2]] = [corners[first], corners[furthestFrom(first)]];
  return [x1, y1, x2, y2];
}

export function summaryOf(
  { surrogate: { planes }, unknowns, limits }: Setting,
  fit: Fit,
  byFold: readonly Solution[],
  band: Band,
): Omit<Calibrated, 'heldOut'> {
  const { method, x } = fit;
  const { told, matrix } = fit.covariance();
  const alike = byFold.filter((solution) => solution.method === method);
  const covarianceOf = (i: number, j: number): number =>
    told.includes(i) && told.includes(j) ? matrix[told.indexOf(i) * told.length + told.indexOf(j)] : 0;

  const numbers = unknowns.all.flatMap(({ name, unit, kind, start, valueAt }, i): FittedNumber[] => {
    const [low, high] = limits[i];
    const known = { name, unit, start, value: valueAt(x[i]), ci95: null };
    if (low === high) return [{ ...known, status: 'fixed' }];
    if (!told.includes(i))
      return [
        { ...known, status: method === 'given' && (kind === 'material' || kind === 'place') ? 'kept' : 'not told' },
      ];
    const margin =
      COVERAGE * Math.sqrt(Math.max(covarianceOf(i, i), jackknifed(alike.map((solution) => solution.x[i]))));
    const endAt = (side: number): number => valueAt(clamp(x[i] + side * margin, low, high));
    return [{ ...known, ci95: [endAt(-1), endAt(1)], status: x[i] <= low || x[i] >= high ? 'at its bound' : 'fitted' }];
  });

  const materials = [...unknowns.ofMaterial].map(([name, i]): FittedMaterial => {
    const at = (point: ArrayLike<number>): number[] => {
      const material = unknowns.stateAt(point).materials.get(name);
      return material ? headOnDb(material, band) : [];
    };
    const [given, fitted, ofFolds] = [at(new Float64Array(x.length)), at(x), alike.map((solution) => at(solution.x))];
    // The slopes are taken over a standard deviation, since the coefficients level off.
    const slopes = [i, i + 1].map((j) => {
      const step = Math.sqrt(covarianceOf(j, j)) || 1;
      const [below, above] = [-step, step].map((by) => at(x.with(j, clamp(x[j] + by, ...limits[j]))));
      return above.map((value, n) => (value - below[n]) / (2 * step));
    });
    const [reflectionDb, transmissionDb] = [0, 1].map((n): FittedMaterial['reflectionDb'] => {
      const variance = sum(
        [0, 1].flatMap((a) => [0, 1].map((b) => slopes[a][n] * slopes[b][n] * covarianceOf(i + a, i + b))),
      );
      const margin = COVERAGE * Math.sqrt(Math.max(variance, jackknifed(ofFolds.map((each) => each[n]))));
      return {
        given: given[n],
        fitted: fitted[n],
        ci95: told.includes(i) || told.includes(i + 1) ? [fitted[n] - margin, Math.min(0, fitted[n] + margin)] : null,
      };
    });
    return { name, reflectionDb, transmissionDb };
  });

  const { shiftsM } = unknowns.stateAt(x);
  const moved = planes.moved(shiftsM);
  const surfaces = planes.facets.slice(0, MOST_SURFACES).flatMap((facet, f): ChangedSurface[] => {
    const { plane } = planes.ofFacet[f];
    const material = materials.find(({ name }) => name === facet.material.name);
    if (!material || Math.abs(planes.planes[plane].normal[2]) > 0.5) return [];
    const [reflectionDb, transmissionDb] = [material.reflectionDb, material.transmissionDb].map(
      ({ given, fitted }) => fitted - given,
    );
    return [
      {
        name: planes.planes[plane].name,
        material: material.name,
        shiftM: shiftsM.get(plane) ?? 0,
        reflectionDb,
        transmissionDb,
        given: strokeOf(facet),
        fitted: strokeOf(moved[f], facet.corners),
      },
    ];
  });
  return { method, numbers, materials, surfaces };
}
