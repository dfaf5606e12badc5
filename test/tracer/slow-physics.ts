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

/** A slab as a length of transmission line. Both factors are of the tangential electric field. */
export function slabByImpedance({ permittivity, conductivity, exponent, thicknessM }, hz, cos, isTe) {
  const k = (2 * Math.PI * hz) / C;
  const eta = complex(permittivity, (-conductivity * (hz / 1e9) ** exponent * 376.730313668) / k);
  const kz = sqrt(sub(eta, complex(1 - cos * cos)));
  const z = isTe ? div(complex(cos), kz) : div(kz, scale(eta, cos));
  const decay = polar(Math.exp(kz.im * k * thicknessM), -kz.re * k * thicknessM);
  const [even, odd] = [add(ONE, mul(decay, decay)), sub(ONE, mul(decay, decay))];
  const under = add(scale(even, 2), mul(odd, add(z, div(ONE, z))));
  return {
    reflection: div(mul(odd, sub(z, div(ONE, z))), under),
    transmission: mul(div(scale(decay, 4), under), polar(1, k * thicknessM * cos)),
  };
}

function polarisationOf(direction, name) {
  const [theta, phi] = [Math.acos(direction[2]), Math.atan2(direction[1], direction[0])];
  return name === 'vertical'
    ? [Math.cos(theta) * Math.cos(phi), Math.cos(theta) * Math.sin(phi), -Math.sin(theta)]
    : [-Math.sin(phi), Math.cos(phi), 0];
}

const along = (field, axis) => field.reduce((sum, part, i) => add(sum, scale(part, axis[i])), complex(0));

/** Carries the three components of the electric field along a ray that meets `{ normal, material, passage }` in turn. */
export function gainByVectors(departure, lengthM, met, { carrierHz, transmit, receive }) {
  let direction = departure;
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
  }
  const wavelength = C / carrierHz;
  const spreading = polar(wavelength / (4 * Math.PI * lengthM), (-2 * Math.PI * lengthM) / wavelength);
  return {
    delayNs: (lengthM / C) * 1e9,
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
function fresnelTail(start) {
  const steps = 4000;
  let sum = complex(0);
  for (let i = 0; i <= steps; i++) {
    sum = add(sum, polar(i === 0 || i === steps ? 1 : i % 2 ? 4 : 2, -(((start * i) / steps) ** 2)));
  }
  return sub(polar(Math.sqrt(Math.PI) / 2, -Math.PI / 4), scale(sum, start / steps / 3));
}

export const transitionByIntegral = (x) => mul(polar(2 * Math.sqrt(x), x + Math.PI / 2), fresnelTail(Math.sqrt(x)));

/** The field behind a knife edge over that of free space, for the Fresnel-Kirchhoff parameter v (ITU-R P.526). */
export const knifeEdge = (v) =>
  mul(polar(1 / Math.sqrt(Math.PI), Math.PI / 4), fresnelTail(v * Math.sqrt(Math.PI / 2)));
