import type { Enhancement } from '../../channel/mimo/enhanced.js';
import { MOST_NOISE_SHARE, noisyUsers, usersDiffer } from '../../channel/statistics/findings.js';
import type { TransmitterLinks } from '../../channel/statistics/records.js';
import { byName } from '../../data/campaign/names.js';
import { clamp } from '../../dsp/clamp.js';
import { SetupError } from '../../input/errors.js';
import { suggest } from '../../input/suggest.js';
import { defineStage } from '../define.js';
import type { Records } from '../records.js';
import { statistics } from './load.js';
import type { UserOrder } from './records.js';

/** All the users' channels of one kind take at most 16 MB. More lose every second tone, and so on. */
const MOST_VALUES = 2 ** 21;
/** Few users on few tones fade too little for one draw of the diffuse field to stand for all. */
const [DRAWN_VALUES, MOST_DRAWS] = [2 ** 18, 8];

function chosen(all: TransmitterLinks[], names?: string[]): TransmitterLinks[] {
  if (!names?.length) return all.filter(({ polarisation }) => polarisation === all[0].polarisation);
  const named = byName(all);
  const users = names.flatMap((name) => {
    if (named(name).length > 0) return named(name);
    throw new SetupError(
      `users.names: there is no transmitter "${name}". ${suggest(
        name,
        all.map((each) => each.name),
      )}`,
    );
  });
  return [...new Set(users)];
}

const isPlaced = ({ fromM, positions }: TransmitterLinks): boolean => !!fromM && positions.every(({ at }) => at);

export const chooseUsers = defineStage({
  name: 'choose-users',
  summary: 'Finds the transmitters that share one array and its tones, and hands each the room model.',
  inputs: { links: { type: 'transmitter-links' }, analysis: { type: 'analysis' } },
  output: 'users',
  options: {
    names: {
      type: 'list',
      of: { type: 'text' },
      optional: true,
      summary: 'The transmitters that are the users. By default, all those of the first polarisation.',
    },
  },

  async gather(units, { names }, { warn }): Promise<Records['users']> {
    const { sharedArray, strideFor } = await statistics();
    const none = (reason: string): Records['users'] => ({
      orders: new Map(),
      antennas: 0,
      reasons: [{ what: 'MIMO', reason }],
    });
    const candidates = chosen(
      units.map(({ links }) => links),
      names,
    );
    if (candidates.some(({ isWhole }) => !isWhole))
      return none('the grid has too many positions or tones to be held at once');
    const array = sharedArray(candidates);
    const users = array.users.map((user) => ({ ...byName(candidates)(user.name)[0], ...user }));
    const [
      {
        antennas: { length: antennas },
        tones,
      },
    ] = users;
    if (antennas < 2) return none('it needs two positions or more');
    if (users.length === 1 && candidates.length > 1) {
      const [{ name, how }] = array.differing;
      return none(`no two transmitters share their tones and positions: ${name} has ${how}`);
    }
    for (const { name, how } of array.differing)
      warn(usersDiffer({ how, isUser: users.some((user) => user.name === name) }, [name]));
    const noiseShare = Math.max(...users.flatMap(({ links }) => links.map((link) => link.noiseShare)));
    if (noiseShare > MOST_NOISE_SHARE) warn(noisyUsers(noiseShare));

    const [{ analysis }] = units;
    const modelOf = ({ polarisation }: TransmitterLinks): Enhancement['model'] | undefined => {
      const { model } = analysis.polarisations?.find(({ name }) => name === polarisation) ?? analysis;
      return model?.gainDbPerNs === undefined ? undefined : { ...model, gainDbPerNs: model.gainDbPerNs };
    };
    const stride = strideFor(users.length * antennas, tones.count, MOST_VALUES);
    const draws = clamp(Math.floor(DRAWN_VALUES / (users.length * antennas * tones.count)), 1, MOST_DRAWS);
    const orderOf = (user: (typeof users)[0]): UserOrder => {
      const { name, polarisation, fromM: from, antennas: own } = user;
      const [model, positions] = [modelOf(user), own.map((p) => user.positions[p])];
      return {
        antennas: own,
        stride,
        enhancement: model && { model, draws, transmitter: { name, from, polarisation }, positions },
      };
    };
    const lacking = [
      users.some(({ hasRays }) => !hasRays)
        ? { what: 'MIMO of the rays', reason: 'it needs rays, or a floor plan' }
        : !users.every(modelOf) && { what: 'MIMO with the room model', reason: 'no transmitter has a diffuse tail' },
      users.every((user) => user.hasRays && modelOf(user)) &&
        !users.every(isPlaced) && {
          what: "correlation of the room model's field",
          reason:
            'it needs the coordinates of the positions and the transmitters; ends without them fade independently',
        },
      users.length > antennas && {
        what: 'zero forcing, condition number',
        reason: `${antennas} antennas cannot separate ${users.length} users: choose some with users.names`,
      },
    ];
    return {
      orders: new Map(users.map((user) => [user.name, orderOf(user)])),
      antennas,
      reasons: lacking.filter((each) => each !== false),
    };
  },

  scatter: ({ orders }: Records['users'], transmitter): UserOrder =>
    orders.get(transmitter) ?? { antennas: [], stride: 1 },
});
