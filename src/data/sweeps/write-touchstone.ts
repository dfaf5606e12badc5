import type { Sweep } from '../sweep-file.js';

/** A two-port Touchstone 1.x file of a reciprocal channel between matched ports: S21 = S12, and S11 = S22 = 0. */
export function touchstoneText({ tones, re, im }: Sweep, comments: string[]): string {
  const lines = comments.map((comment) => `! ${comment.replace(/[\p{Cc}\u2028\u2029]+/gu, ' ')}`);
  lines.push('# Hz S RI R 50');
  for (let k = 0; k < tones.count; k++) {
    const pair = `${re[k].toExponential(8)} ${im[k].toExponential(8)}`;
    lines.push(`${Number((tones.startHz + k * tones.stepHz).toPrecision(15))} 0 0 ${pair} ${pair} 0 0`);
  }
  return `${lines.join('\n')}\n`;
}
