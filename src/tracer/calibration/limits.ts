import type { CalibrationSettings } from '../../data/campaign/calibration-keys.js';
import { messageOf, SetupError, type Problem } from '../../input/errors.js';
import { parseQuantity } from '../../input/quantity.js';
import { suggest } from '../../input/suggest.js';
import type { Path, Source } from '../../input/yaml.js';
import type { Unknown } from './unknowns.js';

export type Limits = [low: number, high: number][];

function numberIn(text: string, { unit }: Unknown): number {
  const plain = Number(text.replace(',', '.'));
  if (Number.isFinite(plain)) return plain;
  if (unit === '' || unit === '1/m') throw new Error(`"${text}" is not a number. Give one without a unit.`);
  return parseQuantity(text, unit);
}

/** Each unknown's limits in the fit's units, as physics and the user set them. Those of a fixed one are equal. */
export function limitsOf(
  all: readonly Unknown[],
  { fix = [], bound = {} }: Partial<CalibrationSettings>,
  placeOf: Source['placeOf'] = () => ({}),
): Limits {
  const limits: Limits = all.map(({ range, xOf }) => [Math.min(0, xOf(range[0])), Math.max(0, xOf(range[1]))]);
  const problems: Problem[] = [];
  const complain = (path: Path, message: string): void =>
    void problems.push({ ...placeOf(['calibration', ...path]), message: `calibration.${String(path[0])}: ${message}` });
  const called = (name: string, path: Path): number[] => {
    const isIt = (known: string): boolean => known.toLowerCase() === name.trim().toLowerCase();
    const found = [...all.keys()].filter((i) => [all[i].name, ...all[i].groups].some(isIt));
    const known = [...new Set(all.flatMap(({ name, groups }) => [name, ...groups]))];
    if (found.length === 0) complain(path, `there is no number "${name}". ${suggest(name, known)}`);
    return found;
  };

  for (const [name, texts] of Object.entries(bound)) {
    const path = ['bound', name];
    const found = called(name, path);
    if (new Set(found.map((i) => all[i].unit)).size > 1)
      complain(path, `${name} has several numbers. Name one, such as ${all[found[0]].name}.`);
    else {
      try {
        for (const i of found) {
          const [low, high = low] = [texts].flat().map((text) => numberIn(text, all[i]));
          limits[i] = [all[i].xOf(low), all[i].xOf(high)];
          if (limits[i].some(Number.isNaN))
            throw new Error(`${name} cannot be ${low} to ${high}. Keep it between ${all[i].range.join(' and ')}.`);
          if (low > high) throw new Error(`the bounds of ${name} are in the wrong order. Put the lower first.`);
          if (low < high) limits[i] = [Math.max(limits[i][0], -30), Math.min(limits[i][1], 30)];
        }
      } catch (error) {
        complain(path, messageOf(error));
      }
    }
  }
  for (const [n, name] of fix.entries())
    for (const i of called(name, ['fix', n])) if (limits[i][0] !== limits[i][1]) limits[i] = [0, 0];
  if (problems.length > 0) throw new SetupError(problems);
  return limits;
}
