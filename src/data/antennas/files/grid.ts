// Puts the directions of a file, in any order and range, on a grid of theta from 0 to 180 and phi from 0 to 360.
import { Complex, ZERO } from '../../../dsp/complex-number.js';
import { dbToPower, powerToDb } from '../../../dsp/units.js';
import type { DataError } from '../../../input/errors.js';
import { errorAt } from '../../text/lines.js';
import type { FarField } from '../pattern.js';
import { radians, type Block } from './far-field.js';
import { directionsOfCuts, gainFromCuts, type Cut } from './two-cuts.js';

export interface Grid {
  thetasDeg: number[];
  phisDeg: number[];
  fieldAt: (thetaDeg: number, phiDeg: number) => FarField;
  /** What the file lacks of the whole sphere. */
  gaps: { cuts?: number; thetaRangeDeg?: [number, number] };
}

/** Marks the fault of a table that holds one direction, such as a gain over frequency. */
export const ONE_DIRECTION = 'one direction';
const WHOLE_SPHERE = 'Export theta from 0 to 180 degrees, and phi from 0 to 360.';
/** The half planes of two vertical cuts. With more, a file is meant for the whole sphere. */
const HALF_PLANES_OF_CUTS = 4;
const WIDEST_GAP_DEG = 90;
/** Two rows for one direction may differ by this share of the peak's field, as the ends of a measured turn do. */
const SAME_FIELD = 0.25;
/** The level of a null, in a cut. */
const LEAST_POWER = 1e-12;

const rounded = (degrees: number): number => Math.round(degrees * 100) / 100;
const withinTurn = (degrees: number): number => rounded(((rounded(degrees) % 360) + 360) % 360) % 360;
const rising = (values: Iterable<number>): number[] => [...new Set(values)].sort((a, b) => a - b);
const scaled = ([theta, phi]: FarField, factor: number): FarField => [theta.scaled(factor), phi.scaled(factor)];
export const powerOf = ([theta, phi]: FarField): number => theta.power() + phi.power();

/** The rows of a block by their directions. A theta beyond 0 to 180 lies on the far side, and its row counts as `~row`. */
class Directions {
  readonly rings = new Map<number, Map<number, number>>();
  readonly peak: number;
  /** Across the pole both unit vectors turn round. A file without phase, or one that hides this, has 1. */
  private farSign = -1;

  constructor(
    private readonly block: Block,
    private readonly hasPhase: boolean,
    readonly fault: (row: number, cause: string) => DataError,
  ) {
    const rows = [...block.offsets.keys()];
    const wrong = rows.find(
      (row) => !Number.isFinite(powerOf(this.fieldOf(row)) + block.thetasDeg[row] + block.phisDeg[row]),
    );
    if (wrong !== undefined)
      throw fault(wrong, 'this row gives no finite field. If its levels are in dB, say so in the header.');
    this.peak = rows.reduce((most, row) => Math.max(most, powerOf(this.fieldOf(row))), 0);
    for (const row of rows) this.add(row);
    if (!hasPhase || this.agreementAtSeams() < 0) this.farSign = 1;
  }

  at(thetaDeg: number, phiDeg: number): FarField | undefined {
    const ring = this.rings.get(thetaDeg);
    const row = ring?.get(phiDeg);
    if (row !== undefined) return this.fieldOf(row);
    if (!ring || thetaDeg % 180 !== 0) return undefined;
    // A pole has one field, seen along other unit vectors.
    const [[knownDeg, known]] = ring;
    const [theta, phi] = this.fieldOf(known);
    const turn = this.hasPhase ? radians(phiDeg - knownDeg) * (thetaDeg === 0 ? 1 : -1) : 0;
    const [cos, sin] = [Math.cos(turn), Math.sin(turn)];
    return [theta.scaled(cos).plus(phi.scaled(sin)), phi.scaled(cos).minus(theta.scaled(sin))];
  }

  private fieldOf(row: number): FarField {
    const [{ parts }, at] = [this.block, 4 * (row < 0 ? ~row : row)];
    const field: FarField = [new Complex(parts[at], parts[at + 1]), new Complex(parts[at + 2], parts[at + 3])];
    return row < 0 ? scaled(field, this.farSign) : field;
  }

  private add(row: number): void {
    const { thetasDeg, phisDeg } = this.block;
    const isFar = withinTurn(thetasDeg[row]) > 180;
    const thetaDeg = withinTurn(isFar ? -thetasDeg[row] : thetasDeg[row]);
    const phiDeg = withinTurn(phisDeg[row] + (isFar ? 180 : 0));
    const ring = this.rings.get(thetaDeg) ?? new Map<number, number>();
    this.rings.set(thetaDeg, ring);
    const known = ring.get(phiDeg);
    if (known === undefined || (known < 0 && !isFar)) ring.set(phiDeg, isFar ? ~row : row);
    if (known === undefined) return;
    const other = known < 0 ? ~known : known;
    const isRepeated = thetasDeg[other] === thetasDeg[row] && phisDeg[other] === phisDeg[row];
    const difference = Math.abs(Math.sqrt(powerOf(this.fieldOf(row))) - Math.sqrt(powerOf(this.fieldOf(other))));
    if (difference > (isRepeated ? 1e-3 : SAME_FIELD) * Math.sqrt(this.peak)) {
      throw this.fault(
        row,
        `theta ${thetaDeg}, phi ${phiDeg} has a second, different field. Export one variation of one antenna.`,
      );
    }
  }

  /** How alike the fields are where rows of the near and the far side are close neighbours. */
  private agreementAtSeams(): number {
    let sum = 0;
    for (const ring of this.rings.values()) {
      const sorted = [...ring].sort(([a], [b]) => a - b);
      for (let i = 1; i < sorted.length; i++) {
        const [[fromDeg, from], [toDeg, to]] = [sorted[i - 1], sorted[i]];
        if (from < 0 === to < 0 || toDeg - fromDeg > WIDEST_GAP_DEG / 2) continue;
        const [a, b] = [this.fieldOf(from), this.fieldOf(to)];
        for (const n of [0, 1]) sum += a[n].re * b[n].re + a[n].im * b[n].im;
      }
    }
    return sum;
  }
}

/** A ring along the horizon with the vertical cut at phi 0, if that is all that the file has. */
function gridOfCuts(directions: Directions): Grid | undefined {
  const { rings } = directions;
  const horizon = [...(rings.get(90)?.keys() ?? [])];
  const others = [...rings].filter(([thetaDeg]) => thetaDeg !== 90);
  const isCuts =
    horizon.length > HALF_PLANES_OF_CUTS &&
    others.length > 2 &&
    others.every(([, ring]) => ring.has(0) && ring.size <= 2);
  if (!isCuts) return undefined;
  const fieldAt = (thetaDeg: number, phiDeg: number): FarField =>
    directions.at(thetaDeg, phiDeg) ?? directions.at(thetaDeg, 0) ?? [ZERO, ZERO];
  const gainDbAt = (thetaDeg: number, phiDeg: number): number =>
    powerToDb(Math.max(LEAST_POWER * directions.peak, powerOf(fieldAt(thetaDeg, phiDeg))));
  const vertical: Cut = [...rings.keys()].flatMap((thetaDeg): Cut => [
    [90 - thetaDeg, gainDbAt(thetaDeg, 0)],
    [90 + thetaDeg, gainDbAt(thetaDeg, 180)],
  ]);
  const gainAt = gainFromCuts(
    horizon.map((phiDeg) => [phiDeg, gainDbAt(90, phiDeg)]),
    vertical,
  );
  const strongest = horizon.map((phiDeg) => fieldAt(90, phiDeg)).reduce((a, b) => (powerOf(b) > powerOf(a) ? b : a));
  const all = [...directionsOfCuts()];
  return {
    thetasDeg: rising(all.map(([thetaDeg]) => thetaDeg)),
    phisDeg: rising(all.map(([, phiDeg]) => phiDeg)),
    fieldAt: (thetaDeg, phiDeg) =>
      scaled(strongest, Math.sqrt(dbToPower(gainAt(phiDeg, 90 - thetaDeg)) / powerOf(strongest))),
    gaps: { cuts: 2 },
  };
}

export function gridOf(block: Block, hasPhase: boolean, bytes: Buffer): Grid {
  const last = block.offsets.length - 1;
  const fault = (row: number, cause: string): DataError =>
    errorAt(bytes, block.offsets.at(row) ?? bytes.length - 1, cause);
  const directions = new Directions(block, hasPhase, fault);
  const { rings, peak } = directions;
  const thetas = rising(rings.keys());
  const phis = rising([...rings].flatMap(([thetaDeg, ring]) => (thetaDeg % 180 === 0 ? [] : [...ring.keys()])));
  if (thetas.length < 3) {
    const error = fault(last, `it has only theta ${thetas.join(' and ')}, which makes no pattern. ${WHOLE_SPHERE}`);
    throw phis.length > 1 ? error : Object.assign(error, { key: ONE_DIRECTION });
  }
  if (!(peak > 0)) throw fault(last, 'the field is zero in every direction. Export it again.');
  const ofCuts = gridOfCuts(directions);
  if (ofCuts) return ofCuts;

  for (const thetaDeg of thetas) {
    const lacking = thetaDeg % 180 === 0 ? undefined : phis.find((phiDeg) => !rings.get(thetaDeg)?.has(phiDeg));
    if (lacking !== undefined)
      throw fault(
        last,
        `no row up to here has theta ${thetaDeg}, phi ${lacking}: the file is cut short, or its angles are no grid. ${WHOLE_SPHERE}`,
      );
  }
  const isCuts =
    phis.length <= HALF_PLANES_OF_CUTS &&
    phis.every((phiDeg, i) => i === 0 || phiDeg - phis[i - 1] >= WIDEST_GAP_DEG / 2);
  const beforeGap = phis.find((phiDeg, i) => (phis.at(i + 1) ?? phis[0] + 360) - phiDeg > WIDEST_GAP_DEG);
  if (!isCuts && beforeGap !== undefined)
    throw fault(
      last,
      `phi stops at ${beforeGap}: the file is cut short, or holds a part of the sphere. ${WHOLE_SPHERE}`,
    );

  // Half a cut stands for its other half too. A field that crosses the pole changes its sign there.
  const poleSign =
    hasPhase && [0, 180].some((pole) => powerOf(directions.at(pole, 0) ?? [ZERO, ZERO]) > peak / 100) ? -1 : 1;
  const opposites = isCuts ? phis.map((phiDeg) => withinTurn(phiDeg + 180)) : [];
  // Beyond its range of theta, an antenna is taken to be silent.
  const [first, end] = [thetas[0], thetas[thetas.length - 1]];
  const silent = [2 * first - thetas[1], 2 * end - thetas[thetas.length - 2]].filter(
    (thetaDeg) => thetaDeg > 0 && thetaDeg < 180,
  );
  return {
    thetasDeg: rising([...thetas, ...silent]),
    phisDeg: rising([...phis, ...opposites]),
    fieldAt: (thetaDeg, phiDeg) =>
      directions.at(thetaDeg, phiDeg) ??
      scaled(directions.at(thetaDeg, withinTurn(phiDeg + 180)) ?? [ZERO, ZERO], poleSign),
    gaps: {
      cuts: isCuts ? new Set(phis.map((phiDeg) => rounded(phiDeg % 180))).size : undefined,
      thetaRangeDeg: silent.length > 0 ? [first, end] : undefined,
    },
  };
}
