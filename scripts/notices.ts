import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

interface Manifest {
  name: string;
  version: string;
  license: string;
  author?: string | { name: string };
}

/** Some packages keep their licence at the end of their README, and some only name it. */
function licenceWithoutFile(folder: string, names: string[], { name, license, author }: Manifest): string {
  const readme = names.find((file) => /^readme/i.test(file));
  const section =
    readme && /^(#+ )?licen[sc]e\b[^]*Permission[^]*/im.exec(readFileSync(join(folder, readme), 'utf8'))?.[0];
  if (section) return section;
  if (license !== 'MIT') throw new Error(`${name} is bundled, but no licence text was found in ${folder}.`);
  const holder = typeof author === 'object' ? author.name : (author ?? `the authors of ${name}`);
  return readFileSync('LICENSE', 'utf8').replace(/^Copyright .*$/m, () => `Copyright (c) ${holder}`);
}

function noticeOf(folder: string): string {
  const manifest = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')) as Manifest;
  const { name, version, license } = manifest;
  const names = readdirSync(folder, { withFileTypes: true }).flatMap((entry) =>
    entry.isDirectory() && entry.name === 'licenses'
      ? readdirSync(join(folder, entry.name)).map((file) => join(entry.name, file))
      : entry.name,
  );
  const texts = names
    .filter((file) => /^(licen[sc]e|notice|copying)/i.test(file))
    .map((file) => readFileSync(join(folder, file), 'utf8'));
  if (texts.length === 0) texts.push(licenceWithoutFile(folder, names, manifest));
  return [`${'='.repeat(80)}\n${name} ${version} (${license})`, ...texts.map((text) => text.trim())].join('\n\n');
}

/** The licences and notices of every package that some bundled files come from. */
export function noticesFor(bundledFiles: string[]): string {
  const folders = bundledFiles.flatMap((file) => /^[^:]*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []);
  const notices = [...new Set(folders)].sort().map(noticeOf);
  return `${['The files in this folder contain code from the following packages.', ...notices].join('\n\n')}\n`;
}
