import type { DataFile } from '../data-file.js';
import type { RaySettings } from './settings.js';
import { carrierOf, numberAfter, readSideFile, type SideFile } from './side-files.js';

/** Output lands in a study area's folder, inside the project's. */
const PROJECT_FOLDERS = ['.', '..'];

/** The carrier and the transmit power of a Wireless InSite run: from campaign.yaml, else from the project's files. */
export async function insiteProject(
  file: DataFile,
  transmitterSet: number | undefined,
  settings: RaySettings,
  warnings: string[],
): Promise<{ carrierHz?: number; transmitPowerDbm: number; assumesTransmitPower: boolean }> {
  const [setup, txrx] = [await projectFile(file, '.setup'), await projectFile(file, '.txrx')];
  const transmitters = blocksOf(txrx, 'transmitter', ['project_id', 'waveform', 'power']);
  const own = transmitters.filter((block) => transmitterSet === undefined || block.project_id === transmitterSet);
  const waveforms = blocksOf(setup, 'waveform', ['waveform', 'CarrierFrequency']);
  const used = waveforms.filter(({ waveform }) => own.some((block) => block.waveform === waveform));
  const projectHz = agreed((used.length > 0 ? used : waveforms).map((block) => block.CarrierFrequency));
  const side =
    setup && projectHz !== undefined && projectHz > 0 ? { name: setup.name, carrierHz: projectHz } : undefined;

  const projectDbm = agreed(own.map(({ power }) => power));
  const transmitPowerDbm = settings.transmitPower ?? projectDbm ?? 0;
  const assumesTransmitPower = settings.transmitPower === undefined && projectDbm === undefined;
  if (assumesTransmitPower) {
    warnings.push(
      'the transmit power was taken as 0 dBm, since no .txrx file beside it or one folder up gives it. Write the ' +
        'true one under rays: in campaign.yaml, as in "transmitPower: 0 dBm".',
    );
  } else if (projectDbm !== undefined && Math.abs(projectDbm - transmitPowerDbm) > 0.01) {
    warnings.push(
      `the transmit power was taken as ${transmitPowerDbm} dBm, but ${txrx?.name} gives ${projectDbm} dBm.`,
    );
  }
  return { carrierHz: carrierOf(settings.carrier, side, warnings), transmitPowerDbm, assumesTransmitPower };
}

/** The file named after the project, which starts the name of each output file; else the only one. */
function projectFile(file: DataFile, extension: string): Promise<SideFile | undefined> {
  const project = file.name.toLowerCase().split(/\.(?:cir|paths)\./)[0];
  return readSideFile(file, PROJECT_FOLDERS, (names) => {
    const alike = names.filter((name) => name.toLowerCase().endsWith(extension));
    return alike.length === 1 ? alike[0] : alike.find((name) => name.toLowerCase() === project + extension);
  });
}

/** The latest value of each key at every end_<tag>. A set's project_id stands before its transmitter block. */
function blocksOf<Key extends string>(
  file: SideFile | undefined,
  tag: string,
  keys: readonly Key[],
): Partial<Record<Key, number>>[] {
  const blocks: Partial<Record<Key, number>>[] = [];
  const latest: Partial<Record<Key, number>> = {};
  for (const line of file?.lines ?? []) {
    for (const key of keys) latest[key] = numberAfter(line, key) ?? latest[key];
    if (line.trim().toLowerCase() === `end_<${tag}>`) blocks.push({ ...latest });
  }
  return blocks;
}

function agreed(values: readonly (number | undefined)[]): number | undefined {
  return values.every((value) => value === values[0]) ? values[0] : undefined;
}
