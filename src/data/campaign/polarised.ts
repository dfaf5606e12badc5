// A campaign with several polarisations runs each of a transmitter's as a transmitter of its own.
import type { Setting } from '../../input/setting.js';
import { partsOfName, POLARISATIONS, polarisationsIn, type Polarisation } from '../../results/polarisation.js';
import { SWEEP_SETTINGS } from '../sweeps/settings.js';
import type { Campaign } from './campaign.js';
import type { Listing } from './listing.js';
import { namesPolarisations } from './pattern.js';

type Settings = Campaign['settings'];

const HELD = { type: 'text', optional: true } as const;

export const PARAMETER = {
  type: 'either',
  of: [
    { type: 'text' },
    {
      type: 'group',
      keys: {
        VV: { ...HELD, summary: 'The parameter from the vertical transmitter to the vertical receiver.' },
        VH: { ...HELD, summary: 'From the vertical to the horizontal.' },
        HV: { ...HELD, summary: 'From the horizontal to the vertical.' },
        HH: { ...HELD, summary: 'From the horizontal to the horizontal.' },
      },
    },
  ],
  optional: true,
  summary: `${SWEEP_SETTINGS.parameter.summary} Or one for each polarisation.`,
} as const satisfies Setting;

export type Parameters = Partial<Record<Polarisation, string>>;

/** With a parameter for each polarisation, whatever knows only one takes the main one's. */
export function splitParameter(given?: string | Parameters): { parameter?: string; parameters?: Parameters } {
  if (typeof given !== 'object') return given === undefined ? {} : { parameter: given };
  return { parameter: POLARISATIONS.map((each) => given[each]).find(Boolean), parameters: given };
}

export function isPolarised({ sweeps, rays }: Settings): boolean {
  return sweeps?.parameters !== undefined || [sweeps, rays].some((keys) => keys && namesPolarisations(keys.files));
}

export const ONE_POLARISATION =
  'Use a copy of the campaign file that has, say, VV in place of {polarisation}, and one parameter.';

/** That of a transmitter, by its name. */
export function polarisationOf(settings: Settings, name: string): Polarisation | undefined {
  return isPolarised(settings) ? partsOfName(name).polarisation : undefined;
}

/** The one polarisation that a pattern spells out, as measured/VH/{position}.s2p does. */
export function spelledIn(pattern = ''): Polarisation | undefined {
  const spelled = polarisationsIn(pattern);
  return spelled.length === 1 ? spelled[0] : undefined;
}

/** The campaign as one of its transmitters has it. */
export function campaignOf(campaign: Campaign, { polarisation, lacksRays }: Listing): Campaign {
  if (!polarisation) return campaign;
  const { sweeps, rays } = campaign.settings;
  const parameter = sweeps?.parameters?.[polarisation] ?? sweeps?.parameter;
  const own = {
    sweeps: sweeps && { ...sweeps, parameter },
    rays: lacksRays ? undefined : rays,
    only: { polarisation },
  };
  return { ...campaign, settings: { ...campaign.settings, ...own } };
}
