import type { Sweep } from '../sweep-file.js';

/**
 * A Touchstone 1.x file of a reciprocal channel between two matched ports: the parameter and its reverse are the sweep,
 * and all others are 0.
 */
export function touchstoneText({ tones, re, im }: Sweep, comments: string[], ports = 2, parameter = 'S21'): string {
  const lines = comments.map((comment) => `! ${comment.replace(/[\p{Cc}\u2028\u2029]+/gu, ' ')}`);
  lines.push('# Hz S RI R 50');
  const numbers = Array.from({ length: ports }, (_, n) => n + 1);
  const isSwept = (to: number, from: number): boolean => [`S${to}${from}`, `S${from}${to}`].includes(parameter);
  // Beyond two ports, each row of the matrix has a line.
  const [first, between, last] = numbers
    .map((to) => numbers.map((from) => (isSwept(to, from) ? '*' : '0 0')).join(' '))
    .join(ports > 2 ? '\n' : ' ')
    .split('*');
  for (let k = 0; k < tones.count; k++) {
    const pair = `${re[k].toExponential(8)} ${im[k].toExponential(8)}`;
    lines.push(`${Number((tones.startHz + k * tones.stepHz).toPrecision(15))} ${first}${pair}${between}${pair}${last}`);
  }
  return `${lines.join('\n')}\n`;
}
