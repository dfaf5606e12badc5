import { SetupError } from '../../../input/errors.js';
import { suggest } from '../../../input/suggest.js';

/** What can go wrong at one sweep. */
export const FAULTS = {
  glitch: 'that sweep is 20 dB down',
  unmeasured: 'half of its points are not measured',
  'loose-cable': 'sweeps are 20 dB down from then on, until the analyser has rested for 3 s',
  drift: 'the phase turns by 1° a sweep from then on',
  silence: 'the analyser never says that it has finished',
  disconnect: 'the analyser drops the connection',
  alarm: 'the scanner runs into a limit switch in its next move',
  uncorrected: 'the correction is off from the start',
};

export type Fault = keyof typeof FAULTS;

const USUAL_SWEEP = 5;

/** The faults that were asked for, each like "glitch" or "glitch@12". */
export class Faults {
  /** The sweeps begun so far. */
  sweeps = 0;
  private readonly planned: { fault: string; sweep: number }[];

  constructor(requests: readonly string[]) {
    this.planned = requests.map((request) => {
      const [, fault = request, sweep = USUAL_SWEEP] = /^([^@]+)(?:@([1-9]\d*))?$/.exec(request) ?? [];
      if (Object.hasOwn(FAULTS, fault)) return { fault, sweep: Number(sweep) };
      throw new SetupError(
        `--fault ${request} is not a fault, or one with its sweep. ${suggest(fault, Object.keys(FAULTS))}`,
      );
    });
  }

  /** The sweep at which it begins, or Infinity. */
  startOf(fault: Fault): number {
    return Math.min(...this.planned.filter((each) => each.fault === fault).map(({ sweep }) => sweep));
  }

  /** True once for each request that is due. */
  strikes(fault: Fault): boolean {
    const at = this.planned.findIndex((each) => each.fault === fault && each.sweep <= this.sweeps);
    return at >= 0 && this.planned.splice(at, 1).length > 0;
  }
}
