import { group as groupBy } from 'd3-array';
import { loadCoordinates } from '../../data/campaign/coordinates.js';
import { Files } from '../../data/campaign/files.js';
import { ONLY_TRANSMITTER } from '../../data/campaign/listing.js';
import type { LoadedCampaign } from '../../data/campaign/load.js';
import { byName, sortNaturally } from '../../data/campaign/names.js';
import { fillPattern, matchPattern, namesPositions, namesTransmitters } from '../../data/campaign/pattern.js';
import { isPolarised, ONE_POLARISATION } from '../../data/campaign/polarised.js';
import { listedTransmitters } from '../../data/campaign/transmitter-sites.js';
import type { PlaceMm, Stimulus } from '../../data/instruments/instrument.js';
import type { Instruments } from '../../data/instruments/keys.js';
import type { Vector } from '../../dsp/vector.js';
import { SetupError } from '../../input/errors.js';
import { someOf } from '../../input/some-of.js';
import { scannerPlaces } from './scanner-path.js';

/** One position of one transmitter. */
export interface Stop {
  transmitter: string;
  position: string;
  at: Vector;
  /** With a scanner. */
  placeMm?: PlaceMm;
  /** From the campaign's folder: the one that it has, or else the one that it will get. */
  file: string;
  exists: boolean;
}

export interface ScanPlan {
  root: string;
  instruments: Instruments;
  stimulus: Stimulus;
  /** Of the Touchstone files. */
  ports: number;
  hasReference: boolean;
  transmitters: { name: string; at?: Vector; stops: Stop[] }[];
  /** One file of each transmitter that is not to be measured. */
  otherFiles: string[];
}

type Refuse = (key: string, message: string) => never;

function stimulusOf({ analyser }: Instruments, parameter: string): Stimulus {
  const { start, stop, points, bandwidth, power, averages } = analyser;
  const tones = { startHz: start, stepHz: (stop - start) / (points - 1), count: points };
  return { tones, parameter, averages, bandwidthHz: bandwidth, powerDbm: power };
}

/** The parameter goes into commands, so it must be exactly one of the few that there are. */
function portsOf(pattern: string, parameter: string, refuse: Refuse): number {
  if (!/^S([1-4])(?!\1)[1-4]$/.test(parameter))
    refuse('sweeps.parameter', `"${parameter}" cannot be measured. Give a transmission among four ports, such as S21.`);
  const needed = Math.max(Number(parameter[1]), Number(parameter[2]));
  const ports = Number(/\.s([2-4])p$/i.exec(pattern)?.[1]);
  if (ports >= needed && namesPositions(pattern) && !pattern.includes('*')) return ports;
  return refuse(
    'sweeps.files',
    `to be measured, each position needs a Touchstone file, and no *. Write it like "measured/{transmitter}/{position}.s${needed}p".`,
  );
}

/** Finds every position with its file and its place, and checks them all. It contacts nothing. */
export async function planScan({ campaign, placeOf }: LoadedCampaign, only?: string): Promise<ScanPlan> {
  const refuse: Refuse = (key, message) => {
    throw new SetupError([{ ...placeOf(key.split('.')), key, message: `${key}: ${message}` }]);
  };
  const needs = (key: string, example: string): never => refuse(key, `measuring needs it. Add "${key}: ${example}".`);
  const { root, settings } = campaign;
  const instruments =
    settings.instruments ??
    needs('instruments', "{ analyser: { address: 'tcp://HOST:5025', start: 3 GHz, stop: 4 GHz, points: 801 } }");
  const sweeps = settings.sweeps ?? needs('sweeps', "{ files: 'measured/{transmitter}/{position}.s2p' }");
  const positions =
    settings.positions ?? needs('positions', '{ grid: { columns: 7, rows: 7, step: 21 mm, plane: yz } }');
  if (isPolarised(settings))
    refuse(
      sweeps.parameters ? 'sweeps.parameter' : 'sweeps.files',
      `a scan measures one polarisation. ${ONE_POLARISATION}`,
    );
  const parameter = (sweeps.parameter ?? 'S21').toUpperCase();
  const ports = portsOf(sweeps.files, parameter, refuse);
  const coordinates = await loadCoordinates(new Files(root), positions);

  const found = groupBy(matchPattern(root, sweeps.files).matches, ({ transmitter }) => transmitter ?? ONLY_TRANSMITTER);
  const begun = sortNaturally([...found], ([name]) => name).map(([name, matches]) => ({ name, matches }));
  const listed = await listedTransmitters(campaign, coordinates);
  let chosen: { name: string; at?: Vector }[] = listed.length > 0 ? listed : begun;
  if (only !== undefined) {
    const known = byName(chosen)(only);
    if (known.length === 0 && listed.length > 0)
      throw new SetupError(
        `The campaign lists no transmitter "${only}", but ${someOf(listed.map(({ name }) => name))}.`,
      );
    chosen = known.length > 0 ? known.slice(0, 1) : [{ name: only }];
  }
  if (!namesTransmitters(sweeps.files)) {
    if (listed.length > 1 || (listed.length === 0 && (only ?? ONLY_TRANSMITTER) !== ONLY_TRANSMITTER))
      refuse('sweeps.files', 'it has no {transmitter}, so it can hold only one. Add it.');
    chosen = [{ at: chosen.at(0)?.at, name: ONLY_TRANSMITTER }];
  }
  if (chosen.length === 0) chosen = [{ name: ONLY_TRANSMITTER }];

  const untouched = new Set(begun);
  const transmitters = chosen.map(({ name: listedName, at }) => {
    const own = byName(begun)(listedName).at(0);
    if (own) untouched.delete(own);
    const name = own?.name ?? listedName;
    const sites = coordinates.sitesOf(name);
    if (sites.length === 0) refuse('positions', `it has none for ${name}. Add them.`);
    const places = instruments.scanner && scannerPlaces(sites, positions.grid?.plane, instruments.scanner, refuse);
    const filesOf = byName(own?.matches.map(({ file, position = '' }) => ({ name: position, file })) ?? []);
    const stops = sites.map(({ name: position, at }, n): Stop => {
      const file = filesOf(position).at(0)?.file;
      const fresh = (): string => fillPattern(sweeps.files, { transmitter: name, position });
      return { transmitter: name, position, at, placeMm: places?.[n], file: file ?? fresh(), exists: !!file };
    });
    return { name, at, stops };
  });
  checkDistinct(transmitters.flatMap(({ stops }) => stops));
  const otherFiles = [...untouched].map(({ matches }) => matches[0].file);
  return {
    root,
    instruments,
    stimulus: stimulusOf(instruments, parameter),
    ports,
    hasReference: !!sweeps.reference,
    transmitters,
    otherFiles,
  };
}

function checkDistinct(stops: Stop[]): void {
  const alike = byName(stops.map(({ file }) => ({ name: file.toLowerCase() })));
  const shared = stops.find(({ file }) => alike(file.toLowerCase()).length > 1);
  if (shared)
    throw new SetupError(`Two positions would share the file ${shared.file}. Give them names that differ more.`);
}
