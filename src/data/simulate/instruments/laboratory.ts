import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer, type AddressInfo, type Server, type Socket } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { complexArray } from '../../../dsp/complex.js';
import { seededRandom } from '../../../dsp/random.js';
import { turnedBack } from '../../../dsp/turned-back.js';
import { dbToPower } from '../../../dsp/units.js';
import { SetupError } from '../../../input/errors.js';
import { writeTogether, type WriteFile } from '../../../results/folder/staged-folder.js';
import type { PlaceMm } from '../../instruments/instrument.js';
import { campaignText, settledNamesIn, writeSyntheticFiles, type Simulation } from '../campaign.js';
import { SPACING_M, START_HZ, STOP_HZ, SyntheticLink } from '../link.js';
import { SimulatedAnalyser, type Measure } from './analyser.js';
import { Faults } from './faults.js';
import { SimulatedScanner } from './scanner.js';

const LOOPBACK = '127.0.0.1';
const ADDRESSES = /(?<=tcp:\/\/127\.0\.0\.1:)\d+/g;
const MARGIN_MM = 40;
/** The settings at which its noise is that of a synthetic campaign. */
const [BANDWIDTH_HZ, POWER_DBM] = [1000, 0];
const QUICKEST_SWEEP_MS = 10;
const FAULT_LOSS_DB = 20;
const MENDED_AFTER_MS = 3000;

export interface Laboratory {
  addresses: { analyser: string; scanner: string };
  /** Moves the transmitter, by its number. */
  setUp: (transmitter: number) => void;
  close: () => void;
}

function instrumentsText({ points }: Simulation, [analyser, scanner]: number[], sideMm: number): string {
  return `transmitters:
  file: transmitters.csv
room:
  volume: 302 m^3
instruments: # served by scatterflow simulate --instruments
  analyser:
    address: tcp://${LOOPBACK}:${analyser}
    start: ${START_HZ / 1e9} GHz
    stop: ${STOP_HZ / 1e9} GHz
    points: ${points}
    bandwidth: ${BANDWIDTH_HZ / 1000} kHz
    power: ${POWER_DBM} dBm
  scanner:
    address: tcp://${LOOPBACK}:${scanner}
    centre: [${sideMm / 2} mm, ${sideMm / 2} mm]
    travel: [${sideMm} mm, ${sideMm} mm]
    speed: 300 mm/s
    settle: 0.02 s
`;
}

/** The room as the analyser sees it from where the scanner is. A sweep that is begun too early is partly of another place. */
function roomBehind(link: () => SyntheticLink, offsetMm: () => PlaceMm, faults: Faults, options: Simulation): Measure {
  let [isLoose, lastMs] = [false, 0];
  return async ({ tones, parameter, averages, bandwidthHz, powerDbm, isStepped }) => {
    const number = faults.sweeps;
    isLoose = faults.strikes('loose-cable') || (isLoose && performance.now() - lastMs < MENDED_AFTER_MS);
    const lossDb = faults.strikes('glitch') || isLoose ? FAULT_LOSS_DB : 0;
    const places = [offsetMm()];
    await sleep(Math.max(QUICKEST_SWEEP_MS, options.paceMs));
    if (String(offsetMm()) !== String(places[0])) places.push(offsetMm());
    lastMs = performance.now();
    if (parameter !== 'S21' && parameter !== 'S12') return complexArray(tones.count);

    const noisePower = ((bandwidthHz / BANDWIDTH_HZ) * dbToPower(POWER_DBM - powerDbm)) / averages;
    const receiver = { noisePower, gain: Math.sqrt(dbToPower(-lossDb)), isRamped: !isStepped };
    const random = seededRandom('analyser', options.seed, number);
    const [sweep, later = sweep] = places.map(
      ([y, z]) => link().sweepAt([0, y / 1000, z / 1000], tones, random, receiver).s21,
    );
    const half = tones.count >> 1;
    for (const part of ['re', 'im'] as const) sweep[part].set(later[part].subarray(half), half);
    return turnedBack(sweep, 0, (Math.max(0, number - faults.startOf('drift')) * Math.PI) / 180);
  };
}

/** On the port that campaign.yaml has from an earlier start, if that is free. */
async function listen(server: Server, port = 0): Promise<number> {
  await once(server.listen(port, LOOPBACK), 'listening').catch(() => once(server.listen(0, LOOPBACK), 'listening'));
  return (server.address() as AddressInfo).port;
}

/** Serves an analyser and a scanner in the synthetic room, and writes a campaign without sweeps that points at them. */
export async function startLaboratory(
  folder: string,
  options: Simulation,
  requested: readonly string[],
): Promise<Laboratory> {
  const faults = new Faults(requested);
  const names = await settledNamesIn(folder);
  const head = campaignText(options);
  const earlier = names.includes('campaign.yaml') ? readFileSync(join(folder, 'campaign.yaml'), 'utf8') : undefined;
  const earlierPorts = earlier?.match(ADDRESSES)?.map(Number) ?? [];
  const isOwn = earlierPorts.length > 0 && earlier?.startsWith(head.slice(0, head.indexOf('sweeps:')));
  if (!isOwn && names.length > 0)
    throw new SetupError(`${folder} is not empty. Give a new folder, or the options that it was made with.`);

  const sideMm = 2 * Math.ceil((1000 * SPACING_M * (options.grid - 1)) / 2 + MARGIN_MM);
  const scanner = new SimulatedScanner([sideMm, sideMm], faults);
  let link = new SyntheticLink(1, options);
  const offsetMm = (): PlaceMm => [scanner.place[0] - sideMm / 2, scanner.place[1] - sideMm / 2];
  const analyser = new SimulatedAnalyser(
    roomBehind(() => link, offsetMm, faults, options),
    faults,
  );

  const clients = new Set<Socket>();
  const servers = [analyser, scanner].map((instrument) =>
    createServer({ noDelay: true }, (socket) => {
      clients.add(socket.on('error', () => undefined).on('close', () => clients.delete(socket)));
      Promise.resolve(instrument.serve(socket)).catch(() => socket.destroy());
    }),
  );
  const ports = await Promise.all(servers.map((server, n) => listen(server, earlierPorts[n])));
  const waiting = [...ports];
  const text =
    earlier?.replace(ADDRESSES, (old) => String(waiting.shift() ?? old)) ??
    head + instrumentsText(options, ports, sideMm);
  function close(): void {
    scanner.close();
    for (const server of servers) server.close();
    for (const client of clients) client.destroy();
  }
  await writeTogether(folder, async (write) => {
    const allButSweeps: WriteFile = (file, content) =>
      /^(measured\/|survey\/|campaign|from-plan)/.test(file) || write(file, content);
    if (!isOwn) await writeSyntheticFiles({ ...options, paceMs: 0 }, allButSweeps);
    if (text !== earlier) write('campaign.yaml', text);
  }).catch((error: unknown) => {
    close();
    throw error;
  });
  return {
    addresses: { analyser: `tcp://${LOOPBACK}:${ports[0]}`, scanner: `tcp://${LOOPBACK}:${ports[1]}` },
    setUp: (transmitter) => void (link = new SyntheticLink(transmitter, options)),
    close,
  };
}
