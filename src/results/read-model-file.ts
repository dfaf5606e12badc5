import * as z from 'zod';
import { FAMILIES } from '../dsp/fading/families.js';
import { decodeText } from '../input/encoding.js';
import { DataError, messageOf } from '../input/errors.js';
import { MODEL_FORMAT_VERSION } from './model-file.js';

const HEADING = z.object({ formatVersion: z.number(), method: z.string().optional(), model: z.unknown().optional() });

const USABLE = z.object({
  tones: z
    .object({
      startHz: z.number().min(0),
      stepHz: z.number().positive(),
      count: z
        .int()
        .min(2)
        .max(2 ** 20),
    })
    .optional(),
  model: z.object({
    gainDbPerNs: z.number().min(-300).max(100),
    betaPerNs: z.number().min(1e-6).max(100),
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
  }),
});

export type ModelFile = z.infer<typeof USABLE>;
export type StoredModel = ModelFile['model'];

const REMAKE = 'Use the model.json that the robust pipeline writes.';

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
