import { fitRoomModel } from '../../channel/room/model.js';
import type { Tones } from '../../dsp/tones.js';
import { UserError } from '../../input/errors.js';
import { OF_CALIBRATION } from '../../present/display/calibration.js';
import type { FloorModel } from '../../results/calibration.js';
import type { LinkTail } from '../../tracer/calibration/cross-validation.js';
import { checkCalibration } from '../../tracer/calibration/findings.js';
import { rms } from '../../tracer/calibration/scores.js';
import { defineStage } from '../define.js';
import { calibration } from './load.js';

/** A survey has no tones, so its profiles get these: 200 MHz round its frequency, with a microsecond of delay. */
function tonesAround(hz: number): Tones {
  const stepHz = Math.min(1e6, hz / 200);
  return { startHz: hz - 100 * stepHz, stepHz, count: 201 };
}

function roomModelOf(tails: readonly LinkTail[]): FloorModel['room'] {
  // A floor that nothing scatters in still has a model: one of no power.
  return tails.length > 0
    ? fitRoomModel(tails.map((tail) => ({ ...tail, alpha: 0 })))
    : { gainDbPerNs: -300, betaPerNs: 1 };
}

export const reportCalibration = defineStage({
  name: 'report-calibration',
  summary: 'Scores the links that were left out, and writes the fitted plan as room.yaml.',
  inputs: { measured: { type: 'links' }, checked: { type: 'held-out' }, validation: { type: 'cross-validation' } },
  output: 'analysis',
  ...OF_CALIBRATION,

  async gather(units, _, { campaign, write, warn }) {
    const { Calibration, fittedDigestOf, heldOutOf, STRAIGHT_ONLY } = await calibration();
    const [{ validation }] = units;
    const { chosen, byFold, folds, summary, tails } = validation;
    const whole = await Calibration.of(
      campaign,
      units.map(({ measured }) => measured),
    );
    const links = units.flatMap(({ measured, checked }) =>
      measured.links.map((link, l) => ({ ...link, ...checked[l] })),
    );
    if (links.length !== folds.ofLink.length)
      throw new UserError('A transmitter failed in the last pass, so the calibration could not be checked. Run again.');
    const { heldOut, uncertainty } = heldOutOf(links, folds, byFold, whole.unknowns);
    const { plan, scatterers } = whole.proposalAt(chosen.x);
    await write('room.yaml', plan);

    const { sweeps, survey } = whole.unknowns.stateAt(chosen.x);
    const tones = links.find((link) => link.sweeps)?.sweeps?.tones;
    const { reflections = 0, transmissions = 0, diffractions = 0 } = campaign.settings.room ?? {};
    const ownGainsDb = (tones ? sweeps : survey).transmitters.map(({ gainDb }) => gainDb);
    const floor: FloorModel = {
      method: chosen.method,
      scatterers,
      band: whole.band,
      tones: tones ?? tonesAround((whole.band.startHz + whole.band.stopHz) / 2),
      orders: tones ? { reflections, transmissions, diffractions } : STRAIGHT_ONLY,
      plans: { given: whole.digest, fitted: await fittedDigestOf(plan) },
      ...(tones && { sweeps }),
      ...(links.some((link) => !link.sweeps) && {
        survey: { ...survey, unit: units.some(({ measured }) => measured.isSurveyInDbm) ? 'dBm' : 'dB' },
      }),
      room: roomModelOf(tails),
      kriging: chosen.kriging,
      // Where transmitters were left out, their gains are in the errors already.
      uncertainty: {
        ...uncertainty,
        transmitterSdDb:
          ownGainsDb.length > 1 && folds.leftOut === 'spots'
            ? rms(ownGainsDb) * Math.sqrt((ownGainsDb.length + 1) / (ownGainsDb.length - 1))
            : 0,
      },
    };
    const calibrated = { ...summary, heldOut };
    checkCalibration(calibrated, tones !== undefined).forEach(warn);
    return { method: 'calibrate', transmitters: [], model: null, calibrated, floor };
  },
});
