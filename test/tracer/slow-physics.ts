// Independent answers, written for clarity: none of this shares code or a formula's form with the tracer.
const complex = (re, im = 0) => ({ re, im });
const add = (a, b) => complex(a.re + b.re, a.im + b.im);
const sub = (a, b) => complex(a.re - b.re, a.im - b.im);
const mul = (a, b) => complex(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re);
const scale = (a, factor) => complex(a.re * factor, a.im * factor);
const div = (a, b) => scale(mul(a, complex(b.re, -b.im)), 1 / (b.re ** 2 + b.im ** 2));
const polar = (size, angle) => complex(size * Math.cos(angle), size * Math.sin(angle));
const sqrt = (a) => polar(Math.sqrt(Math.hypot(a.re, a.im)), Math.atan2(a.im, a.re) / 2);
const ONE = complex(1);

const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);
const cross = (a, b) => [0, 1, 2].map((i) => a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3]);
const unit = (a) => a.map((value) => value / Math.hypot(...a));
const C = 299792458;

/** Layers as lengths of transmission line, by their ABCD matrices. Both factors are of the tangential electric field. */
export function slabByImpedance(material, hz, cos, isTe) {
  const k = (2 * Math.PI * hz) / C;
  // The field and the current in front of each layer, for a transmitted wave of 1. Each layer's growth is kept apart.
  let [field, current, decays] = [ONE, ONE, ONE];
  for (const { permittivity, conductivity, exponent, thicknessM } of (material.layers ?? [material]).toReversed()) {
    const eta = complex(permittivity, (-conductivity * (hz / 1e9) ** exponent * 376.730313668) / k);
    const kz = sqrt(sub(eta, complex(1 - cos * cos)));
    const z = isTe ? div(complex(cos), kz) : div(kz, scale(eta, cos));
    const decay = polar(Math.exp(kz.im * k * thicknessM), -kz.re * k * thicknessM);
    const [even, odd] = [add(ONE, mul(decay, decay)), sub(ONE, mul(decay, decay))];
    [field, current] = [
      add(mul(even, field), mul(odd, mul(z, current))),
      add(mul(odd, div(field, z)), mul(even, current)),
    ];
    decays = mul(decays, scale(decay, 2));
  }
  return {
    reflection: div(sub(field, current), add(field, current)),
    transmission: mul(div(scale(decays, 2), add(field, current)), polar(1, k * material.thicknessM * cos)),
  };
}

function polarisationOf(direction, name) {
  const [theta, phi] = [Math.acos(direction[2]), Math.atan2(direction[1], direction[0])];
  if (name === 'dipole') return direction.map((value, axis) => value * direction[2] - Number(axis === 2));
  return name === 'vertical'
    ? [Math.cos(theta) * Math.cos(phi), Math.cos(theta) * Math.sin(phi), -Math.sin(theta)]
    : [-Math.sin(phi), Math.cos(phi), 0];
}

const along = (field, axis) => field.reduce((sum, part, i) => add(sum, scale(part, axis[i])), complex(0));

/** Carries the three components of the electric field along a ray that meets `{ normal, material, passage }` in turn. */
export function gainByVectors(departure, lengthM, met, { carrierHz, transmit, receive }) {
  let [direction, insideM] = [departure, 0];
  let field = polarisationOf(direction, transmit).map((value) => complex(value));
  for (const { normal, material, passage } of met) {
    const cos = Math.abs(dot(normal, direction));
    const te = unit(cross(normal, cos > 1 - 1e-14 ? [0.3, 0.5, 0.7] : direction));
    const tm = cross(te, direction);
    const mirror = (a) => (passage === 'reflection' ? a.map((value, i) => value - 2 * dot(a, normal) * normal[i]) : a);
    const [teField, tmField] = [te, tm].map((axis) =>
      mul(along(field, axis), slabByImpedance(material, carrierHz, cos, axis === te)[passage]),
    );
    field = [0, 1, 2].map((i) => add(scale(teField, te[i]), scale(tmField, mirror(tm)[i])));
    direction = mirror(direction);
    // By Snell's law: the slanted way inside, less that of the wave front in the air beside it.
    const [index, outer] = [Math.sqrt(material.permittivity), Math.acos(Math.min(1, cos))];
    const inner = Math.asin(Math.sin(outer) / index);
    if (passage === 'transmission')
      insideM += (material.thicknessM * (index - Math.cos(outer - inner))) / Math.cos(inner);
  }
  const wavelength = C / carrierHz;
  const spreading = polar(wavelength / (4 * Math.PI * lengthM), (-2 * Math.PI * lengthM) / wavelength);
  return {
    delayNs: ((lengthM + insideM) / C) * 1e9,
    ...mul(along(field, polarisationOf(direction, receive)), spreading),
    bothPolarisations:
      Math.hypot(...field.flatMap(({ re, im }) => [re, im]), 0) * Math.hypot(spreading.re, spreading.im),
  };
}

/** The paths in a box, one for each cell of the lattice of its mirror images (Allen and Berkley, 1979). */
export function boxPaths(size, materials, from, to, turn, settings) {
  const span = Array.from({ length: 2 * settings.reflections + 1 }, (_, i) => i - settings.reflections);
  const cells = span.flatMap((i) => span.flatMap((j) => span.map((k) => [i, j, k])));
  return cells
    .filter((cell) => cell.reduce((sum, index) => sum + Math.abs(index), 0) <= settings.reflections)
    .map((cell) => {
      const image = cell.map((index, axis) => index * size[axis] + (index % 2 ? size[axis] - to[axis] : to[axis]));
      const line = image.map((value, axis) => value - from[axis]);
      const met = cell.flatMap((index, axis) =>
        Array.from({ length: Math.abs(index) }, (_, step) => {
          const plane = index > 0 ? step + 1 : -step;
          return {
            share: (plane * size[axis] - from[axis]) / line[axis],
            normal: turn([0, 1, 2].map((i) => Number(i === axis))),
            material: materials[2 * axis + Math.abs(plane % 2)],
            passage: 'reflection',
          };
        }),
      );
      met.sort((a, b) => a.share - b.share);
      return gainByVectors(turn(unit(line)), Math.hypot(...line), met, settings);
    });
}

/** The integral of exp(-j t²) from `start` to infinity: half the whole, less Simpson's rule from 0. */
function fresnelTail(start, steps = 4000) {
  let sum = complex(0);
  for (let i = 0; i <= steps; i++) {
    sum = add(sum, polar(i === 0 || i === steps ? 1 : i % 2 ? 4 : 2, -(((start * i) / steps) ** 2)));
  }
  return sub(polar(Math.sqrt(Math.PI) / 2, -Math.PI / 4), scale(sum, start / steps / 3));
}

export const transitionByIntegral = (x) => mul(polar(2 * Math.sqrt(x), x + Math.PI / 2), fresnelTail(Math.sqrt(x)));

/** The field behind a knife edge over that of free space, for the Fresnel-Kirchhoff parameter v (ITU-R P.526). */
export const knifeEdge = (v, steps) =>
  mul(polar(1 / Math.sqrt(Math.PI), Math.PI / 4), fresnelTail(v * Math.sqrt(Math.PI / 2), steps));

/**
 * The field behind two parallel knife edges over that of free space, in Fresnel's approximation. The edges reach up to
 * these heights over the line between the antennas, and `legs` are the three distances along it. The wave behind the first
 * is summed over the opening of the second, and faded out far above it.
 */
export function twoKnifeEdges([s1, s2, s3], [h1, h2], wavelength) {
  const parameter = (clearance, a, b) => clearance * Math.sqrt((2 * (a + b)) / (wavelength * a * b));
  const zone = 1 / parameter(1, s1 + s2, s3);
  const [top, steps] = [Math.max(0, h2, (h1 * (s1 + s2)) / s1) + 7 * zone, 1500];
  let sum = complex(0);
  for (let i = 0; i < steps; i++) {
    const y = h2 + ((i + 0.5) * (top - h2)) / steps;
    const fade = Math.sin((Math.PI / 2) * Math.min(1, (top - y) / (4 * zone))) ** 2;
    const v = parameter(h1 - (y * s1) / (s1 + s2), s1, s2);
    const far = polar(1 / (Math.PI * Math.SQRT2 * v), (-Math.PI / 2) * (v * v + 0.5));
    const first = Math.abs(v) < 5 ? knifeEdge(v, 300) : add(far, complex(v < 0 ? 1 : 0));
    sum = add(sum, mul(first, polar(fade, (-Math.PI / 2) * (y / zone) ** 2)));
  }
  return mul(sum, polar((top - h2) / steps / zone / Math.SQRT2, Math.PI / 4));
}

/** y exp(j x²) / (2 pi) times the integral of exp(-j t²) / (t² + y²) from x on, which is faded out far along. */
export function generalisedFresnel(x, y) {
  let sum = complex(0);
  for (let t = x, step; t < 30; t += step) {
    step = Math.min(0.003, 0.02 * Math.hypot(t, y));
    const at = t + step / 2;
    sum = add(sum, polar((step * Math.exp(-((at / 20) ** 8))) / (at * at + y * y), x * x - at * at));
  }
  return scale(sum, y / (2 * Math.PI));
}
