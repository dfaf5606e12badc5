// One fit to some links, in three steps that each start from the one before: all but the plan; the plan, by powers; and
// the plan by phase, if the responses bear that out.
import { minimised, type LeastSquares } from '../../dsp/least-squares.js';
import { median } from '../../dsp/statistics.js';
import { binNsOf } from '../../dsp/tones.js';
import { LIGHT_M_PER_NS } from '../../dsp/units.js';
import { envelopeCost, roughDelayNs } from './envelopes.js';
import { Fitter, SIGNIFICANT, type Fit, type Setting } from './fitter.js';
import { fitByPhase } from './phase-fit.js';
import { PowerMisfit } from './power-misfit.js';
import type { Link, SweptLink } from './surrogate.js';
import { targetOf, type Target } from './targets.js';
import type { Unknown } from './unknowns.js';

function alignDelays(fitter: Fitter): void {
  const aim = (links: readonly SweptLink[]): Target[] => {
    const channels = fitter.channelsAt(fitter.x);
    return links.map((link) => targetOf(link, channels.offsetsOf(link).delayNs));
  };
  for (const { name, delay = -1 } of fitter.setting.unknowns.offsetsOf('sweeps')) {
    const own = fitter.swept.filter(({ transmitter }) => name === undefined || transmitter === name);
    if (own.length === 0 || !fitter.isFree(delay)) continue;
    fitter.move(delay, roughDelayNs(own, fitter.channelsAt(fitter.x)));
    const [binNs, cost] = [binNsOf(own[0].sweeps.tones), envelopeCost(aim(own), fitter.channelsAt(fitter.x))];
    fitter.search(delay, binNs / 8, 3 * binNs, (x) => cost(fitter.channelsAt(x)));
  }
  fitter.targets = aim(fitter.swept);
}

/** The fits that these links allow, from the simplest. */
export function* fitsTo(setting: Setting, links: readonly Link[]): Generator<Fit> {
  const fitter = new Fitter(setting, links);
  fitter.levelGains('given', median);
  alignDelays(fitter);
  const powers = new PowerMisfit(fitter.links, fitter.targets);
  const byPowers = (kinds: Unknown['kind'][]): LeastSquares => {
    const problem = fitter.problemOf(kinds, (x) => [powers.residualsAt(fitter.channelsAt(x))]);
    for (let round = 0; round < 2; round++) {
      fitter.x = minimised(problem, fitter.x);
      powers.learn(fitter.channelsAt(fitter.x));
    }
    return fitter.withoutUntold(problem);
  };
  yield fitter.fitOf('given', byPowers(['gain', 'scatterer']));

  const problem = byPowers(['gain', 'scatterer', 'material']);
  if (fitter.swept.length > 0) {
    const cost = envelopeCost(fitter.targets, fitter.channelsAt(fitter.x));
    const stepM = (binNsOf(fitter.swept[0].sweeps.tones) * LIGHT_M_PER_NS) / 8;
    for (const i of fitter.busiestPlanes())
      fitter.search(i, stepM, Infinity, (x) => cost(fitter.channelsAt(x)), SIGNIFICANT);
  }
  yield fitter.fitOf('powers', problem);

  const byPhase = fitter.swept.length > 0 && fitByPhase(fitter);
  if (byPhase) yield byPhase;
}
