import { ONE_DIRECTION } from '../data/antennas/files/grid.js';
import { isPatternFile, readPatternFile, type PatternFile } from '../data/antennas/files/read.js';
import { checkPattern } from '../data/antennas/files/findings.js';
import type { PatternSamples } from '../data/antennas/sampled.js';
import type { DataFile } from '../data/data-file.js';
import { describeHz, powerToDb } from '../dsp/units.js';
import { dataFault } from '../input/errors.js';
import { rounded, span, type Contents, type Fact } from './inspect-contents.js';

/** A peak this near a pole is a beam along z. */
const NEAR_POLE_DEG = 30;

function describePeak({ thetasDeg, phisDeg, theta, phi }: PatternSamples): Fact[] {
  const powerOf = ({ re, im }: PatternSamples['theta'], at: number): number => re[at] ** 2 + im[at] ** 2;
  const totals = theta.re.map((_, at) => powerOf(theta, at) + powerOf(phi, at));
  const most = totals.reduce((largest, total) => Math.max(largest, total));
  // Rounding leaves a flat top, whose middle row is the peak's.
  const top = [...totals.keys()].filter((at) => totals[at] >= most * (1 - 1e-9));
  const row = Math.floor(top[top.length >> 1] / phisDeg.length);
  const peak = top.find((at) => at >= row * phisDeg.length) ?? 0;
  const [thetaDeg, phiDeg] = [thetasDeg[Math.floor(peak / phisDeg.length)], phisDeg[peak % phisDeg.length]];
  const share = powerOf(theta, peak) / totals[peak];
  // Stokes' V over I. With exp(+j omega t), a field along phi that leads turns to the left.
  const turning = (2 * (theta.re[peak] * phi.im[peak] - theta.im[peak] * phi.re[peak])) / totals[peak];
  const linear =
    share > 0.9 ? 'along theta' : share < 0.1 ? 'along phi' : `${Math.round(100 * share)} % of the power along theta`;
  const turn = thetaDeg < NEAR_POLE_DEG ? -90 : thetaDeg > 180 - NEAR_POLE_DEG ? 90 : undefined;
  return [
    [
      'peak',
      `theta ${rounded(thetaDeg)}°, phi ${rounded(phiDeg)}°${turn ? `. "elevation: ${turn} deg" makes it look along the horizon` : ''}`,
    ],
    ['field there', Math.abs(turning) > 0.7 ? `${turning > 0 ? 'left' : 'right'}-hand circular` : linear],
  ];
}

function* patternCsv(all: readonly PatternSamples[]): Generator<string> {
  yield 'frequency_hz,theta_deg,phi_deg,gain_dbi,re_e_theta,im_e_theta,re_e_phi,im_e_phi';
  for (const { frequencyHz, thetasDeg, phisDeg, theta, phi } of all) {
    for (let at = 0; at < theta.re.length; at++) {
      const parts = [theta.re[at], theta.im[at], phi.re[at], phi.im[at]];
      const gainDbi = Math.max(-300, powerToDb(Math.hypot(...parts) ** 2));
      yield [
        frequencyHz,
        thetasDeg[Math.floor(at / phisDeg.length)],
        phisDeg[at % phisDeg.length],
        ...[gainDbi, ...parts].map(rounded),
      ].join();
    }
  }
}

function contentsOf(file: PatternFile, name: string): Contents {
  const { format, pattern, samples, level, assumptions } = file;
  const { frequenciesHz } = pattern;
  const middle = samples[samples.length >> 1];
  const gainsDbi = samples.map(({ frequencyHz }) => Number(powerToDb(pattern.peakGain(frequencyHz)).toFixed(2)));
  const efficiency = pattern.peakGain(middle.frequencyHz) * pattern.meanPower(middle.frequencyHz);
  const atMiddle = samples.length > 1 ? ` at ${describeHz(middle.frequencyHz)}` : '';
  const facts: Fact[] = [
    ['format', `antenna pattern: ${format}`],
    [
      'frequencies',
      frequenciesHz.length === 0 ? 'not stated' : `${frequenciesHz.length}: ${span(frequenciesHz, describeHz)}`,
    ],
    ['directions', `${middle.thetasDeg.length} of theta x ${middle.phisDeg.length} of phi`],
    [`peak ${level}`, span(gainsDbi, (gainDbi) => `${gainDbi} dBi`)],
    ['efficiency', `${Math.round(100 * efficiency)} %${atMiddle}`],
    ...describePeak(middle),
    ...assumptions.map((sentence, i): Fact => [i === 0 ? 'assumed' : '', `It ${sentence}`]),
  ];
  const warnings = checkPattern(name, file).filter(({ severity }) => severity !== 'note');
  return { facts, warnings: warnings.map(({ message, cure }) => `${message} ${cure}`), csv: () => patternCsv(samples) };
}

/** Undefined if the file is no antenna pattern. */
export function patternContents(file: DataFile): Contents | undefined {
  try {
    return isPatternFile(file) ? contentsOf(readPatternFile(file), file.name) : undefined;
  } catch (error) {
    if (dataFault(error).key === ONE_DIRECTION) return undefined;
    throw error;
  }
}
