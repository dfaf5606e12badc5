import type { Setting, Settings } from './setting.js';

export type JsonSchema = Record<string, unknown>;

export function isRequired(setting: Setting): boolean {
  return !setting.optional && setting.default === undefined;
}

export function objectSchema(keys: Settings): JsonSchema & { properties: JsonSchema; required: string[] } {
  const entries = Object.entries(keys);
  return {
    type: 'object',
    properties: Object.fromEntries(entries.map(([name, setting]) => [name, jsonSchemaOf(setting)])),
    required: entries.filter(([, setting]) => isRequired(setting)).map(([name]) => name),
    additionalProperties: false,
  };
}

function shapeOf(setting: Setting): JsonSchema {
  switch (setting.type) {
    case 'quantity':
      return {
        type: 'string',
        pattern: '^[+-]?[0-9.,]+([eE][+-]?[0-9]+)? *[A-Za-zµ]',
        examples: [`1 ${setting.unit}`],
      };
    case 'number':
      return {
        type: setting.integer ? 'integer' : 'number',
        minimum: setting.min,
        maximum: setting.max,
        exclusiveMinimum: setting.positive ? 0 : undefined,
      };
    case 'boolean':
      return { type: 'boolean' };
    case 'text':
    case 'file':
    case 'formula':
      return { type: ['string', 'number'] };
    case 'choice':
      return { enum: setting.of };
    case 'list':
      return { type: 'array', items: jsonSchemaOf(setting.of), minItems: setting.length, maxItems: setting.length };
    case 'map':
      return { type: 'object', additionalProperties: jsonSchemaOf(setting.of) };
    case 'group':
      return objectSchema(setting.keys);
    case 'either':
      return { anyOf: setting.of.map(jsonSchemaOf) };
  }
}

/** What an editor needs to complete and check a setting. */
function jsonSchemaOf(setting: Setting): JsonSchema {
  return { description: setting.summary, default: setting.default, ...shapeOf(setting) };
}
