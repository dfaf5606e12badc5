// The words by which people and instruments name columns, arrays and files: in lower case, and without accents.
// A new vendor's spelling goes here, and needs no code.
import { HZ_PER, NS_PER } from './text/units.js';

/** What a column holds. Of two in one name the earlier counts: a "phase angle" is a phase. */
export const QUANTITY_WORDS = {
  frequency: 'frequency frequencies freq freqs frq f frecuencia frecuencias frec frequenz frequence stimulus',
  delay: 'delay delays tau taus toa tof retardo retardos retraso laufzeit time t tiempo',
  real: 'real re realteil',
  imaginary: 'imaginary imag im imaginaria imaginario imaginarteil',
  phase: 'phase phases phaseshift pha ph phs phas uphase fase fases desfase',
  angle: 'angle ang arg argument angulo argumento phi winkel',
  loss: 'loss pathloss attenuation perdida perdidas atenuacion',
  power: 'power powers pwr pow potencia leistung',
  gain: 'gain gains pathgain ganancia gewinn',
  magnitude:
    'magnitude mag magnitudes logmag linmag mlog mlin amplitude amplitudes amp ampl abs modulus magnitud amplitud modulo mod level nivel betrag',
  receiver: 'link receiver rx position pos enlace receptor posicion',
  transmitter: 'transmitter tx transmisor emisor',
};

export const UNIT_WORDS = {
  ...Object.fromEntries([...HZ_PER.keys(), ...NS_PER.keys()].map((unit) => [unit, unit])),
  hz: 'hz hertz',
  s: 's sec secs second seconds seg segundos',
  us: 'us μs usec microseconds microsegundos',
  ns: 'ns nsec nseg nanoseconds nanosegundos',
  deg: 'deg degs degree degrees grados °',
  rad: 'rad rads radian radians radianes',
  linear: 'lin linear lineal u',
  ...Object.fromEntries(['db', 'dbi', 'dbd', 'dbm', 'dbw', 'w', 'mw'].map((unit) => [unit, unit])),
};

/** These say nothing of a column's quantity. */
export const FILLER_WORDS =
  'of in de del en la path ray rayo propagation propagacion shift part parte complex received recibida log id ' +
  'index number name no nr num numero antenna antena realized realised total peak absolute formatted data';

/** Traces that are named by what they measure. */
export const PARAMETER_WORDS = {
  S21: 'transmission insertion through thru',
  S11: 'reflection return',
};

/** What a column that is not read says of its row. The first four name the parts of a link, as in tx1-rx2-step3. */
export const LABEL_WORDS = {
  tx: `${QUANTITY_WORDS.transmitter} bs ap gnb enb sender source`,
  rx: `${QUANTITY_WORDS.receiver} ue ms user point pt punto location loc empfanger`,
  ant: 'ant antenna antena element port pol polarization polarisation',
  step: 'snapshot snap step timestep timestamp frame run drop trial realization realisation measurement sweep',
  coordinate: 'x y z lat latitude lon longitude height',
  counter: 'path ray rayo mpc tap',
  /** A property of one path, which tells no links apart. */
  detail:
    'interaction interactions bounce bounces reflection reflections refl diffraction diffractions transmissions ' +
    'wall walls floors crossed crossings penetration penetrations count ' +
    'scattering order depth hops type kind tipo los nlos sight cluster material materials object objects surface ' +
    'aoa aod zoa zod doa dod azimuth az elevation el zenith arrival departure doppler length spread',
  filler: 'id idx ind index i n no nr num number numero name label set simulation sim time coordinate coord m cm mm',
};

/** The words that mark an array or a file as one part of a whole, as in H_re, p1_phase.csv and run_tau.npy. */
export const PART_WORDS = {
  gains: 'a coeff coeffs coefficients',
  real: 're real',
  level:
    'mag magnitude logmag linmag mlog amp amplitude amplitudes magnitudes abs modulo power powers pwr gain gains loss pathloss',
  imaginary: 'im imag imaginary',
  phase: 'phase phases phaseshift pha phas phs ph uphase fase',
  delay: 'tau taus delay delays toa',
};

/** These do so only where no word above does, and no number stands beside them: rx_30deg is no phase. */
export const WEAK_PART_WORDS = { level: 'db dbm', phase: 'deg rad ang angle arg' };

/** These mark a level only in the name of a file that has its phase beside it: S21_LOG.csv and S21_PHASE.csv. */
export const LEVEL_FILE_WORDS =
  'log logm lin linm linear mlin magn mg ampl amplitud magnitud modulus mod betrag level lvl nivel att attenuation il';

/** Turns a table of words round, for looking them up. */
export function byWord<Key extends string>(words: Record<Key, string>): Map<string, Key> {
  const keys = Object.keys(words) as Key[];
  return new Map(keys.flatMap((key) => words[key].split(' ').map((word): [string, Key] => [word, key])));
}

/** The words of a name, with where each stands: "RxID" is Rx and ID, and "magS21dB" is mag, S and dB. */
export function wordsIn(name: string): { word: string; start: number; end: number }[] {
  // The capital of Hreal is a name of its own.
  return [
    ...name
      .slice(0, 1000)
      .matchAll(/dB[mW]?|\bH(?=real|imag|mag|phase)|\p{Lu}+(?!\p{Ll})|\p{Lu}?(?:(?!dB)[\p{Ll}\p{M}])+/gu),
  ].map((found) => ({
    word: found[0].normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase(),
    start: found.index,
    end: found.index + found[0].length,
  }));
}
