import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { parse, stringify } from 'yaml';
import { loadCoordinates, readSites } from '../src/data/campaign/coordinates.js';
import { Files } from '../src/data/campaign/files.js';
import { loadCampaign } from '../src/data/campaign/load.js';
import { openRoom } from '../src/tracer/links/open-room.js';
import { median } from '../src/dsp/statistics.js';
import { raysBy } from '../src/tracer/links/rays.js';
import { describeHz, powerToDb } from '../src/dsp/units.js';
import type { Vector } from '../src/dsp/vector.js';
import type { Results } from '../src/results/results.js';
import { prepareTracing } from '../src/tracer/links/prepare.js';
import { roomOf, traceSettingsOf } from '../src/tracer/links/survey.js';
import { benchMissedPower, setsOf, VERTICAL, type Links } from './dense-search.js';
import { amount, medianMs, ratio, type FigureTable } from './figure.js';
import { writeHall } from './furniture.js';
import { writeOffice } from './office.js';
import { CLI, outputOf, peakMb, race, type Command } from './processes.js';
import type { Setup } from './whole-runs.js';

const GRID_STEP_M = 0.0214;

type Keys = Record<string, object | undefined>;

/** A copy of a campaign with a plan, beside which variants of it can be written. By default a synthetic office. */
export function copyOf({ folder }: Setup, given?: string): string {
  const copy = join(folder, 'tracing');
  if (given === undefined) return writeOffice(copy);
  cpSync(dirname(given), copy, { recursive: true });
  return join(copy, basename(given));
}

export function variant(campaign: string, name: string, change: (keys: Keys) => Keys): string {
  const path = join(dirname(campaign), `${name}.yaml`);
  writeFileSync(path, stringify(change(parse(readFileSync(campaign, 'utf8')) as Keys)));
  return path;
}

/** The links of a campaign file. */
export async function linksOf(path: string): Promise<Links & { hasSweeps: boolean }> {
  const loaded = await loadCampaign(path);
  const { root, settings } = (
    await prepareTracing(loaded, { needs: new Set(), band: () => Promise.resolve(undefined) })
  ).campaign;
  const [files, { file, carrier, band }] = [new Files(root), roomOf(settings)];
  const transmitters = await readSites(files, settings.transmitters?.file ?? '', 'transmitter');
  const positions = (await loadCoordinates(files, settings.positions ?? {})).sitesOf(transmitters[0].name);
  return {
    scene: (await openRoom(files, file)).scene,
    transmitters: transmitters.map(({ at }) => at),
    positions: positions.map(({ at }) => at),
    settings: traceSettingsOf(settings, carrier ?? (band ? (band.start + band.stop) / 2 : NaN)),
    band: band && { startHz: band.start, stopHz: band.stop },
    hasSweeps: loaded.campaign.settings.sweeps !== undefined,
  };
}

export function processorSeconds<Result>(work: () => Result): [Result, number] {
  const before = process.cpuUsage();
  const result = work();
  const { user, system } = process.cpuUsage(before);
  return [result, (user + system) / 1e6];
}

function command({ folder }: Setup, verb: 'run' | 'trace', campaign: string, cli = CLI): Command {
  return [...cli, verb, campaign, '--fresh', '--out', join(folder, 'out', `plan-${verb}`)];
}

/** The whole trace against the fields alone, with new materials each time, so that no table is kept. */
function benchFields({ rounds }: Setup, { scene, transmitters, positions, settings, band }: Links): FigureTable {
  const wide = band ?? { startHz: 0.9 * settings.carrierHz, stopHz: 1.1 * settings.carrierHz };
  const turns = Array.from({ length: rounds }, () => {
    const [sets, search] = processorSeconds(() =>
      transmitters.flatMap((from) => setsOf(scene, from, positions, settings)),
    );
    const fields = [undefined, wide].map((each) => {
      const raysOf = raysBy({ ...settings, band: each });
      return processorSeconds(() => sets.forEach((set) => raysOf(set, VERTICAL)))[1];
    });
    return [search, ...fields];
  });
  const [search, ...fields] = [0, 1, 2].map((at) => median(turns.map((turn) => turn[at])));
  const names = ['at the carrier', `from ${describeHz(wide.startHz)} to ${describeHz(wide.stopHz)}`];
  return {
    header: ['new fields', 'processor time', 'search and fields', 'ratio'],
    rows: fields.map((seconds, i) => [
      names[i],
      amount(seconds, 's'),
      amount(search + seconds, 's'),
      (seconds / (search + seconds)).toFixed(3),
    ]),
  };
}

/** Whole commands, in turns. Each row is set against the first. */
function benchAgainst(setup: Setup, title: string, commands: Record<string, Command>): FigureTable {
  const costs = Object.entries(race(commands, setup.rounds));
  const [, first] = costs[0];
  return {
    header: [title, 'elapsed', 'ratio', 'processor time', 'ratio', 'peak memory'],
    rows: costs.map(([name, { seconds, processorSeconds }]) => [
      name,
      amount(seconds, 's'),
      ratio(seconds, first.seconds),
      amount(processorSeconds, 's'),
      ratio(processorSeconds, first.processorSeconds),
      amount(peakMb(commands[name]), 'MB'),
    ]),
  };
}

/** One position against a 7 x 7 grid round it: the whole command, and the tracer alone for the first transmitter. */
async function benchNeighbours(setup: Setup, campaign: string, links: Links): Promise<FigureTable> {
  const { scene, transmitters, positions, settings } = links;
  const [x, y, z] = positions[0];
  const traceGrid = (size: number): Command => {
    const grid = { columns: size, rows: size, step: `${GRID_STEP_M} m`, plane: 'xy', centre: [x, y, z] };
    const change = (keys: Keys): Keys => ({
      transmitters: keys.transmitters,
      positions: { grid },
      room: { ...keys.room, carrier: `${settings.carrierHz} Hz` },
    });
    return command(setup, 'trace', variant(campaign, `grid-${size}`, change));
  };
  const { one, many } = race({ one: traceGrid(1), many: traceGrid(7) }, setup.rounds);
  const grid = Array.from({ length: 49 }, (_, i): Vector => [
    x + GRID_STEP_M * ((i % 7) - 3),
    y + GRID_STEP_M * (Math.floor(i / 7) - 3),
    z,
  ]);
  const [oneMs, manyMs] = await medianMs(
    [[positions[0]], grid].map((places) => () => setsOf(scene, transmitters[0], places, settings)),
    { time: 0, iterations: setup.rounds, warmupTime: 0, warmupIterations: 1 },
  );
  const row = (name: string, few: number, all: number): string[] => [
    name,
    amount(few, 's'),
    amount(all, 's'),
    ratio(all, few),
  ];
  return {
    header: ['neighbouring positions', '1', '49', 'ratio'],
    rows: [
      row('`scatterflow trace`', one.seconds, many.seconds),
      row('the search alone, one transmitter', oneMs / 1e3, manyMs / 1e3),
    ],
  };
}

/** The part of the measured power that is not diffuse, and the measured level less the traced. */
function benchExplained(setup: Setup, campaign: string): FigureTable {
  const [without, withEdges] = [0, 1].map((diffractions) => {
    const path = variant(campaign, `edges-${diffractions}`, (keys) => ({
      ...keys,
      room: { ...keys.room, diffractions },
    }));
    const run = command(setup, 'run', path);
    outputOf(run);
    const out = run[run.length - 1];
    return (JSON.parse(readFileSync(join(out, 'results.json'), 'utf8')) as Results).transmitters.map((result) => ({
      ...result,
      tracedDb: tracedLossDb(join(out, 'profiles', `${result.name}.csv`)),
    }));
  });
  const cells = ({ diffuse, tracedDb }: (typeof without)[number]): string[] => [
    typeof diffuse?.share === 'number' ? `${(100 * (1 - diffuse.share)).toFixed(0)} %` : 'no tail',
    `${tracedDb.toFixed(1)} dB`,
  ];
  return {
    header: ['transmitter', 'explained', 'traced / measured', 'with diffraction: explained', 'traced / measured'],
    rows: without.map((result, i) => [result.name, ...cells(result), ...cells(withEdges[i])]),
  };
}

function tracedLossDb(profile: string): number {
  const [header, ...rows] = readFileSync(profile, 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  const total = (name: string): number =>
    rows.reduce((sum, row) => sum + (10 ** (Number(row[header.indexOf(name)]) / 10) || 0), 0);
  return powerToDb(total('traced_db') / total('measured_db'));
}

export async function benchTracing(setup: Setup, release: Command, given?: string): Promise<FigureTable[]> {
  const campaign = copyOf(setup, given);
  const links = await linksOf(campaign);
  const verb = links.hasSweeps ? 'run' : 'trace';
  const title = `\`${verb}\` from the plan, ${links.transmitters.length} x ${links.positions.length}`;
  return [
    benchAgainst(setup, title, {
      release: command(setup, verb, campaign, release),
      'this version': command(setup, verb, campaign),
    }),
    benchFields(setup, links),
    await benchNeighbours(setup, campaign, links),
    ...(links.hasSweeps ? [benchExplained(setup, campaign)] : []),
  ];
}

export function benchFurniture(setup: Setup, release: Command): FigureTable[] {
  const [few, many] = [2500, 10_000].map((facets) => writeHall(join(setup.folder, `hall-${facets}`), facets));
  return [
    benchAgainst(setup, '`trace`, facets of furniture', {
      '2,500': command(setup, 'trace', few),
      '10,000': command(setup, 'trace', many),
      '2,500, release': command(setup, 'trace', few, release),
    }),
  ];
}

export async function benchDenseSearch(setup: Setup, given?: string): Promise<FigureTable[]> {
  const links = await linksOf(copyOf(setup, given));
  const { reflections, transmissions } = links.settings;
  const hall = await linksOf(writeHall(join(setup.folder, 'hall-2500'), 2500));
  return [
    benchMissedPower(links, {
      '90 dB of dynamic range': { dynamicRangeDb: 90 },
      '2 reflections with an edge': { edgeReflections: 2 },
      [`${reflections + 1} reflections, ${2 * transmissions} transmissions`]: {
        reflections: reflections + 1,
        transmissions: 2 * transmissions,
      },
    }),
    benchMissedPower(
      { ...hall, positions: hall.positions.slice(0, 2) },
      { '2,500 facets of furniture, 2 details': { details: 2 } },
    ),
  ];
}
