import { Bench } from 'tinybench';

/** Measured values, as docs/performance.md shows them. */
export interface FigureTable {
  header: string[];
  rows: string[][];
}

export function amount(value: number, unit: string): string {
  return `${value.toLocaleString('en', { minimumSignificantDigits: 3, maximumSignificantDigits: 3 })} ${unit}`;
}

export function ratio(above: number, below: number): string {
  return (above / below).toFixed(2);
}

export function markdownOf({ header, rows }: FigureTable): string {
  const widths = header.map((title, at) => Math.max(title.length, ...rows.map((row) => row[at].length)));
  return [header, widths.map((width) => '-'.repeat(width)), ...rows]
    .map((cells) => `| ${cells.map((cell, at) => cell.padEnd(widths[at])).join(' | ')} |`)
    .join('\n');
}

/** The median time of each piece of work, in milliseconds, after warming up. */
export async function medianMs(
  works: (() => unknown)[],
  options: ConstructorParameters<typeof Bench>[0] = {},
): Promise<number[]> {
  const bench = new Bench({ time: 500, warmupTime: 250, throws: true, ...options });
  works.forEach((work, i) => bench.add(String(i), work));
  return (await bench.run()).map(({ result }) => (result.state === 'completed' ? result.latency.p50 : NaN));
}
