import { scaled, withValues } from '../../dsp/complex.js';
import { interpolate } from '../../dsp/interpolate.js';
import { stopHzOf } from '../../dsp/tones.js';
import { dbToPower } from '../../dsp/units.js';
import { readAntennaTable } from '../../data/antenna.js';
import type { Sweep } from '../../data/sweep-file.js';
import { oncePerUnit } from '../../graph/once.js';
import { SetupError, setupFaultIn } from '../../input/errors.js';
import { describeCoverage, FileFindings, shortAntennaTable } from '../../data/checks/files.js';
import { absoluteTones } from '../requirements.js';
import { defineStage, type Context } from '../define.js';

async function gainsDbi(antenna: number | string, sweep: Sweep, context: Context): Promise<Float64Array> {
  if (typeof antenna === 'number') return new Float64Array(sweep.tones.count).fill(antenna);
  const tones = absoluteTones(sweep, `look up the gains in ${antenna}`);
  const table = await context.transmitter.files.use(antenna, readAntennaTable).catch(setupFaultIn(antenna));
  new FileFindings().add(antenna, table.warnings).list().forEach(context.warn);

  const [firstHz, lastHz] = [table.frequenciesHz[0], table.frequenciesHz[table.frequenciesHz.length - 1]];
  const coverage = describeCoverage(table.frequenciesHz, tones);
  if (firstHz > stopHzOf(tones) || lastHz < tones.startHz) {
    throw new SetupError([
      { file: antenna, message: `${coverage} Check its frequency unit, or give the table for this band.` },
    ]);
  }
  if (firstHz > tones.startHz + tones.stepHz || lastHz < stopHzOf(tones) - tones.stepHz) {
    context.warn(shortAntennaTable({ file: antenna, coverage }));
  }
  return new Float64Array(tones.count).map((_, k) =>
    interpolate(table.frequenciesHz, table.gainsDbi, tones.startHz + k * tones.stepHz),
  );
}

const factorsFor = oncePerUnit(async (context: Context, sweep: Sweep): Promise<Float64Array> => {
  const { transmit = 0, receive = 0 } = context.campaign.settings.antennas ?? {};
  const transmitDbi = await gainsDbi(transmit, sweep, context);
  const receiveDbi = receive === transmit ? transmitDbi : await gainsDbi(receive, sweep, context);
  return transmitDbi.map((gainDbi, k) => dbToPower(-(gainDbi + receiveDbi[k]) / 2));
});

export const deEmbed = defineStage({
  name: 'de-embed',
  summary: "Takes the antennas' gains out of a sweep.",
  description:
    '`H = S21 / sqrt(gt gr)`, with the gains under `antennas:` in campaign.yaml as power ratios, interpolated in ' +
    'dB over frequency. Without antennas the sweep passes unchanged.',
  inputs: { sweep: { type: 'sweep' } },
  output: 'sweep',
  isCuttable: true,
  keepsNoArrays: true,

  map({ sweep }, _, context) {
    if (!context.campaign.settings.antennas) return sweep;
    const factors = factorsFor(context, sweep);
    const divided = (ready: Float64Array): Sweep => withValues(sweep, scaled(sweep, ready));
    return factors instanceof Promise ? factors.then(divided) : divided(factors);
  },
});
