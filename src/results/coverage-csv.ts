import { sum } from '../dsp/statistics.js';
import { pointOf, type Coverage, type MapFrame } from './calibration.js';
import { csvCell } from './csv.js';

export const COVERAGE_COLUMNS = {
  transmitter: "The transmitter's name.",
  position: "The position's name; on a map, its column and row.",
  x_m: 'Where it is.',
  y_m: 'Likewise.',
  z_m: 'Likewise.',
  path_loss_db:
    "The local mean's path loss, with the gain that was fitted to the sweeps, or to a survey of path losses.",
  path_loss_sd_db: 'Its standard deviation, from the errors at links that the calibration left out.',
  rms_delay_spread_ns: 'The delay spread of all the power that arrives, with no threshold.',
  k_factor_db:
    'The strongest path over all the rest, within ±40 dB. On a map, and after a survey, it is the straight path.',
  level_dbm: "After a survey in dBm: the level. A transmitter that was not surveyed gets the others' usual power.",
};

/** A line's numbers and a map's name for a point take fewer bytes. */
const MOST_PLAIN_BYTES = 300;

/** The text of coverage.csv. A map's is long, so each line goes straight into its bytes. */
export function coverageCsv(all: readonly Coverage[], frame?: MapFrame): Uint8Array {
  const header = Object.keys(COVERAGE_COLUMNS).filter((key) => key !== 'level_dbm' || all[0].sentDbm !== undefined);
  const rounded = (value: number): string => (Number.isFinite(value) ? value.toFixed(2) : '');
  const sizeOf = (name: string): number => Buffer.byteLength(csvCell(name));
  const most = all.map(
    ({ transmitter, sites = [], pathLossDb: { length } }) =>
      length * (MOST_PLAIN_BYTES + sizeOf(transmitter)) + sum(sites.map(({ name }) => sizeOf(name))),
  );
  // The pages that are never written take no memory.
  const bytes = Buffer.alloc(MOST_PLAIN_BYTES + sum(most));
  let end = bytes.write(`${header.join()}\n`);
  for (const { transmitter, sites, pathLossDb, sdDb, spreadNs, kFactorDb, sentDbm } of all) {
    const whose = csvCell(transmitter);
    for (let i = 0; i < pathLossDb.length; i++) {
      const name = frame
        ? `c${(i % frame.columns) + 1}r${Math.floor(i / frame.columns) + 1}`
        : csvCell(sites?.[i].name ?? '');
      const at = ((frame ? pointOf(frame, i) : sites?.[i].at) ?? []).map((metres) => Number(metres.toFixed(4)));
      const values = [pathLossDb[i], sdDb[i], spreadNs[i], kFactorDb[i]];
      if (sentDbm !== undefined) values.push(sentDbm - pathLossDb[i]);
      end += bytes.write(`${whose},${name},${at.join()},${values.map(rounded).join()}\n`, end);
    }
  }
  return bytes.subarray(0, end);
}
