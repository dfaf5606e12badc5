import { readdirSync, readFileSync } from 'node:fs';

export const PAGES = [
  'README.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

/** A page's fenced blocks, each with the file name that the sentence before it says to save it as. */
export function blocksOf(page) {
  const text = readFileSync(page, 'utf8');
  return [...text.matchAll(/^```(\w+)\n([^]*?)^```/gm)].map((match) => {
    const lead = text.slice(0, match.index).trimEnd().split('\n\n').at(-1);
    return { language: match[1], code: match[2], saveAs: /Save this as `([^`]+)`/.exec(lead)?.[1] };
  });
}
