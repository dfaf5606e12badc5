import type { Stage } from './stage.js';
import type { RateNames } from './wiring.js';

/** A sentence on what a stage takes and puts out, for the terminal and the reference alike. */
export function describePorts(stage: Stage<never>, names: RateNames): string {
  const ports = Object.entries(stage.inputs ?? {}).map(
    ([port, { type, optional }]) => `\`${port}\` (${type}${optional ? ', optional' : ''})`,
  );
  const rate = stage.produce ? 'record' : stage.reduce ? 'unit' : stage.gather ? 'run' : stage.rate;
  return `Takes ${ports.join(', ') || 'no input'}; puts out ${stage.output ?? 'nothing'}${rate ? `, once per ${names[rate]}` : ''}.`;
}
