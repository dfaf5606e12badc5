import { meanOf } from '../../dsp/mean-profile.js';
import { sum } from '../../dsp/statistics.js';
import { strongestRays } from '../../dsp/strongest-rays.js';
import { thumbnailOf } from '../../dsp/thumbnail.js';
import { powerToDb } from '../../dsp/units.js';
import type { PartState } from '../../graph/stage.js';
import { addTo } from '../../dsp/arrays.js';
import { addPower } from '../../dsp/complex.js';
import {
  checkCopies,
  checkDirection,
  checkStarts,
  checkSuspects,
  marksOf,
  type PositionMarks,
} from '../../channel/positions/findings.js';
import { requireAlike } from '../requirements.js';
import { suspicionOf } from '../../channel/positions/suspects.js';
import type { Curves, PositionSummary } from '../../results/analysis.js';
import { MOST_STEMS, RAY_STEMS } from '../../present/display/channel-figures.js';
import { defineTable, type FigureDeclaration } from '../../present/display/declaration.js';
import { fitNote } from '../../present/display/tail-figures.js';
import { defineStage } from '../define.js';
import type { Impulse } from '../records.js';

const SHOW_EVERY_MS = 200;

/** The sums over a part of the positions. */
interface Sums {
  /** The scale of them all. */
  first: Omit<Impulse, 're' | 'im'>;
  measured: Float64Array;
  traced?: Float64Array;
  residual?: Float64Array;
  rays?: Curves['rays'];
  pathGains: number;
  positions: PositionSummary[];
  marks: PositionMarks[];
}

function emptySums({ re, tones, binNs, taper, pathGain, normalizedBy }: Impulse): Sums {
  const first = { tones, binNs, taper, pathGain, normalizedBy };
  return { first, measured: new Float64Array(re.length), pathGains: 0, positions: [], marks: [] };
}

const POSITIONS = defineTable<PositionSummary & { transmitter: string }>({
  id: 'positions',
  title: 'Positions',
  place: 'csv',
  columns: {
    transmitter: { value: 'transmitter', meaning: "The transmitter's name." },
    position: { value: 'name', meaning: "The position's name." },
    path_loss_db: { value: 'pathLossDb', meaning: '-10 log10 of the mean of |H|² over its tones, after de-embedding.' },
    suspect: {
      value: 'suspect',
      meaning: 'Why it looks unlike its neighbours, if it does. It is still in the averages.',
    },
    rms_delay_spread_ns: {
      value: 'rmsDelaySpreadNs',
      meaning: 'The RMS delay spread of its own profile. Robust and paths give it, for the positions of their sample.',
    },
    k_factor_db: {
      value: 'kFactorDb',
      meaning: 'Its power within two bins of the strongest, over all the rest; likewise.',
    },
  },
  compute: ({ analysis }) => ({
    rows: analysis.transmitters.flatMap(({ result, positions }) =>
      positions.map((each) => ({ ...each, transmitter: result.name })),
    ),
  }),
});

const MEAN_PROFILE: FigureDeclaration = {
  id: 'mean',
  title: 'Mean power delay profile',
  per: 'transmitter',
  isReportOnly: true,
  curves: ['measured', 'noise'],
  compute({ result, results, mark }) {
    const distance = result.distanceM === null ? '' : ` (${result.distanceM.toFixed(2)}${mark('distance')} m)`;
    const direct = `Direct path at ${result.directDelayNs.toFixed(2)}${mark('distance')} ns${distance}`;
    const spread = `RMS delay spread ${result.rmsDelaySpreadNs.toFixed(2)}${mark('spread')} ns`;
    return { note: `${direct}; ${spread}. ${result.diffuse ? '' : fitNote(result, results)}` };
  },
};

const COMPARISON: FigureDeclaration = {
  id: 'diffuse',
  title: 'Measured, traced and diffuse',
  note: 'Diffuse is the power that the ray tracer does not explain.',
  per: 'transmitter',
  isReportOnly: true,
  curves: ['traced', 'diffuse', 'measured'],
  compute: ({ curves, pictures }) => (pictures ? undefined : curves.measured && curves.traced && {}),
};

export const average = defineStage({
  name: 'average',
  summary: "Averages the power of a transmitter's impulse responses over its positions.",
  description:
    'A position that was rejected on any input is left out of all three profiles. Path loss is `-10 log10` of the ' +
    "mean of `|H|²` over tones and positions. A position whose path loss is far from its neighbours' (over 3 dB, " +
    'and over six times their spread) is marked as suspect, but kept. It warns of copied sweeps, of responses that ' +
    'start at different delays, and of a profile that runs backwards. `rays` serves only the figure of the rays.',
  inputs: {
    measured: { type: 'impulse' },
    traced: { type: 'impulse', optional: true },
    residual: { type: 'impulse', optional: true },
    rays: { type: 'rays', optional: true },
  },
  output: 'profiles',
  tables: [POSITIONS],
  figures: [MEAN_PROFILE, COMPARISON, RAY_STEMS],
  keepsNoArrays: true,

  reduce(_, { show }) {
    let sums: Sums | undefined;
    let power = new Float64Array();
    let shownAt = performance.now();
    const showMean = ({ measured, traced, positions: { length }, first }: Sums): void => {
      shownAt = performance.now();
      const means = { measured: meanOf([measured], length), traced: traced && meanOf([traced], length) };
      show?.({
        type: 'running-mean',
        positions: length,
        binNs: first.binNs,
        isNormalized: !!first.normalizedBy,
        ...means,
      });
    };

    return {
      add({ measured, traced, residual, rays }, { index, name }) {
        sums ??= emptySums(measured);
        sums.rays ??= rays && { position: name, count: rays.delaysNs.length, ...strongestRays(rays, MOST_STEMS) };
        const { length } = sums.measured;
        for (const other of [measured, traced, residual]) if (other) requireAlike('average', sums.first, other);
        if (power.length !== length) power = new Float64Array(length);
        addTo(sums.measured, addPower(power.fill(0), measured));
        if (traced) addPower((sums.traced ??= new Float64Array(length)), traced);
        if (residual) addPower((sums.residual ??= new Float64Array(length)), residual);
        sums.pathGains += measured.pathGain;
        sums.marks.push(marksOf(name, measured, power));
        const thumbnail = thumbnailOf(power, 2 * powerToDb(measured.normalizedBy ?? 1));
        const position = { index, name, pathLossDb: -powerToDb(measured.pathGain), thumbnail };
        const count = sums.positions.push(position);

        if (!show) return;
        show({ type: 'position', position: { ...position, suspect: suspicionOf(sums.positions, count - 1) } });
        if (performance.now() - shownAt >= SHOW_EVERY_MS) showMean(sums);
      },

      finish() {
        if (show && sums) showMean(sums);
        return sums;
      },
    };
  },

  merge(parts: PartState<Sums | undefined>[], _, { transmitter, warn, reject }) {
    const used = parts.flatMap(({ state, offset }) => (state ? { ...state, offset } : []));
    if (used.length === 0) return reject('none of its positions could be used.');
    const { tones, binNs, taper, normalizedBy } = used[0].first;
    const positions = used.flatMap((part) =>
      part.positions.map((each) => Object.assign({}, each, { index: part.offset + each.index })),
    );
    positions.forEach((position, at) => (position.suspect = suspicionOf(positions, at)));
    const meanIfAny = (curve: 'traced' | 'residual'): Float64Array | undefined => {
      const totals = used.map((part) => part[curve]).filter((total) => total !== undefined);
      return totals.length > 0 ? meanOf(totals, positions.length) : undefined;
    };
    const measured = meanOf(
      used.map((part) => part.measured),
      positions.length,
    );
    const marks = used.flatMap((part) => part.marks);
    [
      ...checkSuspects(positions),
      ...checkDirection(measured),
      ...checkCopies(marks),
      ...checkStarts(marks, measured.length, binNs),
    ].forEach(warn);
    return {
      name: transmitter.name,
      taper,
      pathLossDb: -powerToDb(sum(used.map(({ pathGains }) => pathGains)) / positions.length),
      positions,
      curves: {
        tones,
        binNs,
        isNormalized: normalizedBy !== undefined,
        measured,
        traced: meanIfAny('traced'),
        diffuse: meanIfAny('residual'),
        rays: used[0].rays,
      },
    };
  },
});
