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

const LINES_AT_ONCE = 1000;

/** The text of coverage.csv. A map's is long, so it goes into its bytes a few lines at a time. */
export function coverageCsv(all: readonly Coverage[], frame?: MapFrame): Uint8Array {
  const header = Object.keys(COVERAGE_COLUMNS).filter((key) => key !== 'level_dbm' || all[0].sentDbm !== undefined);
  const rounded = (value: number): string => (Number.isFinite(value) ? value.toFixed(2) : '');
  function* chunks(): Generator<string> {
    yield `${header.join()}\n`;
    for (const { transmitter, sites, pathLossDb, sdDb, spreadNs, kFactorDb, sentDbm } of all) {
      const whose = csvCell(transmitter);
      let text = '';
      for (let i = 0; i < pathLossDb.length; i++) {
        const name = frame
          ? `c${(i % frame.columns) + 1}r${Math.floor(i / frame.columns) + 1}`
          : csvCell(sites?.[i].name ?? '');
        const at = (frame ? pointOf(frame, i) : sites?.[i].at) ?? [];
        const values = [
          pathLossDb[i],
          sdDb[i],
          spreadNs[i],
          kFactorDb[i],
          ...(sentDbm === undefined ? [] : [sentDbm - pathLossDb[i]]),
        ];
        text += `${whose},${name},${at.map((metres) => Number(metres.toFixed(4))).join()},${values.map(rounded).join()}\n`;
        if (i % LINES_AT_ONCE > 0) continue;
        yield text;
        text = '';
      }
      yield text;
    }
  }
  return Buffer.concat(Array.from(chunks(), (text) => Buffer.from(text)));
}
