// The campaign as calibration sees it: its plan, its links, and the numbers that may change.
import type { Campaign } from '../../data/campaign/campaign.js';
import { Files } from '../../data/campaign/files.js';
import type { Facet } from '../../data/rooms/floor-plan.js';
import { editedPlan, listedPlan } from '../../data/rooms/write.js';
import type { Band } from '../../dsp/band-factors.js';
import { describeTones, sameTones } from '../../dsp/tones.js';
import { decodeText } from '../../input/encoding.js';
import { SetupError } from '../../input/errors.js';
import type { Source } from '../../input/yaml.js';
import { planDigestOf } from '../prediction/plan-digest.js';
import { openRoom } from '../links/open-room.js';
import { NO_CARRIER, roomOf } from '../links/survey.js';
import { bandOfTones, middleOf } from '../transport/enclosure.js';
import type { Setting } from './fitter.js';
import { limitsOf, type Limits } from './limits.js';
import type { LinkModels } from './link-model.js';
import type { MeasuredLink } from './measured-links.js';
import { PlanPlanes } from './planes.js';
import { Surrogate } from './surrogate.js';
import { roomIn, type Proposal } from './trial.js';
import { Unknowns, type Measurements } from './unknowns.js';

/** A transmitter's measurements. */
export interface Measured {
  links: MeasuredLink[];
  isSurveyInDbm: boolean;
}

export async function fittedDigestOf(plan: string): Promise<string> {
  return planDigestOf((await roomIn(plan)).plan.facets);
}

/** The band of the sweeps, or else that of a survey. */
function bandOf(settings: Campaign['settings'], links: readonly MeasuredLink[]): Band {
  const swept = links.flatMap(({ transmitter, sweeps }) => (sweeps ? { transmitter, ...sweeps } : []));
  const odd = swept.find(({ tones }) => !sameTones(tones, swept[0].tones));
  if (odd) {
    const [usual, other] = [swept[0], odd].map(
      ({ transmitter, tones }) => `${transmitter} has ${describeTones(tones)}`,
    );
    throw new SetupError(
      `One calibration holds for one band, but ${usual}, and ${other}. Make a campaign file for each band.`,
    );
  }
  const { band, carrier } = roomOf(settings);
  if (swept.length > 0) return bandOfTones(swept[0].tones);
  if (band) return { startHz: band.start, stopHz: band.stop };
  if (carrier === undefined) throw new SetupError(NO_CARRIER);
  return { startHz: carrier, stopHz: carrier };
}

export class Calibration {
  readonly planes: PlanPlanes;
  readonly unknowns: Unknowns;
  readonly limits: Limits;

  private constructor(
    settings: Campaign['settings'],
    readonly facets: readonly Facet[],
    private readonly text: string,
    readonly band: Band,
    { sweeps, survey, isSurveyInDbm }: Measurements,
    placeOf?: Source['placeOf'],
  ) {
    const { equipment, bound, fix } = settings.calibration ?? {};
    const own = {
      sweeps: sweeps && (equipment === 'each' ? sweeps : []),
      survey: survey && (equipment === 'shared' || survey.length < 2 ? [] : survey),
    };
    this.planes = new PlanPlanes(facets);
    this.unknowns = new Unknowns(facets, this.planes, middleOf(band), { ...own, isSurveyInDbm });
    const cable = settings.sweeps?.cableDelay;
    this.limits = limitsOf(
      this.unknowns.all,
      { fix, bound: { ...(sweeps && cable !== undefined && { delay: String(cable) }), ...bound } },
      placeOf,
    );
  }

  /** With the transmitters that have each kind of measurement. It throws if campaign.yaml names a number that there is not. */
  static async open(
    { root, settings }: Campaign,
    band: Band,
    measurements: Measurements,
    placeOf?: Source['placeOf'],
  ): Promise<Calibration> {
    const [files, { file }] = [new Files(root), roomOf(settings)];
    const { plan } = await openRoom(files, file);
    return new Calibration(settings, plan.facets, decodeText(await files.read(file)), band, measurements, placeOf);
  }

  static of(campaign: Campaign, all: readonly Measured[]): Promise<Calibration> {
    const links = all.flatMap((each) => each.links);
    const [sweeps, survey] = [true, false].map((isSwept) => {
      const names = new Set(links.flatMap((link) => ((link.sweeps !== undefined) === isSwept ? link.transmitter : [])));
      return names.size > 0 ? [...names] : undefined;
    });
    return Calibration.open(campaign, bandOf(campaign.settings, links), {
      sweeps,
      survey,
      isSurveyInDbm: all.some((each) => each.isSurveyInDbm),
    });
  }

  get digest(): string {
    return planDigestOf(this.facets);
  }

  settingWith(transmitters: readonly { measured: Measured; models: LinkModels }[]): Setting {
    const { unknowns, limits, planes, band } = this;
    const centre = transmitters[0].models.centre ?? new Float64Array(limits.length);
    return {
      unknowns,
      limits,
      centre,
      surrogate: new Surrogate(
        transmitters.map(({ measured, models }) => ({ measured: measured.links, models })),
        unknowns.stateAt(centre),
        planes,
        band,
      ),
    };
  }

  /** The plan as a room.yaml, and its scatterers, at a value of the unknowns. */
  proposalAt(x: ArrayLike<number>): Required<Proposal> {
    const { materials, shiftsM, scatterers } = this.unknowns.stateAt(x);
    const fitted = this.planes
      .moved(shiftsM)
      .map((facet) => ({ ...facet, material: materials.get(facet.material.name) ?? facet.material }));
    return { plan: editedPlan(this.text, this.facets, fitted) ?? listedPlan(fitted), scatterers };
  }
}
