// A user's module, with stages or a driver. It is plain JavaScript, so nothing has checked it yet.
import { spawnSync } from 'node:child_process';
import { pathToFileURL } from 'node:url';
import { messageOf, SetupError, type Place } from './errors.js';
import type { Setting, Settings } from './setting.js';

const SETTING_TYPES: Setting['type'][] = [
  ...(['quantity', 'number', 'boolean', 'text', 'file', 'formula', 'choice'] as const),
  ...(['list', 'map', 'group', 'either'] as const),
];

/** What is wrong with the options that it declares, if anything. */
export function optionsFault(options: Settings | undefined): string | undefined {
  for (const [name, option] of Object.entries(options ?? {})) {
    if (!SETTING_TYPES.includes(option?.type)) return `the option ${name} needs a type: ${SETTING_TYPES.join(', ')}`;
    if (option.type === 'quantity' && typeof option.unit !== 'string') return `the option ${name} needs a unit`;
    if (/choice|list|map|either/.test(option.type) && !('of' in option)) return `the option ${name} needs "of"`;
    if (option.type === 'group' && !option.keys) return `the option ${name} needs "keys"`;
  }
  return undefined;
}

/** Why a module did not load, and what to do. Node names the line of a syntax error only when it checks the file. */
function loadFault(path: string, error: unknown): string {
  const cause = messageOf(error).split('\n')[0].replace(/\.$/, '');
  if (!path.endsWith('.mjs')) return `${cause}. Name it .mjs, and find the line with: node "${path}"`;
  if (/^(module|exports|require) is not defined/.test(cause)) {
    return `${cause}. Write "export default { ... }" and "import", in place of "module.exports" and "require"`;
  }
  const checked = error instanceof SyntaxError ? spawnSync(process.execPath, ['--check', path]).stderr : '';
  const line = /\.mjs:(\d+)\r?$/m.exec(String(checked))?.[1];
  return line ? `line ${line}: ${cause}` : `${cause}. Find the line with: node "${path}"`;
}

export function refuseModule(path: string, cause: string, place?: Place): never {
  throw new SetupError([{ ...place, message: `cannot load ${path}: ${cause}.` }]);
}

/** Its default export. */
export async function loadDefault(path: string, place?: Place): Promise<unknown> {
  const loaded = (await import(pathToFileURL(path).href).catch((error: unknown) =>
    refuseModule(path, loadFault(path, error), place),
  )) as { default?: unknown };
  return loaded.default;
}
