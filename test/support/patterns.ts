import { execFileSync } from 'node:child_process';
import { scratch } from './scratch.js';
import { requireTool } from './tools.js';

/** The files that hold the whole field, with its phase. */
export const COMPLEX_PATTERNS = [
  ...['dipole.ffs', 'cst.txt', 'cst-linear.txt', 'cst-field.txt', 'dipole.ffd', 'across.ffd', 'hfss.csv'],
  ...['hfss-curves.csv', 'dipole.uan', 'dipole.ffe', 'dipole.out'],
];
export const PATTERN_FILES = [...COMPLEX_PATTERNS, 'hfss-gain.csv', 'dipole.msi'];

/** A folder with a half-wave dipole in every format, from a script that shares nothing with the readers, and from NEC. */
export function writeDipoles(context, { stepDeg, tiltDeg = 0, shiftWavelengths = 0 }) {
  const folder = scratch();
  const values = [stepDeg, tiltDeg, shiftWavelengths].map(String);
  execFileSync(requireTool(context, ['python3'], 'PYTHON'), [
    'test/data/fixtures/write_patterns.py',
    folder,
    ...values,
  ]);
  execFileSync(requireTool(context, ['nec2c']), ['-i', 'dipole.nec', '-o', 'dipole.out'], { cwd: folder });
  return folder;
}
