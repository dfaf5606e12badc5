import { clamp } from '../../dsp/clamp.js';
import { seededRandom } from '../../dsp/random.js';
import { dbToPower } from '../../dsp/units.js';
import type { BySource, Mimo, MimoFigures } from '../../results/mimo.js';
import type { Channels } from './channels.js';
import { mimoFigures } from './figures.js';

/** Rayleigh's figures scatter less the larger the matrix, so they get about so many values whatever its size. */
const [RAYLEIGH_VALUES, FEWEST_DRAWS, MOST_DRAWS] = [2 ** 17, 32, 2000];
/** A smaller array is one point of a curve. It gets about so many multiplications, and at least so many tones. */
const [SUBARRAY_WORK, FEWEST_TONES] = [2 ** 22, 16];

export interface UserChannels {
  name: string;
  measured: Channels;
  rays?: Channels;
  /** It may hold several draws, as further tones. */
  enhanced?: Channels;
}

function rayleighChannels(users: number, antennas: number): Channels[] {
  const random = seededRandom('rayleigh');
  const draws = clamp(Math.round(RAYLEIGH_VALUES / (users * antennas)), FEWEST_DRAWS, MOST_DRAWS);
  return Array.from({ length: users }, () => new Float32Array(2 * antennas * draws).map(random.normal));
}

/** The powers of two, the fewest antennas that can separate the users, and all. */
function sizesUpTo(antennas: number, users: number): number[] {
  const doublings = Array.from({ length: Math.ceil(Math.log2(antennas)) }, (_, n) => 2 ** n);
  return [...new Set([...doublings, Math.min(users, antennas), antennas])].sort((a, b) => a - b);
}

/** The figures of the measurement, the rays, the rays with the room model, and independent Rayleigh fading. */
export function compareSources(users: readonly UserChannels[], of: number, snrDb: number): Mimo {
  const ofAll = (source: 'rays' | 'enhanced'): Channels[] | undefined =>
    users.every((user) => user[source]) ? users.flatMap((user) => user[source] ?? []) : undefined;
  const [measured, rays, enhanced] = [users.map((user) => user.measured), ofAll('rays'), ofAll('enhanced')];
  const rayleigh = rayleighChannels(users.length, of);
  const sourcesAt = (antennas: number): BySource<MimoFigures> => {
    const mostTones = Math.max(FEWEST_TONES, SUBARRAY_WORK / (users.length ** 2 * (antennas + users.length)));
    const figuresOf = (channels: Channels[]): MimoFigures => {
      const stride = antennas === of ? 1 : Math.ceil(channels[0].length / (2 * of) / mostTones);
      return mimoFigures(channels, { of, antennas, stride }, dbToPower(snrDb));
    };
    return {
      measured: figuresOf(measured),
      rays: rays ? figuresOf(rays) : null,
      enhanced: enhanced ? figuresOf(enhanced) : null,
      rayleigh: figuresOf(rayleigh),
    };
  };
  const overAntennas = sizesUpTo(of, users.length).map((antennas) => ({ antennas, ...sourcesAt(antennas) }));
  return {
    snrDb,
    users: users.map(({ name }) => name),
    tones: measured[0].length / (2 * of),
    ...overAntennas[overAntennas.length - 1],
    overAntennas,
  };
}
