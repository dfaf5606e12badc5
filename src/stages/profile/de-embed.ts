import { scaled, withValues } from '../../dsp/complex.js';
import { interpolate } from '../../dsp/interpolate.js';
import { stopHzOf } from '../../dsp/tones.js';
import { dbToPower, powerToDb } from '../../dsp/units.js';
import { readAntennaTable } from '../../data/antenna.js';
import { keysOf, patternFileOf } from '../../data/antennas/keys.js';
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

/** The gain that is given, or else the peak of the pattern. */
async function peakGainsDbi(end: 'transmit' | 'receive', sweep: Sweep, context: Context): Promise<Float64Array> {
  const { settings } = context.campaign;
  const keys = keysOf(settings.antennas?.[end]);
  if (keys.gain !== undefined || keys.pattern === 'isotropic') return gainsDbi(keys.gain ?? 0, sweep, context);
  const { openAntennas } = await import('../../data/antennas/open.js');
  const { pattern, findingsIn } = (await openAntennas(context.transmitter.files, settings))[end];
  const tones =
    pattern.frequenciesHz.length > 1
      ? absoluteTones(sweep, `look up the gains in ${patternFileOf(keys)}`)
      : sweep.tones;
  if (tones.startHz > 0) findingsIn({ startHz: tones.startHz, stopHz: stopHzOf(tones) }).forEach(context.warn);
  return new Float64Array(tones.count).map((_, k) => powerToDb(pattern.peakGain(tones.startHz + k * tones.stepHz)));
}

const factorsFor = oncePerUnit(async (context: Context, sweep: Sweep): Promise<Float64Array> => {
  const { transmit, receive } = context.campaign.settings.antennas ?? {};
  const transmitDbi = await peakGainsDbi('transmit', sweep, context);
  const receiveDbi = receive === transmit ? transmitDbi : await peakGainsDbi('receive', sweep, context);
  return transmitDbi.map((gainDbi, k) => dbToPower(-(gainDbi + receiveDbi[k]) / 2));
});

export const deEmbed = defineStage({
  name: 'de-embed',
  summary: "Takes the antennas' gains out of a sweep.",
  description:
    '`H = S21 / sqrt(gt gr)`, with the gains under `antennas:` in campaign.yaml as power ratios, interpolated in ' +
    'dB over frequency. A pattern counts by its peak. Without antennas the sweep passes unchanged.',
  inputs: { sweep: { type: 'sweep' } },
  output: 'sweep',
  isCuttable: true,
  keepsNoArrays: true,

  map({ sweep }, _, context) {
    const { antennas, sweeps } = context.campaign.settings;
    // A reference over the air has taken the gains out already.
    if (!antennas || sweeps?.reference?.distance !== undefined) return sweep;
    const factors = factorsFor(context, sweep);
    const divided = (ready: Float64Array): Sweep => withValues(sweep, scaled(sweep, ready));
    return factors instanceof Promise ? factors.then(divided) : divided(factors);
  },
});
