import { describeHz } from '../../dsp/units.js';
import { decodeText } from '../../input/encoding.js';
import type { DataFile } from '../data-file.js';

/** Project files hold settings, not results: a larger one is something else. */
const MAX_SIDE_FILE_BYTES = 2 ** 24;

export interface SideFile {
  name: string;
  lines: string[];
}

/** The file that `choose` picks from the names in the first of the folders where it picks any. */
export async function readSideFile(
  file: DataFile,
  folders: readonly string[],
  choose: (names: string[]) => string | undefined,
): Promise<SideFile | undefined> {
  for (const folder of folders) {
    const name = choose((await file.list(folder)).filter((other) => !other.startsWith('.')));
    const bytes = name === undefined ? undefined : await file.sibling(`${folder}/${name}`);
    if (name === undefined || !bytes || bytes.length > MAX_SIDE_FILE_BYTES) continue;
    return { name, lines: decodeText(bytes).split(/[\r\n]+/) };
  }
  return undefined;
}

/** The number on a line "key value" of a settings file. */
export function numberAfter(line: string, key: string): number | undefined {
  const [word, ...rest] = line
    .replaceAll('"', '')
    .trim()
    .split(/[\s;]+/, 2);
  const [name, value] = rest.length > 0 ? [word, rest[0]] : word.split(',', 2);
  if (name.toLowerCase() !== key.toLowerCase() || !value) return undefined;
  const number = Number(value.replace(/,$/, '').replace(',', '.').replace(/d/i, 'e'));
  return Number.isFinite(number) ? number : undefined;
}

/** campaign.yaml overrules a side file, which may have been edited since the run; but not silently. */
export function carrierOf(
  statedHz: number | undefined,
  side: { name: string; carrierHz: number } | undefined,
  warnings: string[],
): number | undefined {
  if (statedHz !== undefined && side && Math.abs(statedHz / side.carrierHz - 1) > 1e-9) {
    warnings.push(
      `the carrier was taken as ${describeHz(statedHz)}, but ${side.name} gives ${describeHz(side.carrierHz)}. ` +
        'It must be the frequency at which the rays were traced.',
    );
  }
  return statedHz ?? side?.carrierHz;
}
