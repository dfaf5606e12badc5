import { readdirSync, readFileSync } from 'node:fs';

export const PAGES = [
  'README.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

const BLOCK = /^( *)```(\w*).*\n([^]*?)^ *```$/gm;

/** A page's fenced blocks, each with the file name that the sentence before it says to save it as. */
export function blocksOf(page) {
  const text = readFileSync(page, 'utf8');
  return [...text.matchAll(BLOCK)].map(({ 1: indent, 2: language, 3: code, index }) => {
    const before = text.slice(0, index);
    const lead = before.trimEnd().split('\n\n').at(-1);
    return {
      language,
      code: code.replace(new RegExp(`^${indent}`, 'gm'), ''),
      line: before.split('\n').length,
      saveAs: /Save this as `([^`]+)`/.exec(lead)?.[1],
    };
  });
}

export function savedFiles(blocks) {
  return Object.fromEntries(blocks.filter(({ saveAs }) => saveAs).map(({ saveAs, code }) => [saveAs, code]));
}

/** The code within a page's sentences and tables. */
export function spansOf(page) {
  const prose = readFileSync(page, 'utf8').replace(BLOCK, '');
  return [...prose.matchAll(/`([^`]+)`/g)].map(([, span]) => span.replace(/\s*\n\s*/g, ' '));
}
