/** Breaks a paragraph at spaces into lines of at most `width`, each of which starts with `prefix` and a space. */
export function wrap(text: string, width: number, prefix = ''): string[] {
  const lines = [prefix];
  for (const word of text.split(' ')) {
    if (lines[lines.length - 1].length + word.length >= width) lines.push(prefix);
    lines[lines.length - 1] += lines[lines.length - 1] ? ` ${word}` : word;
  }
  return lines;
}
