// What there is to say of a calibration.
import { someOf } from '../../input/some-of.js';
import type { Calibrated } from '../../results/calibration.js';
import { defineFinding, type Finding } from '../../results/define-finding.js';

/** Published calibrations reach 2 to 3 dB. With twice that, something other than the plan's numbers is wrong. */
const POOR_DB = 6;
/** The error of fewer folds is itself uncertain by half or more. */
const FEW_FOLDS = 3;

const inDb = (db: number): string => `${db.toFixed(1)} dB`;

export const linksInNoise = defineFinding({
  code: 'link-in-noise',
  severity: 'note',
  when: "A spot's sweeps hold nothing that stands clear of their noise.",
  message: (spots: string[]) => `the sweeps at ${someOf(spots)} hold only noise, and were not used.`,
  cure: 'Narrow the IF bandwidth, or raise the power. Without such weak links, a calibration may be too hopeful there.',
});

export const unheardLinks = defineFinding({
  code: 'no-level',
  severity: 'note',
  when: 'Some rows of a survey have no level.',
  message: ({ file, lines }: { file: string; lines: number[] }) =>
    `${file} has no level on line ${someOf(lines.map(String))}.`,
  cure: 'Those links were not used. If they were too weak to hear, a calibration may be too hopeful there.',
});

const planKept = defineFinding({
  code: 'plan-kept',
  severity: 'note',
  when: 'Fitting the plan does not lower the error on the links that are left out.',
  message:
    'fitting the materials and places did not help at the links that were left out, so room.yaml is the plan as given.',
  cure: 'Only the scatterers and the equipment were fitted. More links, above all through other walls, would tell more.',
});

const noBetter = defineFinding({
  code: 'calibration-no-better',
  severity: 'warning',
  when: 'At the links that are left out, the calibration is worse than the plan as given, or than a plain baseline, by a quarter or more.',
  message: ({ afterDb, rival, db }: { afterDb: number; rival: string; db: number }) =>
    `the calibration does not help: at links that it left out, path loss is ${inDb(afterDb)} off, against ${inDb(db)} for ${rival}.`,
  cure: 'Check the coordinates and the plan, and whether the antennas are described. Or measure more links.',
  doubts: ['pathLoss', 'model'],
  explains: ['plan-kept', 'poor-calibration'],
});

const poorCalibration = defineFinding({
  code: 'poor-calibration',
  severity: 'warning',
  when: `Path loss is over ${POOR_DB} dB off at the links that are left out.`,
  message: (db: number) => `path loss is still ${inDb(db)} off at links that the calibration left out.`,
  cure: 'Check the coordinates, the unit of the plan and its missing walls. If the transmitters differ in gain, add "calibration: { equipment: each }".',
  doubts: ['pathLoss', 'model'],
});

const fewFolds = defineFinding({
  code: 'few-links',
  severity: 'warning',
  when: `There are fewer than ${FEW_FOLDS} spots or transmitters to leave out.`,
  message: ({ folds, leftOut }: Calibrated['heldOut']) =>
    `the calibration was checked on only ${folds} ${leftOut}, so its stated error is rough.`,
  cure: 'Measure at more places.',
  doubts: ['model'],
});

const atBound = defineFinding({
  code: 'at-bound',
  severity: 'note',
  when: 'A fitted number ends at a limit.',
  message: (names: string[]) => `${someOf(names)} ended at a limit.`,
  cure: 'A wall moves by 0.2 m at most: check where it is drawn. For the others, widen the bound if it is yours.',
});

const powersOnly = defineFinding({
  code: 'powers-only',
  severity: 'note',
  when: 'A calibration on sweeps fits their powers, and not their phases.',
  message: 'the fit used powers alone, since phases did not predict the links that were left out any better.',
  cure: "Phase helps where the antennas' places and the plan's shape are right to a tenth of a wavelength.",
});

export const CALIBRATION_FINDINGS = [
  noBetter,
  poorCalibration,
  fewFolds,
  planKept,
  powersOnly,
  atBound,
  linksInNoise,
  unheardLinks,
];

export function checkCalibration({ method, heldOut, numbers }: Calibrated, hasSweeps: boolean): Finding[] {
  const afterDb = heldOut.after.pathLossDb;
  const [best] = [
    { rival: 'the plan as given', db: heldOut.before.pathLossDb },
    { rival: 'a law of distance', db: heldOut.distanceLaw.pathLossDb },
    { rival: 'interpolation', db: heldOut.interpolation.pathLossDb },
  ].sort((a, b) => a.db - b.db);
  const bounded = numbers
    .filter(({ status, name }) => status === 'at its bound' && !/\.(conductivity|permittivity)$|^diffuse$/.test(name))
    .map(({ name }) => name);
  return [
    ...(afterDb > Math.max(1.25 * best.db, best.db + 0.5) ? [noBetter({ afterDb, ...best })] : []),
    ...(afterDb > POOR_DB ? [poorCalibration(afterDb)] : []),
    ...(heldOut.folds < FEW_FOLDS ? [fewFolds(heldOut)] : []),
    ...(method === 'given' ? [planKept()] : []),
    ...(method === 'powers' && hasSweeps ? [powersOnly()] : []),
    ...(bounded.length > 0 ? [atBound(bounded)] : []),
  ];
}
