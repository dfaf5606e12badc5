// Takes a small synthetic campaign through the usual commands, so that V8 compiles what a run needs, and stores that.
import { join } from 'node:path';
import process from 'node:process';
import v8 from 'node:v8';
import { entries, storeBytecode } from '../dist/launch.js';

// A run tunes V8's flags, and bytecode holds only for the flags under which it was stored.
v8.setFlagsFromString = () => undefined;

const [campaign, out] = ['campaign', 'out'].map((name) => join(process.argv[2], name));
for (const command of [
  ['simulate', campaign, '--transmitters', '3', '--grid', '3', '--reflections', '3'],
  ['run', campaign, '--out', out, '--pipeline', 'classic'],
  ['run', campaign, '--out', out, '--pipeline', 'robust'],
]) {
  await entries.cli().main(command);
  if (process.exitCode) process.exit();
  process.exitCode = undefined;
}
entries.thread();
storeBytecode();
