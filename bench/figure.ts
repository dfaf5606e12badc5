import { Bench } from 'tinybench';

/** One measured value. */
export interface Figure {
  name: string;
  value: number;
  unit: string;
  note?: string;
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
