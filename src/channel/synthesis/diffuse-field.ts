import type { ComplexArray } from '../../dsp/complex.js';
import { seededRandom } from '../../dsp/random.js';
import type { Tones } from '../../dsp/tones.js';
import type { Vector } from '../../dsp/vector.js';
import { isotropicField } from './isotropic-field.js';
import { drawDiffuse, shapeDiffuse } from './realisation.js';

/** Fields of so many bins in all take 50 MB. */
const KEPT_FIELD_BINS = 2 ** 16;

/** The transfer function of one draw at a position, from the mean power of each delay bin and the fading. */
type Drawer = (
  position: { name: string; at?: Vector },
  draw: number,
  power: Float64Array,
  fade: (uniform: number) => number,
) => ComplexArray;

/**
 * A transmitter's random diffuse fields. All the ends whose places are known share one field, which correlates them; an
 * end without a place has a field of its own, by its name. So has each polarisation.
 */
export function diffuseField(
  tones: Tones,
  seed: number,
  { name, from, polarisation = '' }: { name: string; from?: Vector; polarisation?: string },
): Drawer {
  const whose = from ? `any transmitter ${polarisation}` : name;
  const kept: ReturnType<typeof isotropicField>[] = [];
  return ({ name: position, at }, draw, power, fade) => {
    if (at) {
      const field = kept[draw] ?? isotropicField(tones, seededRandom('field', seed, draw, whose), from);
      if (draw * tones.count <= KEPT_FIELD_BINS) kept[draw] = field;
      return shapeDiffuse(power, fade, field(at));
    }
    const random = seededRandom('realise', seed, draw, whose, position);
    return from
      ? shapeDiffuse(power, fade, isotropicField(tones, random, from)([0, 0, 0]))
      : drawDiffuse(power, fade, random);
  };
}
