import { readSites } from '../../data/campaign/coordinates.js';
import { Files } from '../../data/campaign/files.js';
import { SetupError } from '../../input/errors.js';
import { pointOf, type Coverage, type FloorMap, type MapFrame } from '../../results/calibration.js';
import { farFromMeasurements } from '../../tracer/prediction/findings.js';
import { calibration } from '../calibrate/load.js';
import { defineStage } from '../define.js';
import { inFittedPlan, MODEL_OPTIONS, openModel, readModel } from '../enhance/stored-model.js';

declare module '../records.js' {
  interface Records {
    'floor-map': { coverage: Coverage; frame: MapFrame } & Pick<FloorMap, 'outline' | 'measured'>;
  }
}

export const mapFloor = defineStage({
  name: 'map-floor',
  summary: "Predicts a transmitter's coverage of the whole floor, from a calibration's model and the plan beside it.",
  description: 'The straight path to each point is traced, and packets bring all the rest, so there is no diffraction.',
  output: 'floor-map',
  options: {
    ...MODEL_OPTIONS,
    height: { type: 'quantity', unit: 'm', default: '1.2 m', summary: "The map's z. `predict --map` sets it." },
    step: {
      type: 'quantity',
      unit: 'm',
      positive: true,
      optional: true,
      summary: 'Between its points. By default a round one that makes at most 15,000.',
    },
  },
  rate: 'unit',
  standsAlone: true,
  isHeavy: true,

  async prepare(given, _, options) {
    const { frameOf, openRoom, roomOf } = await calibration();
    const loaded = await inFittedPlan(given, options);
    const settings = { ...loaded.campaign.settings, positions: undefined };
    if (!settings.transmitters) {
      const message =
        'For a map, the transmitters need coordinates. Add "transmitters:", and under it "file: transmitters.csv".';
      throw new SetupError([{ ...given.placeOf([]), message }]);
    }
    const files = new Files(loaded.campaign.root);
    const [sites, { plan }] = [
      await readSites(files, settings.transmitters.file, 'transmitter'),
      await openRoom(files, roomOf(settings).file),
    ];
    const { columns, rows } = frameOf(plan.facets, options.height, options.step, sites.length);
    return {
      ...loaded,
      campaign: { ...loaded.campaign, settings },
      planned: sites.map(({ name }) => ({ name, planned: columns * rows })),
    };
  },

  async map(_, options, context) {
    const { checkSetup, floorTransmitterOf, frameOf, mapped, openRoom, outlineOf, paced, roomOf } = await calibration();
    const {
      campaign: { settings },
      transmitter: { name, files },
      signal,
      warn,
      progress,
    } = context;
    const { applied } = await openModel(context, await readModel(files, options, settings.room));
    const { plan, scene } = await openRoom(files, roomOf(settings).file);
    const { length } = await readSites(files, settings.transmitters?.file ?? '', 'transmitter');
    const frame = frameOf(plan.facets, options.height, options.step, length);
    if (!applied) throw new SetupError(`${options.file} has changed during the run. Run again.`);
    const sender = await floorTransmitterOf(context, applied, [
      pointOf(frame, 0),
      pointOf(frame, frame.columns * frame.rows - 1),
    ]);
    checkSetup(sender.setup).forEach(warn);
    const { farShare, ...coverage } = await paced(mapped(sender, frame), signal, progress);
    if (farShare > 0) warn(farFromMeasurements(farShare));
    const measured = new Map(applied.floor.kriging.residuals.map(({ to }) => [to.join(), to]));
    return {
      coverage: { ...coverage, transmitter: name },
      frame,
      outline: outlineOf(scene).above,
      measured: [...measured.values()],
    };
  },
});
