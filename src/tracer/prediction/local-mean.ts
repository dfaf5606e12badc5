// From the model's power at a place to what the equipment would measure there, and how sure that is.
import { clamp } from '../../dsp/clamp.js';
import { DB_PER_NEPER, powerToDb } from '../../dsp/units.js';
import type { Vector } from '../../dsp/vector.js';
import type { FloorModel, LocalMean, Offsets } from '../../results/calibration.js';
import { offsetsFor } from '../calibration/unknowns.js';
import type { Moments } from './channel.js';
import { kriged, type Kriged } from './kriging.js';

/** Beyond the greatest measured loss, so much of each further decibel is in doubt: published losses of one kind of wall differ by that. */
const DOUBT_OF_LOSS = 0.25;
/** A place is far where this much has been added to its standard deviation, as a factor. */
const FAR = 1.5;
const [MOST_K_DB, MOST_LOSS_DB] = [40, 300];

/** One transmitter under a floor model. */
export class Predictor {
  /** What its equipment adds to a path gain. */
  readonly offsets: Offsets;
  readonly sentDbm?: number;
  private readonly gainSdDb: number;

  /** `flatDb` is the path gain over a profile's sum. The measurements' residuals hold only where all `isAsMeasured`. */
  constructor(
    private readonly floor: FloorModel,
    transmitter: string,
    private readonly from: Vector,
    private readonly flatDb: number,
    private readonly isAsMeasured: boolean,
  ) {
    const { sweeps, survey } = floor;
    const equipment = sweeps ?? (survey?.unit === 'dB' ? survey : undefined);
    this.offsets = equipment ? offsetsFor(equipment, transmitter) : { gainDb: 0, delayNs: 0 };
    if (survey?.unit === 'dBm') this.sentDbm = offsetsFor(survey, transmitter).gainDb - this.offsets.gainDb;
    const isKnown = (sweeps ?? survey)?.transmitters.some(({ name }) => name === transmitter);
    this.gainSdDb = isKnown ? 0 : floor.uncertainty.transmitterSdDb;
  }

  nearby(to: Vector): Kriged {
    const { kriging } = this.floor;
    return kriged(this.isAsMeasured ? kriging : { ...kriging, share: 0 }, { from: this.from, to });
  }

  localMean(
    { power, delay, delaySquared, strongestPath, variance }: Moments,
    { db, left, apartM }: Kriged,
  ): LocalMean & { isFar: boolean } {
    const { sdDb, checkedM, mostLossDb } = this.floor.uncertainty;
    const lossDb = Math.min(MOST_LOSS_DB, -powerToDb(power) - this.flatDb);
    // Errors grow with the separation beyond that which was checked, as those of a random walk do.
    const beyond =
      sdDb ** 2 * Math.max(0, apartM / checkedM - 1) + (DOUBT_OF_LOSS * Math.max(0, lossDb - mostLossDb)) ** 2;
    const chance = power > 0 ? (DB_PER_NEPER ** 2 * variance) / power ** 2 : 0;
    return {
      pathLossDb: lossDb - this.offsets.gainDb - db,
      sdDb: Math.sqrt(left * sdDb ** 2 + this.gainSdDb ** 2 + beyond + chance),
      spreadNs: Math.sqrt(Math.max(0, delaySquared / power - (delay / power) ** 2)),
      kFactorDb: clamp(powerToDb(strongestPath / Math.max(0, power - strongestPath)), -MOST_K_DB, MOST_K_DB),
      isFar: sdDb ** 2 + beyond > (FAR * sdDb) ** 2,
    };
  }
}
