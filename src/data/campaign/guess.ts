import { posix, resolve } from 'node:path';
import { SetupError } from '../../input/errors.js';
import { someOf } from '../../input/some-of.js';
import { polarisationsIn } from '../../results/polarisation.js';
import { Files } from './files.js';
import { Draft } from './guess/draft.js';
import { bestPair, layoutsOf, mainFiles, plainest, transmittersOf, type Layout } from './guess/layout.js';
import { guessPositionKeys } from './guess/position-keys.js';
import { guessRayKeys } from './guess/ray-keys.js';
import { surveyFolder, type Survey } from './guess/survey.js';
import { guessSweepKeys } from './guess/sweep-keys.js';

const HEADING = [
  '## Guessed by scatterflow from the files in this folder: check what is "Assumed" or "To fill in".',
  '## To switch on a line that starts with one #, remove the # and the space after it.',
];

/** Looks at a folder, and returns a commented campaign.yaml for it with the sentences that say what was guessed. */
export async function guessCampaign(folder: string): Promise<{ yaml: string; summary: string[] }> {
  const root = resolve(folder);
  const files = new Files(root);
  const survey = await surveyFolder(root, files);
  const [sweepPaths, rayPaths] = (['sweeps', 'rays'] as const).map((kind) =>
    survey[kind].length > 0 ? mainFiles(survey[kind], kind) : undefined,
  );
  const sweeps = sweepPaths && (await guessSweepKeys(files, sweepPaths));
  const rays = rayPaths && (await guessRayKeys(files, rayPaths, sweeps?.centreHz));
  const antennas = antennasOf(survey.antenna);
  const sweepLayouts = sweeps ? layoutsOf(root, sweepPaths, sweeps.holdMany, antennas.used) : [];
  const rayLayouts = rays ? layoutsOf(root, rayPaths, rays.holdMany, antennas.used) : [];
  const pair = bestPair(sweepLayouts, rayLayouts);
  const [measured, traced] = [pair?.sweeps ?? plainest(sweepLayouts), pair?.rays ?? plainest(rayLayouts)];
  if (!measured && !traced) throw nothingFound(folder, survey);

  const draft = new Draft();
  if (sweeps && measured) draft.section('sweeps', filesOf('Sweeps', measured, sweeps));
  else
    draft.section(
      'sweeps',
      example('To fill in: no sweeps were found.', 'files: measured/{transmitter}/{position}.s2p'),
      false,
    );
  if (!rays || !traced) {
    const keys = ['files: traced/{transmitter}/{position}.txt', 'carrier: 3.5 GHz'];
    draft.section(
      'rays',
      example('No ray files were found, so the fit will be made to the measurements alone.', ...keys),
      false,
    );
  } else if (measured && !pair) {
    const unpaired = `To fill in: the names in ${traced.pattern} do not pair with those of the sweeps, so these rays are not used.`;
    const content = example(unpaired);
    content.set('files', traced.pattern);
    content.lines.push(...rays.keys.lines);
    draft.section('rays', content, false);
  } else draft.section('rays', filesOf('Rays', traced, rays));
  const positions = await guessPositionKeys(files, survey.unknown, measured ?? traced);
  draft.section('positions', positions.keys, positions.file !== undefined);
  draft.section('antennas', antennas.keys, antennas.used.length > 0);

  const used = new Set([measured, traced].flatMap((layout) => layout?.matches.map(({ file }) => file) ?? []));
  const leftOut = [survey.sweeps, survey.rays, survey.unknown]
    .flat()
    .filter((path) => !used.has(path) && path !== positions.file);
  if (leftOut.length > 0) {
    draft.lines.push('');
    draft.say(`Left out: ${someOf(leftOut)}.`);
  }
  return { yaml: [...HEADING, ...draft.lines, ''].join('\n'), summary: draft.summary };
}

function filesOf(title: string, layout: Layout, { keys, contents }: { keys: Draft; contents: string }): Draft {
  const draft = new Draft();
  const [count, transmitters] = [layout.matches.length, transmittersOf(layout)];
  const whose =
    transmitters.length > 1 ? `${transmitters.length} transmitters: ${someOf(transmitters)}` : 'one transmitter';
  draft.say(`${title}: ${layout.pattern}, ${count} ${count === 1 ? 'file' : 'files'} (${contents}) for ${whose}.`);
  const polarisations = polarisationsIn(layout.matches.map(({ polarisation = '' }) => polarisation).join(' '));
  if (polarisations.length > 0)
    draft.say(`Assumed: ${polarisations.join(', ')} are polarisations, with the transmitter's first.`);
  draft.set('files', layout.pattern);
  draft.add(keys);
  return draft;
}

function example(sentence: string, ...lines: string[]): Draft {
  const draft = new Draft();
  draft.say(sentence);
  draft.lines.push(...lines);
  return draft;
}

function antennasOf(tables: readonly string[]): { keys: Draft; used: string[] } {
  const named = (pattern: RegExp): string[] => tables.filter((path) => pattern.test(posix.basename(path)));
  const [transmit, receive] = [named(/(?<![a-z])(tx|trans|emis|send)/i), named(/(?<![a-z])(rx|rece|empf)/i)];
  const isShared = tables.length === 1 && transmit.length === receive.length;
  const ends = Object.entries(isShared ? { transmit: tables, receive: tables } : { transmit, receive });
  const chosen = ends.filter(([, paths]) => paths.length === 1);
  if (chosen.length === 0) {
    const found =
      tables.length > 0
        ? `To fill in: which of ${someOf(tables)} is at which end. Until then`
        : 'No antenna table was found, so';
    return {
      keys: example(`${found} both gains are taken as 0 dBi.`, 'transmit: 2.1 dBi', 'receive: antenna.csv'),
      used: [],
    };
  }
  const keys = new Draft();
  const gains = ends.map(([end, paths]) => `the ${end} gain is ${paths.length === 1 ? `in ${paths[0]}` : '0 dBi'}`);
  keys.say(`Assumed: ${isShared ? `${tables[0]} is the gain of both antennas` : gains.join(', and ')}.`);
  chosen.forEach(([end, [path]]) => keys.set(end, path));
  return { keys, used: chosen.map(([, [path]]) => path) };
}

function nothingFound(folder: string, { unknown }: Survey): SetupError {
  const closest = unknown.length > 0 ? ` "scatterflow inspect" says why these were not taken: ${someOf(unknown)}.` : '';
  return new SetupError(
    `No sweeps or rays were found in ${folder} or the folders under it. scatterflow looked for Touchstone (.s2p), ` +
      'CSV, CITIfile, MAT, npy and npz files with magnitude and phase, and for ray tables and the output of ' +
      `Wireless InSite, WinProp, NIST Q-D and Sionna.${closest}`,
  );
}
