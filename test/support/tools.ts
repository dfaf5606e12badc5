import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** The path of an outside program: the one that the environment variable names, or the first of `names` on PATH. */
function findTool(names, variable?) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const onPath = names.flatMap((name) => folders.map((folder) => join(folder, name)));
  return process.env[variable] || onPath.find((path) => existsSync(path));
}

/**
 * The same, for a test that cannot do without it: `requireTool(context, ['redis-server'])`. Where the program is
 * missing the test is skipped with a message, but under CI=true it fails.
 */
export function requireTool(context, names, variable?) {
  const path = findTool(names, variable);
  if (path) return path;
  const message = `${names[0]} was not found: install it${variable ? `, or set ${variable} to its path` : ''}`;
  if (process.env.CI === 'true') throw new Error(`${message}. CI may not skip this test.`);
  return context.skip(message);
}
