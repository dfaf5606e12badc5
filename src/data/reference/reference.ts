import { posix } from 'node:path';
import { fromEach, powerOf, valueAt, withValues, type ComplexArray } from '../../dsp/complex.js';
import { MAIN_LOBE } from '../../dsp/hann.js';
import { interpolate } from '../../dsp/interpolate.js';
import { rememberLast } from '../../dsp/remember-last.js';
import { median } from '../../dsp/statistics.js';
import { binNsOf, describeTones, sameTones, stopHzOf, type Tones } from '../../dsp/tones.js';
import { turnedBack } from '../../dsp/turned-back.js';
import { dbToPower, describeHz, LIGHT_M_PER_NS, powerToDb } from '../../dsp/units.js';
import { DataError, setupFaultIn } from '../../input/errors.js';
import type { Finding } from '../../results/define-finding.js';
import { digestOf, type Files } from '../campaign/files.js';
import { FileFindings } from '../checks/files.js';
import { FILLER_POWER, type EvenSweeps, type Sweep } from '../sweep-file.js';
import { evenSweeps } from '../sweeps/even.js';
import { readSweepFile } from '../sweeps/read.js';
import type { SweepSettings } from '../sweeps/settings.js';
import {
  coarseReference,
  DEEPEST_NOTCH_DB,
  echoInReference,
  LEAST_SNR_DB,
  MOST_ECHO_SHARE,
  noisyReference,
} from './findings.js';
import type { ReferenceSettings } from './keys.js';
import { mainPathOf, type MainPath } from './main-path.js';

/** With the antennas a metre apart and 1.3 m up, the floor's echo comes 6 ns late. */
const USUAL_GATE_NS = 5;
/** Steps that differ by less were only rounded. */
const SAME_STEP = 1.01;

/** Every transmitter has the same, and filtering takes a time that grows with the square of its tones. */
let latest: { key: string; reference: Reference } | undefined;

/** The response of the equipment, as a reference sweep shows it. */
export class Reference {
  private readonly path: MainPath;
  private readonly gateNs?: number;

  private constructor(
    private readonly settings: ReferenceSettings,
    private readonly sweep: Sweep,
    private readonly warnings: string[],
  ) {
    const gateNs = settings.gate ?? (settings.distance === undefined ? undefined : USUAL_GATE_NS);
    // A narrower gate would cut into the path itself.
    this.gateNs = gateNs && Math.max(gateNs, MAIN_LOBE * binNsOf(sweep.tones));
    this.path = mainPathOf(sweep, this.gateNs);
  }

  /** The keys of `sweeps` that describe a layout hold for a reference of the same kind of file. */
  static read(
    files: Files,
    settings: ReferenceSettings,
    sweeps: SweepSettings & { files: string },
  ): Promise<Reference> {
    const isAlike = posix.extname(settings.file).toLowerCase() === posix.extname(sweeps.files).toLowerCase();
    const layout = { ...(isAlike && sweeps), band: sweeps.band };
    const keys = { ...layout, parameter: settings.parameter ?? layout.parameter };
    return files
      .use(settings.file, async (file) => {
        const key = JSON.stringify([digestOf(file.bytes), settings, keys]);
        if (latest?.key === key) return latest.reference;
        const even = evenSweeps(await readSweepFile(file, keys), keys);
        if (even.positions > 1) throw new DataError(`it holds ${even.positions} sweeps. Save the reference alone.`);
        const sweep = even.sweep(0);
        if (sweep.isBaseband && settings.distance !== undefined)
          throw new DataError('the loss over the air depends on the frequency. Give sweeps.frequencies.start.');
        if (powerOf(sweep).some((power) => power <= FILLER_POWER))
          throw new DataError('some of its tones are zero, so it cannot be divided by. Measure it again.');
        latest = { key, reference: new Reference(settings, sweep, even.warnings) };
        return latest.reference;
      })
      .catch(setupFaultIn(settings.file));
  }

  /** A file's sweeps without the equipment. It throws a DataError if the reference does not cover them. */
  dividedOutOf(sweeps: EvenSweeps): EvenSweeps {
    const { tones } = sweeps;
    const own = this.sweep.tones;
    const slackHz = Math.min(tones.stepHz, own.stepHz) / 2;
    if (tones.startHz < own.startHz - slackHz || stopHzOf(tones) > stopHzOf(own) + slackHz) {
      throw new DataError(
        `it has ${describeTones(tones)}, but the reference ${this.settings.file} has ${describeTones(own)}. Measure ` +
          'the reference over the whole band, or keep to its band with "band" under sweeps: in campaign.yaml.',
      );
    }
    const divisor = this.responseOn(JSON.stringify(tones));
    const sweep = (position: number): Sweep => {
      const measured = sweeps.sweep(position);
      return withValues(
        measured,
        fromEach(tones.count, (k) => valueAt(measured, k).over(valueAt(divisor, k))),
      );
    };
    return { ...sweeps, sweep };
  }

  /** What is in doubt, for sweeps on these tones. */
  findingsOn(tones: Tones): Finding[] {
    const { file, distance, gate = USUAL_GATE_NS } = this.settings;
    const own = this.sweep.tones;
    const found = new FileFindings().add(file, this.warnings).list();
    const snrDb = -powerToDb(this.path.noiseShare);
    const power = powerOf(this.responseOn(JSON.stringify(tones)));
    const notchPower = median(power) / dbToPower(DEEPEST_NOTCH_DB);
    const notch = power.findIndex((each) => each < notchPower);
    if (snrDb < LEAST_SNR_DB)
      found.push(noisyReference({ file, fault: `is only ${snrDb.toFixed(0)} dB above its noise` }));
    else if (notch >= 0)
      found.push(noisyReference({ file, fault: `has a notch at ${describeHz(tones.startHz + notch * tones.stepHz)}` }));
    if (distance !== undefined && this.path.echoShare > MOST_ECHO_SHARE)
      found.push(echoInReference({ file, share: this.path.echoShare }));
    if (own.stepHz > SAME_STEP * tones.stepHz) {
      const fault = `was interpolated, which holds only if its delay is under ${(1e9 / own.stepHz).toFixed(0)} ns, and it has no faster ripple`;
      found.push(coarseReference({ file, fault }));
    } else if (this.gateNs !== undefined && this.gateNs > gate) {
      const fault = `cannot be gated closer than ${this.gateNs.toFixed(0)} ns in its band, so it may hold echoes`;
      found.push(coarseReference({ file, fault }));
    }
    return found;
  }

  /** What the equipment alone would measure: the reference, less its attenuator and its way through the air (Friis). */
  private readonly responseOn = rememberLast((key: string): ComplexArray => {
    const asked = JSON.parse(key) as Tones;
    const own = this.sweep.tones;
    const tones = sameTones(own, asked) ? own : asked;
    const { attenuation, distance } = this.settings;
    const [ownHz, tonesHz] = [own, tones].map(({ startHz, stepHz, count }) =>
      Float64Array.from({ length: count }, (_, k) => startHz + k * stepHz),
    );
    const airNs = (distance ?? 0) / LIGHT_M_PER_NS;
    const gainAt = (hz: number): number =>
      Math.sqrt(dbToPower(attenuation)) * (distance === undefined ? 1 : (4 * Math.PI * hz * airNs) / 1e9);
    const [re, im] = [this.path.response.re, this.path.response.im].map((part) =>
      tonesHz.map((hz) => gainAt(hz) * interpolate(ownHz, part, hz)),
    );
    const radiansAt = (hz: number): number =>
      (2 * Math.PI * ((hz - own.startHz) * this.path.delayNs - hz * airNs)) / 1e9;
    const first = radiansAt(tones.startHz);
    return turnedBack({ re, im }, (2 * Math.PI * tones.stepHz * (this.path.delayNs - airNs)) / 1e9, first);
  });
}
