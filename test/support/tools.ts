import { spawnSync } from 'node:child_process';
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
  return path || skipWithout(context, names[0], variable);
}

/** The path of a Python that has this module. */
export function requirePython(context, module) {
  const pythons = [findTool(['python3'], 'PYTHON'), '/usr/bin/python3'];
  const path = pythons.find((python) => python && spawnSync(python, ['-c', `import ${module}`]).status === 0);
  return path ?? skipWithout(context, `Python with ${module}`, 'PYTHON');
}

export const requireNumPy = (context) => requirePython(context, 'numpy');

function skipWithout(context, name, variable?) {
  const message = `${name} was not found: install it${variable ? `, or set ${variable} to its path` : ''}`;
  if (process.env.CI === 'true') throw new Error(`${message}. CI may not skip this test.`);
  return context.skip(message);
}
