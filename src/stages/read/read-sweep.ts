import type { Slot } from '../../data/campaign/pairing.js';
import { READ_AHEAD } from '../../data/campaign/read-ahead.js';
import { copyOf, withValues } from '../../dsp/complex.js';
import { describeTones, sameTones, type Tones } from '../../dsp/tones.js';
import type { EvenSweeps, Sweep } from '../../data/sweep-file.js';
import { doubtAboutParameter } from '../../data/sweeps/choose.js';
import { inTurnUntil } from '../../graph/in-parallel.js';
import type { PartState } from '../../graph/stage.js';
import { DataError, dataFault } from '../../input/errors.js';
import { addTo } from '../../dsp/arrays.js';
import { FileFindings, type FindingsByFile } from '../../data/checks/files.js';
import { checkSweep, reflectionParameter } from '../../data/checks/sweeps.js';
import { ToneSteps } from '../../data/checks/tone-steps.js';
import { averagedPolarisations } from '../../channel/polarisation/findings.js';
import { polarisationsIn } from '../../results/polarisation.js';
import { defineStage } from '../define.js';

/** What the checks keep of a part of the positions. */
interface Seen {
  findings: FindingsByFile;
  stepPowers?: Float64Array;
}

function sweepAt(opened: EvenSweeps | DataError, { at, of }: Slot, tones: Tones | undefined): Sweep | DataError {
  if (opened instanceof DataError) return opened;
  if (!tones || at >= opened.positions) return new DataError('it changed while it was being read. Run again.');
  if (opened.positions > of) {
    return new DataError(
      `it holds ${opened.positions} positions, where its neighbours hold one. Save each position in a file of its own.`,
    );
  }
  if (!sameTones(tones, opened.tones)) {
    return new DataError(
      `it is on another frequency grid than its neighbours: ${describeTones(opened.tones)}, against ` +
        `${describeTones(tones)}. It may be truncated. Measure it again with the same settings.`,
    );
  }
  try {
    const sweep = opened.sweep(at);
    // A record's buffer may be used again once it is spent, so it must share it with no other.
    return Object.assign(withValues(sweep, of > 1 ? copyOf(sweep) : sweep), { tones });
  } catch (error) {
    return dataFault(error);
  }
}

export const readSweep = defineStage({
  name: 'read-sweep',
  summary: 'Reads the measured sweep of each position.',
  description:
    'It reads the files under `sweeps:` in campaign.yaml. A file that cannot be read, or whose frequencies differ ' +
    "from those of most of the transmitter's sweeps, is rejected. Impulse responses are turned into sweeps, " +
    'and `sweeps.reference` is divided out.',
  output: 'sweep',
  options: { readAhead: READ_AHEAD },
  needs: 'sweeps',
  isCuttable: true,
  keepsNoArrays: true,

  async *produce({ readAhead }, { transmitter, reject }) {
    const positions = await transmitter.positions();
    const tones = await transmitter.tones();
    const findings: FindingsByFile = [];
    const steps = tones && new ToneSteps(tones);
    const slots = positions.flatMap(({ index, name, sweep }) => (sweep ? [{ key: { index, name }, ...sweep }] : []));
    const reads = inTurnUntil(
      () => transmitter.files.areSlow,
      slots,
      readAhead,
      async (slot) => ({
        slot,
        opened: await transmitter.sweepsIn(slot.file),
      }),
    );
    for await (const { slot, opened } of reads) {
      const sweep = sweepAt(opened, slot, tones);
      if (!(opened instanceof DataError || sweep instanceof DataError)) {
        const found = [...opened.warnings, ...checkSweep(sweep)];
        if (found.length > 0) findings.push([slot.file, found]);
        steps?.add(sweep);
      }
      yield { key: slot.key, value: sweep instanceof DataError ? reject(sweep.message, slot.file) : sweep };
    }
    return { findings, stepPowers: steps?.powers };
  },

  async merge(parts: PartState<Seen>[], _, { campaign, transmitter, warn }) {
    const tones = await transmitter.tones();
    const steps = tones && new ToneSteps(tones);
    for (const { state } of parts) if (steps && state.stepPowers) addTo(steps.powers, state.stepPowers);
    FileFindings.from(parts.flatMap(({ state }) => state.findings))
      .list()
      .forEach(warn);
    if (tones) (await transmitter.reference())?.findingsOn(tones).forEach(warn);
    const reflection = doubtAboutParameter(campaign.settings.sweeps?.parameter);
    if (reflection) warn(reflectionParameter(reflection));
    const files = new Set((await transmitter.positions()).flatMap(({ sweep }) => sweep?.file ?? []));
    const spelled = [...files].map(polarisationsIn);
    const mixed = [...new Set(spelled.flat())].filter((each) => !spelled.every((own) => own.includes(each)));
    if (mixed.length > 1) warn(averagedPolarisations(mixed));
    const jump = steps?.jump();
    if (jump) warn(jump);
  },
});
