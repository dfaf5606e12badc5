import type { Stage } from './stage.js';
import type { RateNames } from './wiring.js';

/** A sentence on what a stage takes and puts out, for the terminal and the reference alike. */
export function describePorts(stage: Stage<never>, names: RateNames): string {
  const ports = Object.entries(stage.inputs ?? {}).map(
    ([port, { type, optional }]) => `\`${port}\` (${type}${optional ? ', optional' : ''})`,
  );
  const rate = stage.produce ? 'record' : stage.reduce ? 'unit' : stage.gather ? 'run' : stage.rate;
  const former = stage.formerNames?.map((name) => ` Its former name, \`${name}\`, still works.`).join('') ?? '';
  return `Takes ${ports.join(', ') || 'no input'}; puts out ${stage.output ?? 'nothing'}${rate ? `, once per ${names[rate]}` : ''}.${former}`;
}
