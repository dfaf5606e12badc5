import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, join, parse, resolve } from 'node:path';
import { checkSettings } from '../../input/check-settings.js';
import { SetupError, UserError, type Problem } from '../../input/errors.js';
import { parseQuantity } from '../../input/quantity.js';
import { parseYaml, readYaml, type Path, type Source } from '../../input/yaml.js';
import { suggest } from '../../input/suggest.js';
import { PATTERN_NAMES } from '../antennas/keys.js';
import { instrumentFaults } from '../instruments/keys.js';
import { CAMPAIGN_KEYS, type Campaign } from './campaign.js';
import { positionsFault } from './coordinates.js';
import { matchPattern, namesPolarisations, patternFault } from './pattern.js';
import { splitParameter } from './polarised.js';

/** Windows hides the .txt that Notepad adds. */
const CAMPAIGN_FILE = /^campaign\.ya?ml(\.txt)?$/i;

export interface LoadedCampaign {
  campaign: Campaign;
  /** The absolute path of its file, or of its folder if that file is campaign.yaml or was guessed. */
  source: string;
  placeOf: Source['placeOf'];
  /** What was assumed, where the folder has no campaign.yaml. */
  guesses: string[];
  /** Once it is ready for tracing: the room file with its drawings, and the transmitters if they have no data files. */
  planFiles?: string[];
  planned?: { name: string; planned: number }[];
}

function findTable(root: string, typed: string, [section, , key]: Path): string {
  const file = matchPattern(root, typed).matches.at(0)?.file;
  if (file !== undefined) return file;
  if (section !== 'antennas') throw new UserError(`there is no file "${typed}" in ${root}. Give its path from there.`);
  if (key === 'pattern') {
    throw new UserError(`"${typed}" is no built-in pattern, and no file in ${root}. ${suggest(typed, PATTERN_NAMES)}`);
  }
  if (PATTERN_NAMES.some((name) => name === typed))
    throw new UserError(`a pattern is written "{ pattern: ${typed} }".`);
  // Text that looks like a gain gets the complaint about its unit instead.
  if (/^[+-]?[\d.,]+\s*[a-z]*$/i.test(typed) && !/\.[a-z]+$/i.test(typed)) parseQuantity(typed, 'dBi');
  throw new UserError(`there is no file "${typed}" in ${root}. Name a gain table, or give a value like "2.1 dBi".`);
}

function check(source: Source, root: string, guesses: string[]): LoadedCampaign {
  const problems: Problem[] = [];
  const settings = checkSettings(CAMPAIGN_KEYS, source, problems, {
    resolveFile: (typed, at) => findTable(root, typed, at),
  });
  if (settings && !settings.sweeps && !settings.rays && !settings.room?.file && !settings.transmitters) {
    const message = 'names no data. Add "sweeps:" and under it, for instance, "files: {transmitter}/{position}.s2p".';
    problems.push({ ...source.placeOf([]), message });
  }
  for (const kind of ['sweeps', 'rays'] as const) {
    const fault = patternFault(settings?.[kind]?.files ?? '');
    if (fault) problems.push({ ...source.placeOf([kind, 'files']), message: `${kind}.files: ${fault}` });
  }
  const misplaced = settings?.positions && positionsFault(settings.positions);
  if (misplaced) problems.push({ ...source.placeOf(['positions']), message: misplaced });
  const band = settings?.room?.band;
  if (band && band.stop <= band.start) {
    problems.push({ ...source.placeOf(['room', 'band']), message: 'room.band: the stop must be above the start.' });
  }
  for (const { path, message } of settings?.instruments ? instrumentFaults(settings.instruments) : [])
    problems.push({ ...source.placeOf(path), message });
  const { parameter: given, ...layout } = settings?.sweeps ?? { files: '' };
  const sweeps = { ...layout, ...splitParameter(given) };
  const held = Object.values(sweeps.parameters ?? {});
  if (
    sweeps.parameters &&
    new Set(held.map((each) => each.toUpperCase())).size < Math.max(1, held.length) &&
    !namesPolarisations(sweeps.files)
  ) {
    const message = 'sweeps.parameter: give each polarisation a parameter of its own, like "{ VV: S31, VH: S41 }".';
    problems.push({ ...source.placeOf(['sweeps', 'parameter']), message });
  }
  if (!settings || problems.length > 0) throw new SetupError(problems);
  const { sweeps: written, ...others } = settings;
  return {
    campaign: { name: basename(root), root, settings: { ...(written && { sweeps }), ...others } },
    source: root,
    placeOf: source.placeOf,
    guesses,
  };
}

/** Whether other campaign files share its folder, so that the folder's name alone would not tell them apart. */
function hasSiblings(file: string): boolean {
  const folder = dirname(file);
  return readdirSync(folder, { withFileTypes: true }).some(
    (entry) =>
      entry.isFile() &&
      entry.name !== basename(file) &&
      /\.ya?ml(\.txt)?$/i.test(entry.name) &&
      /^\uFEFF?(sweeps|rays):/m.test(readFileSync(join(folder, entry.name), 'utf8')),
  );
}

/** Loads a campaign from its file or its folder. */
export async function loadCampaign(path: string): Promise<LoadedCampaign> {
  if (!existsSync(path)) {
    throw new SetupError(`There is no folder or file "${path}". Give a campaign's folder or its campaign.yaml.`);
  }
  if (!statSync(path).isDirectory()) {
    if (/\.(s\d+p|csv|mat|np[yz]|citi?|cti)$/i.test(path)) {
      throw new SetupError(`${path} is a data file. Give its folder, or look inside it with "scatterflow inspect".`);
    }
    const loaded = check(await readYaml(path), resolve(dirname(path)), []);
    if (CAMPAIGN_FILE.test(basename(path))) return loaded;
    const name = hasSiblings(path) ? `${loaded.campaign.name}-${parse(path).name}` : loaded.campaign.name;
    return { ...loaded, source: resolve(path), campaign: { ...loaded.campaign, name } };
  }
  const file = campaignFileIn(path);
  if (file) return check(await readYaml(file), resolve(path), []);
  const { yaml, summary } = await (await import('./guess.js')).guessCampaign(path);
  const opening = `${path} has no campaign.yaml, so this was guessed; "scatterflow init" writes it down for you to correct.`;
  return check(parseYaml(yaml, `the campaign guessed for ${path}`), resolve(path), [opening, ...summary]);
}

/** The path of a folder's campaign file, if it has one. */
export function campaignFileIn(folder: string): string | undefined {
  const name = readdirSync(folder)
    .sort()
    .find((entry) => CAMPAIGN_FILE.test(entry));
  return name && join(folder, name);
}
