import { count } from '../../../results/format.js';
import type { Trouble } from '../../../run/events.js';
import type { RunView } from '../../../run/monitor/frames.js';

export interface Status {
  /** For the lamp and the tab's title. */
  word: string;
  lines: string[];
}

const WORDS: Record<Trouble, string> = {
  scan: 'stopped',
  asking: 'paused',
  folder: 'no folder',
  settings: 'needs you',
  analysis: 'needs you',
  stalled: 'stalled',
  complete: 'complete',
};

export function statusOf(run: RunView | undefined, isConnected: boolean): Status {
  if (!isConnected)
    return { word: 'disconnected', lines: ['The run does not answer. This is its last state; the page keeps trying.'] };
  if (!run) return { word: 'connecting', lines: [] };
  const { status, troubles, settled, expected, out } = run;
  const [trouble] = troubles.map(({ kind }) => WORDS[kind]) as (string | undefined)[];
  const lines = troubles.map(({ kind, message }) => (kind === 'asking' ? `In the terminal: ${message}` : message));
  if (run.message !== undefined) lines.push(run.message);
  if (status === 'cancelled') lines.push('It was stopped before any results were written.');
  if (status !== 'done') return { word: status === 'failed' ? status : (trouble ?? status), lines };

  const isCutShort = settled < expected;
  if (isCutShort) lines.push(`It ended after ${count(settled)} of ${count(expected)} positions.`);
  if (out !== undefined) lines.push(`The results are in ${out}.`);
  return { word: trouble ?? (isCutShort ? 'stopped' : status), lines };
}
