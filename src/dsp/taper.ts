import { rememberLast } from './remember-last.js';

/** The Hann taper, centred on the band and scaled to unit mean square so that diffuse power per delay bin is kept. */
export const hannTaper = rememberLast((length: number): Float64Array => {
  const taper = Float64Array.from({ length }, (_, k) => Math.sin((Math.PI * (k + 0.5)) / length) ** 2);
  const rms = Math.sqrt(taper.reduce((sum, weight) => sum + weight * weight, 0) / length);
  return taper.map((weight) => weight / rms);
});
