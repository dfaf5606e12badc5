import { Files } from '../../data/campaign/files.js';
import { listCampaign } from '../../data/campaign/listing.js';
import { byName } from '../../data/campaign/names.js';
import { isPolarised, ONE_POLARISATION } from '../../data/campaign/polarised.js';
import { SetupError } from '../../input/errors.js';
import { linksInNoise, unheardLinks } from '../../tracer/calibration/findings.js';
import type { MeasuredLink } from '../../tracer/calibration/measured-links.js';
import { defineStage } from '../define.js';
import { absoluteTones } from '../requirements.js';
import { calibration } from './load.js';

export const groupLinks = defineStage({
  name: 'group-links',
  summary: "Sorts a transmitter's sweeps and surveyed levels into links: one for each spot.",
  description:
    'Positions within 0.7 m of each other are one spot, of which it keeps 16. Each row of `levels:` is a link of its own.',
  inputs: { sample: { type: 'position-sample', optional: true } },
  output: 'links',
  rate: 'unit',
  standsAlone: true,

  async prepare(given, declared) {
    const { Calibration, prepareTracing, surveyOf } = await calibration();
    const { settings } = given.campaign;
    if (!settings.sweeps && !settings.levels)
      throw new SetupError('There is nothing to calibrate against. Add "sweeps:" or "levels:" to campaign.yaml.');
    if (isPolarised(settings))
      throw new SetupError(`A plan is calibrated against one polarisation. ${ONE_POLARISATION}`);
    const loaded = await prepareTracing(given, { ...declared, needs: new Set(['sweeps']) });
    const swept = listCampaign(loaded).listings;
    const surveyed = settings.levels ? (await surveyOf(new Files(loaded.campaign.root), settings)).transmitters : [];
    const [sweeps, survey] = [swept, surveyed].map((all) => (all.length > 0 ? all.map(({ name }) => name) : undefined));
    // Only the names matter yet.
    await Calibration.open(
      loaded.campaign,
      { startHz: 1e9, stopHz: 1e9 },
      { sweeps, survey, isSurveyInDbm: false },
      loaded.placeOf,
    );
    const planned = surveyed.flatMap(({ name, levels }) =>
      byName(swept)(name).length > 0 ? [] : { name, planned: levels.length },
    );
    return { ...loaded, planned };
  },

  async map({ sample }, _, { campaign, transmitter, warn, reject }) {
    const { checkSetup, linksOfSweeps, setupOf, surveyOf } = await calibration();
    const { name, files } = transmitter;
    const setup = await setupOf(campaign, transmitter);
    const links: MeasuredLink[] = [];
    const tones = await transmitter.tones();
    if (sample && tones) {
      const sitesNamed = byName(setup.positions);
      const positions = sample.names.map((each, p) => ({ ...sitesNamed(each)[0], sweep: sample.sweeps[p] }));
      const all = linksOfSweeps(
        name,
        setup.from.at,
        absoluteTones({ tones, isBaseband: sample.isBaseband }, 'compare them with a plan'),
        positions,
      );
      links.push(...all.filter(({ gainDb }) => !Number.isNaN(gainDb)));
      if (links.length < all.length)
        warn(linksInNoise(all.flatMap(({ spot, gainDb }) => (Number.isNaN(gainDb) ? spot : []))));
    }
    const survey = campaign.settings.levels && (await surveyOf(files, campaign.settings));
    for (const { site, db } of (survey && byName(survey.transmitters)(name).at(0)?.levels) ?? []) {
      const { at, orientation } = site;
      links.push({
        transmitter: name,
        spot: site.name,
        from: setup.from.at,
        to: at,
        positions: [{ name: site.name, at, orientation }],
        gainDb: db,
      });
    }
    if (survey?.unheard.length)
      warn(unheardLinks({ file: campaign.settings.levels?.file ?? '', lines: survey.unheard }));
    if (links.length === 0) return reject('none of its positions could be used.');
    checkSetup(setup).forEach(warn);
    return { links, isSurveyInDbm: survey?.isInDbm ?? false };
  },
});
