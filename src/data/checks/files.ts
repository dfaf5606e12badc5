// What reading and pairing the files brought to light.
import { stopHzOf, type Tones } from '../../dsp/tones.js';
import { describeHz } from '../../dsp/units.js';
import { someOf } from '../../input/some-of.js';
import { defineFinding, type Finding } from '../../results/define-finding.js';

const readerWarning = defineFinding({
  code: 'reader-warning',
  severity: 'warning',
  when: 'A file could be read only by assuming, mending or passing over something. The message says what.',
  message: (sentence: string) => sentence,
  quotes: (sentence) => sentence,
  cure: '"scatterflow inspect FILE" shows how a file is read.',
});

export const unpairedFiles = defineFinding({
  code: 'unpaired-files',
  severity: 'warning',
  when: 'The sweeps and the rays do not pair up one to one.',
  message: (sentence: string) => sentence,
  quotes: (sentence) => sentence,
  cure: 'Check that no file is missing, and the patterns under "files" in campaign.yaml.',
});

/** For a message on an antenna table that does not fit the sweeps. */
export function describeCoverage(frequenciesHz: ArrayLike<number>, tones: Tones): string {
  return (
    `it covers ${describeHz(frequenciesHz[0])} to ${describeHz(frequenciesHz[frequenciesHz.length - 1])}, ` +
    `but the sweeps run from ${describeHz(tones.startHz)} to ${describeHz(stopHzOf(tones))}.`
  );
}

export const shortAntennaTable = defineFinding({
  code: 'short-antenna-table',
  severity: 'warning',
  when: "An antenna's table of gains covers only a part of the band.",
  message: ({ file, coverage }: { file: string; coverage: string }) =>
    `${file}: ${coverage} Beyond its ends, the nearest gain was used.`,
  cure: 'Extend the table, or keep to its range with "band" under sweeps: in campaign.yaml.',
  doubts: ['pathLoss', 'level'],
});

export const FILE_FINDINGS = [readerWarning, unpairedFiles, shortAntennaTable];

/** Gathers the findings of single files, so that one which every file gives is said once. */
export class FileFindings {
  private readonly byMessage = new Map<string, { finding: Finding; files: Set<string> }>();

  static from(files: FindingsByFile): FileFindings {
    return files.reduce((findings, [file, found]) => findings.add(file, found), new FileFindings());
  }

  /** A sentence is a reader's. */
  add(file: string, found: readonly (Finding | string)[]): this {
    for (const each of found) {
      const finding = typeof each === 'string' ? readerWarning(each) : each;
      const entry = this.byMessage.get(finding.message) ?? { finding, files: new Set<string>() };
      this.byMessage.set(finding.message, entry);
      entry.files.add(file);
    }
    return this;
  }

  list(): Finding[] {
    return [...this.byMessage.values()].map(({ finding, files }) => ({
      ...finding,
      message: `${someOf([...files], 1)}: ${finding.message}`,
    }));
  }
}

export type FindingsByFile = [file: string, found: readonly (Finding | string)[]][];
