// Stands in for the disks of other systems, by wrapping this process's own file operations.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { dirname, join, relative, sep } from 'node:path';

const SYNC = ['mkdir', 'writeFile', 'rename', 'rm', 'rmdir', 'unlink', 'lstat', 'readFile', 'readdir'];
const ASYNC = ['mkdir', 'writeFile', 'rm', 'readdir', 'readFile', 'stat'];
const { existsSync, readdirSync, writeFileSync } = fs;

/** Runs `work` while `before(operation, args)` sees each operation under `root`. It may throw, or return other arguments. */
async function intercepting(root, before, work, more = []) {
  const targets = [
    ...[...SYNC, ...more].map((name) => [fs, `${name}Sync`]),
    ...ASYNC.map((name) => [fs.promises, name]),
  ];
  const originals = targets.map(([owner, name]) => owner[name]);
  const wait = Atomics.wait;
  let isInside = false;
  for (const [i, [owner, name]] of targets.entries()) {
    const wrapped = (...args) => {
      if (isInside || !String(args[0]).startsWith(root)) return originals[i](...args);
      isInside = true;
      try {
        return originals[i](...(before(name.replace('Sync', ''), args) ?? args));
      } finally {
        isInside = false;
      }
    };
    owner[name] = owner === fs ? wrapped : async (...args) => await wrapped(...args);
  }
  // The pauses between tries.
  Atomics.wait = () => 'timed-out';
  syncBuiltinESMExports();
  try {
    return await work();
  } finally {
    for (const [i, [owner, name]] of targets.entries()) owner[name] = originals[i];
    Atomics.wait = wait;
    syncBuiltinESMExports();
  }
}

const systemError = (code, syscall) => Object.assign(new Error(`${code}: injected`), { code, syscall });

/** How an operation may fail, and for how long. */
export const FAULTS = {
  'a failed operation': { code: 'EIO', lasts: (now, first) => now === first },
  'a file that is held for a moment': {
    code: 'EBUSY',
    lasts: (now, first) => now.n < first.n + 3 && now.key === first.key,
  },
  'a file that stays held': { code: 'EPERM', lasts: (now, first) => now.key === first.key },
  // Nothing after it reaches the disk.
  'a killed process': { code: 'EIO', lasts: () => true },
};

/** Runs `work` with an operation under `root` failing: number `at`, or the first whose `key` matches it. `hit` is that operation, if there were so many. */
export async function withFault(root, { code, lasts }, at, work) {
  let [n, hit] = [0, undefined];
  const before = (operation, args) => {
    const now = { n: n++, operation, key: `${operation} ${String(args[0]).replace(/[\da-f-]{36}/, '')}` };
    if (typeof at === 'number' ? now.n === at : at.test(now.key)) hit ??= now;
    if (!hit || !lasts(now, hit)) return;
    if (operation === 'writeFile' && existsSync(dirname(args[0]))) writeFileSync(args[0], args[1].slice(0, 3));
    throw systemError(code, operation);
  };
  const error = await intercepting(root, before, work).then(
    () => undefined,
    (thrown) => thrown,
  );
  return { hit, error };
}

/** Runs `work` while that file can be neither moved nor replaced, as when Excel has it open. */
export function withFileHeld(file, work) {
  const before = (operation, args) => {
    if (['rename', 'rm', 'unlink', 'writeFile'].includes(operation) && args.includes(file))
      throw systemError('EBUSY', operation);
  };
  return intercepting(dirname(file), before, work);
}

/** Runs `work` while the disk under `root` ignores case and the encoding of accents. */
export function withCaseIgnored(root, work) {
  const folded = (name) => name.normalize().toLowerCase();
  const onDisk = (path) =>
    relative(root, path)
      .split(sep)
      .reduce((folder, name) => {
        const names = existsSync(`${folder}/`) ? readdirSync(folder) : [];
        return join(folder, names.find((each) => folded(each) === folded(name)) ?? name);
      }, root);
  const before = (operation, args) => args.map((arg, i) => (i < (operation === 'rename' ? 2 : 1) ? onDisk(arg) : arg));
  // As on those disks, it keeps the spelling that it is given.
  const { realpathSync } = fs;
  fs.realpathSync = (path) => (path.startsWith(root) ? path : realpathSync(path));
  return intercepting(root, before, work, ['exists', 'stat', 'open']).finally(() => {
    fs.realpathSync = realpathSync;
    syncBuiltinESMExports();
  });
}

/** The contents of a folder's files by their paths, without the state that commands keep there. */
export function contentsOf(folder) {
  const paths = existsSync(folder) ? readdirSync(folder, { recursive: true }).sort() : [];
  const files = paths.filter((path) => !path.includes('.scatterflow') && fs.statSync(join(folder, path)).isFile());
  return Object.fromEntries(files.map((path) => [path, fs.readFileSync(join(folder, path), 'utf8')]));
}
