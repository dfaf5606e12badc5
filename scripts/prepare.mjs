// Builds the package for npm. A global install from git runs this in a clone that lacks the build tools.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import process from 'node:process';

const node = (args, env = process.env) => execFileSync(process.execPath, args, { stdio: 'inherit', env });

if (!existsSync('node_modules/tsx')) {
  if (process.env.npm_config_global === 'true' && process.env.npm_config_install_links !== 'true') {
    process.stderr.write(
      'npm would link scatterflow to a temporary clone. Run: npm install -g "./$(npm pack --silent URL)"\n',
    );
    process.exit(1);
  }
  // These would send the tools to the global folder as well.
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^npm_config_(global|prefix|location|omit)$/i.test(name),
  );
  node(
    [process.env.npm_execpath, 'ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund'],
    Object.fromEntries(inherited),
  );
}
node(['node_modules/tsx/dist/cli.mjs', 'scripts/build.ts', '--release']);
