import { execFileSync } from 'node:child_process';

/** Command-line tests run the bundle that users get, so it must be current. */
export default function build() {
  execFileSync(process.execPath, ['--import', 'tsx', 'scripts/build.ts'], { stdio: 'inherit' });
}
