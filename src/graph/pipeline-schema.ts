import { objectSchema, type JsonSchema } from '../input/json-schema.js';
import { PIPELINE_KEYS } from './draft.js';
import { namesOf } from './modules.js';
import type { Declaration } from './stage.js';

function stepSchema(stage: Declaration): JsonSchema {
  const { summary, inputs = {}, options = {} } = stage;
  const ports = Object.entries(inputs).map(
    ([port, { type }]) => [port, { type: 'string', description: type }] as const,
  );
  const from = {
    anyOf: [{ type: 'string' }, { properties: Object.fromEntries(ports), additionalProperties: false, type: 'object' }],
  };
  const own = objectSchema(options);
  return {
    if: { properties: { use: { enum: namesOf(stage) } }, required: ['use'] },
    then: {
      ...own,
      description: summary,
      properties: { use: true, ...(ports.length > 0 && { from, after: { type: 'string' } }), ...own.properties },
    },
  };
}

/** The JSON Schema of a pipeline. A stage that it does not know may be a user's own, and is let through. */
export function pipelineSchema(stages: readonly Declaration[]): JsonSchema {
  const top = objectSchema(PIPELINE_KEYS);
  const step = {
    type: 'object',
    properties: { use: { anyOf: [{ enum: stages.map(({ name }) => name) }, { type: 'string' }] } },
    allOf: stages.map(stepSchema),
  };
  return { ...top, properties: { ...top.properties, stages: { type: 'object', additionalProperties: step } } };
}
