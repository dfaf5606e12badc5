import type { Position } from '../campaign/pairing.js';
import { READ_AHEAD } from '../campaign/read-ahead.js';
import type { Transmitter } from '../campaign/transmitter.js';
import { describeTones, sameTones, type Tones } from '../dsp/tones.js';
import type { EvenSweeps, Sweep } from '../formats/sweep-file.js';
import { doubtAboutParameter } from '../formats/sweeps/choose.js';
import { inParallel } from '../graph/in-parallel.js';
import { DataError, dataFault } from '../input/errors.js';
import { FileFindings } from '../quality/files.js';
import { checkSweep, reflectionParameter } from '../quality/sweeps.js';
import { defineStage } from './define.js';
import { ToneSteps } from './tone-steps.js';

async function countGrids(files: string[], transmitter: Transmitter): Promise<{ tones: Tones; sweeps: number }[]> {
  const grids: { tones: Tones; sweeps: number }[] = [];
  for await (const opened of inParallel(files, READ_AHEAD.default, transmitter.sweepsIn)) {
    if (opened instanceof DataError) continue;
    const grid = grids.find(({ tones }) => sameTones(tones, opened.tones));
    if (grid) grid.sweeps += opened.positions;
    else grids.push({ tones: opened.tones, sweeps: opened.positions });
  }
  return grids;
}

/** The grid that most sweeps have. The first, middle and last file settle it if they agree; otherwise all vote. */
async function usualTones(positions: Position[], transmitter: Transmitter): Promise<Tones | undefined> {
  const files = [...new Set(positions.flatMap(({ sweep }) => sweep?.file ?? []))];
  const sample = [...new Set([files[files.length - 1], files[files.length >> 1], files[0]])];
  const sampled = await countGrids(sample, transmitter);
  if (sampled.length === 1 && sampled[0].sweeps >= sample.length) return sampled[0].tones;
  // A tie goes to the longer sweep, since the other may have been cut short.
  const grids = await countGrids(files, transmitter);
  return grids.sort((a, b) => b.sweeps - a.sweeps || b.tones.count - a.tones.count).at(0)?.tones;
}

function sweepAt(opened: EvenSweeps | DataError, at: number, tones: Tones | undefined): Sweep | DataError {
  if (opened instanceof DataError) return opened;
  if (!tones || at >= opened.positions) return new DataError('it changed while it was being read. Run again.');
  if (!sameTones(tones, opened.tones)) {
    return new DataError(
      `it is on another frequency grid than its neighbours: ${describeTones(opened.tones)}, against ` +
        `${describeTones(tones)}. It may be truncated. Measure it again with the same settings.`,
    );
  }
  try {
    return { ...opened.sweep(at), tones };
  } catch (error) {
    return dataFault(error);
  }
}

export const readSweep = defineStage({
  name: 'read-sweep',
  summary: 'Reads the measured sweep of each position.',
  description:
    'It reads the files under `sweeps:` in campaign.yaml. A file that cannot be read, or whose frequencies differ ' +
    "from those of most of the transmitter's sweeps, is rejected. Impulse responses are turned into sweeps.",
  output: 'sweep',
  options: { readAhead: READ_AHEAD },
  applies: ({ campaign }) => campaign.settings.sweeps !== undefined,

  async *produce({ readAhead }, { campaign, transmitter, reject, warn }) {
    const positions = await transmitter.positions();
    const tones = await usualTones(positions, transmitter);
    const findings = new FileFindings();
    const steps = tones && new ToneSteps(tones);
    const slots = positions.flatMap(({ index, name, sweep }) => (sweep ? [{ key: { index, name }, ...sweep }] : []));
    const reads = inParallel(slots, readAhead, async (slot) => ({
      slot,
      opened: await transmitter.sweepsIn(slot.file),
    }));
    for await (const { slot, opened } of reads) {
      const sweep = sweepAt(opened, slot.at, tones);
      if (!(opened instanceof DataError || sweep instanceof DataError)) {
        findings.add(slot.file, [...opened.warnings, ...checkSweep(sweep)]);
        steps?.add(sweep);
      }
      yield { key: slot.key, value: sweep instanceof DataError ? reject(sweep.message, slot.file) : sweep };
    }
    findings.list().forEach(warn);
    const reflection = doubtAboutParameter(campaign.settings.sweeps?.parameter);
    if (reflection) warn(reflectionParameter(reflection));
    const jump = steps?.doubt();
    if (jump) warn(jump);
  },
});
