import { splitBand } from '../../channel/tail/sub-bands.js';
import { SetupError } from '../../input/errors.js';
import { defineTable, type FigureDeclaration } from '../../present/display/declaration.js';
import { AREA_COLUMNS, DECAY_TIME, GAIN, SHARE } from '../../present/display/link-tables.js';
import type { BandResult } from '../../results/robust-results.js';
import { defineStage } from '../define.js';

const FEWEST_TONES = 64;
const EDGE = { unit: 'GHz', decimals: 4, scale: 1e-9 } as const;

const BANDS = defineTable<BandResult>({
  id: 'bands',
  title: 'Room model by sub-band',
  note: 'Low and high are the ends of the 95 % interval of the value before them.',
  rows: 'bands',
  columns: {
    start_ghz: { label: 'band start', ...EDGE, value: 'startHz', meaning: "The sub-band's first frequency." },
    stop_ghz: { label: 'band stop', ...EDGE, value: 'stopHz', meaning: 'Its last frequency.' },
    transmitters: { decimals: 0, value: 'transmitters', meaning: 'How many transmitters have a tail in it.' },
    reverberation_ns: { ...DECAY_TIME, value: 'reverberationNs', meaning: "The room model's decay time in it." },
    reverberation_low_ns: {
      ...DECAY_TIME,
      label: 'low',
      value: 'reverberationCi95.0',
      meaning: 'The low end of the 95 % interval of the decay time.',
    },
    reverberation_high_ns: {
      ...DECAY_TIME,
      label: 'high',
      value: 'reverberationCi95.1',
      meaning: 'The high end of the 95 % interval of the decay time.',
    },
    gain_db_per_ns: { label: 'G', ...GAIN, value: 'gainDbPerNs', meaning: '10 log10 G in it.' },
    gain_low_db_per_ns: {
      label: 'low',
      ...GAIN,
      value: 'gainCi95.0',
      meaning: 'The low end of the 95 % interval of G.',
    },
    gain_high_db_per_ns: {
      label: 'high',
      ...GAIN,
      value: 'gainCi95.1',
      meaning: 'The high end of the 95 % interval of G.',
    },
    share_percent: { ...SHARE, value: 'share', meaning: "The mean of the transmitters' shares in it." },
    share_low_percent: {
      ...SHARE,
      label: 'low',
      value: 'shareCi95.0',
      meaning: 'The low end of the 95 % interval of the share.',
    },
    share_high_percent: {
      ...SHARE,
      label: 'high',
      value: 'shareCi95.1',
      meaning: 'The high end of the 95 % interval of the share.',
    },
    ...AREA_COLUMNS,
    absorption_low_m2: { ...AREA_COLUMNS.absorption_low_m2, label: 'low' },
    absorption_high_m2: { ...AREA_COLUMNS.absorption_high_m2, label: 'high' },
  },
});

type Reading = (band: BandResult) => [value?: number | null, interval?: [number, number] | null];

function overFrequency(id: string, label: string, unit: string, read: Reading, scale = 1): FigureDeclaration {
  return {
    id: `bands-${id}`,
    title: `${label} over frequency`,
    x: { label: 'Frequency', unit: 'GHz' },
    y: { label, unit },
    compute({ results: { bands = [] } }) {
      const points = bands.flatMap((band) => {
        const [value, interval] = read(band);
        return typeof value === 'number' && interval
          ? { band, value, interval, ghz: (band.startHz + band.stopHz) / 2e9 }
          : [];
      });
      if (points.length === 0) return undefined;
      // A cross for each: the interval upright, and the sub-band across.
      const bars = (
        x: (point: (typeof points)[0]) => number[],
        y: (point: (typeof points)[0]) => number[],
      ): Record<'x' | 'y', number[]> => ({
        x: points.flatMap((point) => [...x(point), NaN]),
        y: points.flatMap((point) => [...y(point), NaN].map((each) => scale * each)),
      });
      return {
        series: [
          {
            name: 'sub-band',
            colour: 'grey',
            shape: 'bars',
            width: 1,
            ...bars(
              ({ band }) => [band.startHz / 1e9, band.stopHz / 1e9],
              ({ value }) => [value, value],
            ),
          },
          {
            name: '95 % interval',
            colour: 'blue',
            shape: 'bars',
            width: 1.2,
            ...bars(
              ({ ghz }) => [ghz, ghz],
              ({ interval }) => interval,
            ),
          },
          {
            name: 'room model',
            colour: 'blue',
            shape: 'points',
            x: points.map(({ ghz }) => ghz),
            y: points.map(({ value }) => scale * value),
          },
        ],
      };
    },
  };
}

export const splitBands = defineStage({
  name: 'split-bands',
  summary: 'Cuts the sweeps into equal sub-bands, for which `room-model` then gives the decay time, gain and share.',
  description:
    'It works on the sample, so on at most 256 positions, and reads no file again. Each sub-band gets its own Hann ' +
    'taper, and is fitted with the first arrival, the alignment and the number of slopes of the whole band.',
  inputs: { profiles: { type: 'profiles' }, sample: { type: 'position-sample' } },
  output: 'sub-bands',
  options: {
    count: {
      type: 'number',
      integer: true,
      min: 0,
      max: 256,
      default: 0,
      summary: 'How many; 0 for none. `run --bands N` sets it.',
    },
  },
  tables: [BANDS],
  figures: [
    overFrequency('decay-time', 'Decay time', 'ns', (band) => [band.reverberationNs, band.reverberationCi95]),
    overFrequency('gain', 'Diffuse gain G', 'dB, per ns', (band) => [band.gainDbPerNs, band.gainCi95]),
    overFrequency('share', 'Diffuse share', '%', (band) => [band.share, band.shareCi95], 100),
    overFrequency('absorption', 'Absorption area', 'm²', (band) => [band.absorptionM2, band.absorptionCi95]),
  ],

  map({ profiles, sample }, { count }) {
    if (count === 0) return [];
    const tones = sample.corrected?.tones ?? profiles.curves.tones;
    const most = Math.floor(tones.count / FEWEST_TONES);
    if (count > most) {
      throw new SetupError(
        `${profiles.name} has ${tones.count} tones, and a sub-band needs ${FEWEST_TONES} to show a tail. ` +
          (most > 1 ? `Give --bands ${most} or fewer.` : 'Leave --bands out, or sweep more points.'),
      );
    }
    return splitBand(sample.sweeps, tones, count);
  },
});
