import { dbToPower, describeHz } from '../../../dsp/units.js';
import { defineFinding, type Finding } from '../../../results/define-finding.js';
import type { PatternFile } from './read.js';

interface Said {
  file: string;
  sentence: string;
}

const patternExceedsFeed = defineFinding({
  code: 'pattern-exceeds-feed',
  severity: 'warning',
  when: "An antenna's pattern radiates more power than it is fed.",
  message: ({ file, db, frequencyHz }: { file: string; db: number; frequencyHz?: number }) =>
    `${file} radiates ${dbToPower(db).toFixed(2)} times the power that it is fed (${db.toFixed(1)} dB more)` +
    `${frequencyHz ? ` at ${describeHz(frequencyHz)}` : ''}, which no passive antenna does.`,
  cure: 'Check its unit (dBi or dBd, gain or field) and that it has no amplifier in it, or give the antenna its "gain".',
  doubts: ['level', 'model'],
});

const partialPattern = defineFinding({
  code: 'partial-pattern',
  severity: 'warning',
  when: 'A file that could hold the whole sphere holds only cuts, or a part of the range of theta.',
  message: ({ file, sentence }: Said) => `${file} ${sentence}`,
  cure: 'Unless that is true of the antenna, export theta from 0 to 180 degrees, and phi from 0 to 360.',
});

const patternCompleted = defineFinding({
  code: 'pattern-completed',
  severity: 'note',
  when: 'A pattern file has no phase, no polarisation or no gain.',
  message: ({ file, sentence }: Said) => `${file} ${sentence}`,
  cure: 'If that matters, export the complex field with its gain, or give the antenna its "gain".',
});

export const PATTERN_FILE_FINDINGS = [patternExceedsFeed, partialPattern, patternCompleted];

export function checkPattern(file: string, { excess, gap, assumptions }: PatternFile): Finding[] {
  return [
    ...(excess ? [patternExceedsFeed({ file, ...excess })] : []),
    ...(gap ? [partialPattern({ file, sentence: gap })] : []),
    ...(assumptions.length > 0 ? [patternCompleted({ file, sentence: assumptions.join(' It ') })] : []),
  ];
}
