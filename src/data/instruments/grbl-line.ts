// What a GRBL controller says (gnea/grbl, doc/markdown/interface.md). Version 0.9 parts a report's fields with commas.
import type { PlaceMm } from './instrument.js';

export interface Report {
  kind: 'report';
  /** Such as Idle, Run or Hold:0. */
  state: string;
  /** It gives one of the first two, and the offset between them only now and then. All are in inches if $13 is 1. */
  machine?: PlaceMm;
  work?: PlaceMm;
  offset?: PlaceMm;
}

export type GrblLine =
  | Report
  | { kind: 'ok' | 'restart' | 'other' }
  | { kind: 'error' | 'alarm'; code: string }
  | { kind: 'setting'; number: number; value: number };

const ALARMS: Record<string, string | undefined> = {
  1: 'it ran into a limit switch',
  2: 'a move would pass its soft limits',
  3: 'it was reset while it moved',
  ...Object.fromEntries([6, 7, 8, 9].map((code) => [code, 'homing failed'])),
};

const ERRORS: Record<string, string | undefined> = {
  5: 'homing is not enabled',
  8: 'it is not idle',
  9: 'it is locked',
  20: 'it does not know the command',
};

export function describeCode({ kind, code }: { kind: 'error' | 'alarm'; code: string }): string {
  const meaning = (kind === 'alarm' ? ALARMS : ERRORS)[code];
  return `${kind === 'alarm' ? 'ALARM' : kind}:${code}${typeof meaning === 'string' ? ` (${meaning})` : ''}`;
}

export function parseGrblLine(line: string): GrblLine {
  // A telnet server may start with bytes of its own.
  const text = line.replace(/[^ -~]/g, '').trim();
  const state = /<([a-z]+(?::\d+)?)[|,].*>/i.exec(text)?.[1];
  if (state !== undefined) {
    const [machine, work, offset] = ['MPos', 'WPos', 'WCO'].map((field): PlaceMm | undefined => {
      const found = new RegExp(`${field}:(-?\\d+\\.?\\d*),(-?\\d+\\.?\\d*)`).exec(text);
      return found ? [Number(found[1]), Number(found[2])] : undefined;
    });
    return { kind: 'report', state, machine, work, offset };
  }
  if (text === 'ok') return { kind: 'ok' };
  const fault = /^(error|alarm):\s*(.*)/i.exec(text);
  if (fault) return { kind: fault[1].toLowerCase() === 'alarm' ? 'alarm' : 'error', code: fault[2] };
  const setting = /^\$(\d+)=([\d.]+)/.exec(text);
  if (setting) return { kind: 'setting', number: Number(setting[1]), value: Number(setting[2]) };
  return { kind: /^Grbl\w* /i.test(text) ? 'restart' : 'other' };
}
