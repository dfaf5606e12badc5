import * as z from 'zod';
import { FAMILIES } from '../dsp/fading/families.js';
import { decodeText } from '../input/encoding.js';
import { DataError, messageOf } from '../input/errors.js';
import { CALIBRATION_METHODS, type FloorModel } from './calibration.js';
import { MODEL_FORMAT_VERSION } from './model-file.js';
import { POLARISATIONS } from './polarisation.js';

const HEADING = z.object({ formatVersion: z.number(), method: z.string().optional(), model: z.unknown().optional() });

const TONES = z.object({
  startHz: z.number().min(0),
  stepHz: z.number().positive(),
  count: z
    .int()
    .min(2)
    .max(2 ** 20),
});
const SLOPE = { gainDbPerNs: z.number().min(-300).max(100), betaPerNs: z.number().min(1e-6).max(100) };
const [SHARE, DECIBELS, ORDER] = [z.number().min(0).max(1), z.number().min(-300).max(300), z.int().min(0).max(100)];
const PLACE = z.tuple([z.number(), z.number(), z.number()]);
const OFFSETS = { gainDb: DECIBELS, delayNs: z.number() };
const EQUIPMENT = { ...OFFSETS, transmitters: z.array(z.object({ name: z.string(), ...OFFSETS })) };

const ANTENNA = z.object({
  pattern: z.string(),
  polarisation: z.enum(['vertical', 'horizontal']),
  rollDeg: z.number().optional(),
  meanPower: z.number().positive(),
});

const FLOOR: z.ZodType<FloorModel> = z.object({
  method: z.enum(CALIBRATION_METHODS),
  scatterers: z.object({
    clutterPerM: z.number().min(0).max(100),
    albedo: SHARE,
    scattering: SHARE,
    diffuseDb: DECIBELS,
    directShare: SHARE,
  }),
  band: z.object({ startHz: z.number().positive(), stopHz: z.number().positive() }),
  tones: TONES,
  room: z.object(SLOPE),
  orders: z.object({ reflections: ORDER, transmissions: ORDER, diffractions: ORDER }),
  plans: z.object({ given: z.string(), fitted: z.string() }),
  sweeps: z.object(EQUIPMENT).optional(),
  survey: z.object({ ...EQUIPMENT, unit: z.enum(['dBm', 'dB']) }).optional(),
  kriging: z.object({
    residuals: z.array(z.object({ from: PLACE, to: PLACE, db: DECIBELS })),
    lengthM: z.number().positive(),
    share: z.number().min(0).max(0.99),
  }),
  uncertainty: z.object({
    sdDb: z.number().min(0),
    transmitterSdDb: z.number().min(0),
    checkedM: z.number().positive(),
    mostLossDb: DECIBELS,
  }),
});

const DOUBTS = z.array(z.object({ code: z.string(), message: z.string() })).default([]);

const MODEL = z.object({
  ...SLOPE,
  slopes: z
    .array(z.object({ gainDbPerNs: z.number().min(-300).max(100), reverberationNs: z.number().min(0.01).max(1e6) }))
    .min(1)
    .max(2)
    .optional(),
  onsetNs: z.number().min(0).default(0),
  fading: z
    .array(
      z
        .object({
          family: z.enum(FAMILIES),
          shape: z.number().min(0.1).max(1000).nullable().default(null),
          deltaBic: z.number().optional(),
          ksDistance: z.number().optional(),
        })
        .refine(({ family, shape }) => family === 'rayleigh' || shape !== null, 'this family needs a shape'),
    )
    .default([]),
});

const USABLE = z.object({
  tones: TONES.optional(),
  antennas: z.object({ transmit: ANTENNA, receive: ANTENNA }).optional(),
  doubts: DOUBTS,
  floor: FLOOR.optional(),
  model: MODEL,
  polarisation: z.enum(POLARISATIONS).optional(),
  polarisations: z.array(z.object({ name: z.enum(POLARISATIONS), model: MODEL.nullable(), doubts: DOUBTS })).optional(),
});

export type ModelFile = z.infer<typeof USABLE>;
export type StoredModel = ModelFile['model'];

const REMAKE = 'Use the model.json that the robust pipeline or calibrate writes.';

function parseJson(bytes: Uint8Array): unknown {
  try {
    return JSON.parse(decodeText(bytes));
  } catch (error) {
    throw new DataError(`it is not JSON (${messageOf(error)}). ${REMAKE}`);
  }
}

/** The part of model.json that applying it needs. Throws a DataError if it holds no room model. */
export function readModelFile(bytes: Uint8Array): ModelFile {
  const content = parseJson(bytes);
  const heading = HEADING.safeParse(content).data;
  if (!heading) throw new DataError(`it has no formatVersion, so it is not a model. ${REMAKE}`);
  if (heading.formatVersion !== MODEL_FORMAT_VERSION) {
    throw new DataError(
      `it has format version ${heading.formatVersion}, and this scatterflow reads version ${MODEL_FORMAT_VERSION}. Update scatterflow.`,
    );
  }
  if (heading.method === 'classic') {
    throw new DataError(
      'it comes from the classic pipeline, whose alpha is relative to each peak and holds no absolute level. ' +
        'Run the measured campaign with --pipeline robust, and use that model.json.',
    );
  }
  if (heading.model === null) throw new DataError('it holds no model, because its campaign showed no diffuse tail.');
  const { data, error } = USABLE.safeParse(content);
  if (data) return data;
  throw new DataError(
    `${error.issues.map(({ path, message }) => `${path.join('.')}: ${message}`).join('; ')}. ${REMAKE}`,
  );
}
