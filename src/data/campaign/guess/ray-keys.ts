import { describeHz } from '../../../dsp/units.js';
import { readRayFile } from '../../rays/read.js';
import { someOf } from '../../../input/some-of.js';
import type { Files } from '../files.js';
import { Draft } from './draft.js';
import { probe } from './probe.js';

export interface RayGuess {
  /** The keys other than `files`. */
  keys: Draft;
  contents: string;
  holdMany: boolean;
}

/** The line to offer for the key that would settle a fault. */
const OFFERS = new Map<string | undefined, string>([
  ['rays.phase', 'phase: with-carrier    # or without-carrier, or negated'],
  ['rays.columns', 'columns: [delay (ns), magnitude, phase (deg)]'],
  ['rays.axis', 'axis: 1'],
  ['rays.gains', 'gains: a'],
  ['rays.delays', 'delays: tau'],
]);

/** `centreHz` is the middle of the measured band, at which rays are usually traced. */
export async function guessRayKeys(
  files: Files,
  paths: readonly string[],
  centreHz: number | undefined,
): Promise<RayGuess> {
  const keys = new Draft();
  // No carrier is needed to take phases as they are, so this shows whether the files bring their own.
  const { result: asWritten } = await probe(files, paths, (file) => readRayFile(file, { phase: 'with-carrier' }));
  const carrier = asWritten?.carrierHz === undefined ? centreHz : undefined;
  if (carrier !== undefined) {
    keys.say(
      `Assumed: the rays were traced at ${describeHz(carrier)}, the middle of the measured band; the files do not say.`,
    );
    keys.set('carrier', describeHz(carrier));
  } else if (asWritten?.carrierHz === undefined) {
    keys.say('To fill in: carrier, the frequency at which the rays were traced.');
    keys.offer('carrier: 3.5 GHz');
  }
  const {
    result: rays = asWritten,
    fault,
    error,
  } = await probe(files, paths, (file) => readRayFile(file, { carrier }));
  if (fault) {
    keys.say(`To fill in: ${fault}`);
    const offer = OFFERS.get(error?.key);
    if (offer) keys.offer(offer);
  }
  if (!rays) return { keys, contents: 'not readable yet', holdMany: false };
  if (rays.assumesTransmitPower) {
    keys.say('Assumed: the tracer transmitted 0 dBm; the files hold received powers.');
    keys.offer('transmitPower: 0 dBm');
  }
  const names = rays.links.map(({ name }) => name);
  if (names.length > 1) {
    keys.say(`Assumed: the links of a ray file (${someOf(names)}) are the measured positions, in that order.`);
    keys.offer(`links: ${JSON.stringify(names.slice(0, 2))}    # to choose some, or another order`);
  }
  const traced = asWritten?.carrierHz === undefined ? '' : `, traced at ${describeHz(asWritten.carrierHz)}`;
  return {
    keys,
    contents: `${rays.format}${names.length > 1 ? `, ${names.length} links` : ''}${traced}`,
    holdMany: names.length > 1,
  };
}
