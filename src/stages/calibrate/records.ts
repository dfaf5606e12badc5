import type { Measured } from '../../tracer/calibration/calibration.js';
import type { LinkTail, Solution } from '../../tracer/calibration/cross-validation.js';
import type { Folds } from '../../tracer/calibration/folds.js';
import type { Checked } from '../../tracer/calibration/held-out.js';
import type { LinkModels } from '../../tracer/calibration/link-model.js';
import type { Proposal } from '../../tracer/calibration/trial.js';
import type { Calibrated } from '../../results/calibration.js';

export interface PlanFit extends Proposal {
  x: number[];
  /** The rms change in the links' traced and diffuse power, from where their ways were found to this fit. */
  stepDb?: number;
}

/** A fold's fit, for one transmitter: the links that it left out, by their indices. */
export interface HeldOutTask extends Proposal {
  links: number[];
  usesPhase: boolean;
  delayNs: number;
}

export interface CrossValidation {
  chosen: Solution;
  summary: Omit<Calibrated, 'heldOut'>;
  folds: Folds;
  byFold: Solution[];
  tasks: Map<string, HeldOutTask[]>;
  /** For those who apply the model without a plan. */
  tails: LinkTail[];
}

declare module '../records.js' {
  interface Records {
    links: Measured;
    'link-models': LinkModels;
    'plan-fit': PlanFit;
    'cross-validation': CrossValidation;
    'held-out': Checked[];
  }
  interface Shares {
    'cross-validation': HeldOutTask[];
  }
}
