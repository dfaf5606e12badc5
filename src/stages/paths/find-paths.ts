import { loadCoordinates } from '../../data/campaign/coordinates.js';
import { dbToPower } from '../../dsp/units.js';
import type { Vector } from '../../dsp/vector.js';
import { rayTableText } from '../../data/rays/write-table.js';
import { SetupError } from '../../input/errors.js';
import { apertureOf } from '../../channel/paths/aperture.js';
import { separatePaths } from '../../channel/paths/separate.js';
import { checkPaths, noApertureReason } from '../../channel/paths/findings.js';
import { absoluteTones } from '../requirements.js';
import { PATH_FIGURES } from '../../present/display/path-figures.js';
import { PATH_TABLES } from '../../present/display/path-tables.js';
import { defineStage } from '../define.js';

const SIDES = ['+x', '-x', '+y', '-y', '+z', '-z'] as const;
/** The clutter in a beam is learnt over at least so many bins. */
const FEWEST_BINS = 64;

function facingOf(side: (typeof SIDES)[number]): Vector {
  const along = (axis: string): number => (side[1] === axis ? Number(`${side[0]}1`) : 0);
  return [along('x'), along('y'), along('z')];
}

export const findPaths = defineStage({
  name: 'find-paths',
  summary: "Uses a transmitter's positions as an antenna array, to measure its specular paths and take them out.",
  description:
    'It needs `positions:` in campaign.yaml, and a sample of all positions. `tail` is a first fit, which tells it the ' +
    'first arrival, the noise and the delays to search. The sample that it passes on has the profiles without the ' +
    'paths, to which `fit-tail` then fits the diffuse field. See [Paths](paths.md).',
  inputs: {
    sample: { type: 'position-sample' },
    tail: { type: 'tail' },
    rays: { type: 'strong-rays', optional: true },
  },
  output: 'position-sample',
  options: {
    threshold: {
      type: 'quantity',
      unit: 'dB',
      min: 12,
      max: 60,
      default: '14.5 dB',
      summary: 'How far a path must stand over the diffuse power in its beam.',
    },
    most: { type: 'number', integer: true, min: 1, max: 2000, default: 300, summary: 'The most paths to take out.' },
    side: {
      type: 'choice',
      of: SIDES,
      optional: true,
      summary: 'The side of a plane or a line on which directions are given. By default, that of the positive axis.',
    },
    drift: { type: 'boolean', default: true, summary: "Whether to take out the cable's drift." },
    rayTables: {
      type: 'boolean',
      default: true,
      summary: 'Whether to write the paths to `rays/`, as a ray table for each position.',
    },
  },
  tables: PATH_TABLES,
  figures: PATH_FIGURES,

  async map({ sample, tail: first, rays }, options, { campaign, transmitter, reject, warn, write }) {
    const { positions, sweeps: settings } = campaign.settings;
    if (!positions) {
      throw new SetupError(
        'Paths need the coordinates of the positions. Add "positions:" to campaign.yaml, and under it "file: positions.csv" ' +
          'or, for instance, "grid: { columns: 7, rows: 7, step: 21.4 mm, plane: yz }".',
      );
    }
    const { names, sweeps } = sample;
    const { binNs } = first.profiles.curves;
    const tones = absoluteTones(
      { tones: first.profiles.curves.tones, isBaseband: sample.isBaseband },
      'tell directions',
    );
    if (!sample.isWhole) throw new SetupError('find-paths needs every position. Give sample-positions "all: true".');

    const all = (await transmitter.positions()).map(({ name }) => name);
    const coordinates = await loadCoordinates(transmitter.files, positions);
    const unplaced = coordinates.whyUnplaced(transmitter.name, all);
    if (unplaced) return reject(unplaced, positions.file);
    const places = coordinates.locate(transmitter.name, all);
    const points = names.map((name) => places[all.indexOf(name)]);
    const aperture = apertureOf(points, tones, options.side && facingOf(options.side));
    if ('fault' in aperture) return reject(noApertureReason(aperture), positions.file);

    const { arrivalBin, gate, end, tail, flightNs } = first;
    const length = Math.min(tones.count, Math.max(gate.isOpen.length, FEWEST_BINS));
    const request = {
      sweeps,
      tones,
      aperture,
      arrival: arrivalBin,
      origin: arrivalBin - flightNs / binNs,
      start: gate.start,
      stop: Math.max(gate.start + gate.isOpen.length, Math.min(gate.start + length, end?.bin ?? Infinity)),
      decayBins: typeof tail === 'string' ? gate.isOpen.length / 4 : 1 / tail.decayPerBin,
      noise: gate.noise,
      threshold: dbToPower(options.threshold),
      most: options.most,
      takesOutDrift: options.drift,
    };
    const raysByName = rays && new Map(rays.map((each) => [each.name, each]));
    const separation = separatePaths(request, {
      rays: raysByName && names.map((name) => raysByName.get(name)),
      cable: settings?.cableDelay === undefined ? undefined : settings.cableDelay / binNs,
    });
    checkPaths(request, separation).forEach((finding) => warn(finding));

    const { result, pictures, residual, specularPower, subtracted, raysOf } = separation;
    for (const [p, name] of options.rayTables && subtracted > 0 ? names.entries() : [])
      await write(`rays/${await transmitter.pathOf(name)}.txt`, rayTableText(raysOf(p), true));
    return { ...sample, residual, separated: { result, pictures, specularPower } };
  },
});
