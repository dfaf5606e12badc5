import { isRequired } from './json-schema.js';
import type { Setting, Settings } from './setting.js';

export interface SettingDescription {
  name: string;
  takes: string;
  /** As written in YAML; "required" or "none" where there is no default. */
  fallback: string;
  summary: string;
}

function takes(setting: Setting): string {
  switch (setting.type) {
    case 'quantity':
      return `value with a unit (${setting.unit})`;
    case 'number':
      return setting.integer ? 'whole number' : 'number';
    case 'boolean':
      return 'true or false';
    case 'text':
    case 'file':
    case 'formula':
      return setting.type;
    case 'choice':
      return `one of ${setting.of.join(', ')}`;
    case 'list':
      return `list of ${setting.length ? `${setting.length} × ` : ''}${takes(setting.of)}`;
    case 'map':
      return `names, each with ${takes(setting.of)}`;
    case 'group':
      return `{ ${Object.keys(setting.keys).join(', ')} }`;
    case 'either':
      return setting.of.map(takes).join(', or ');
  }
}

function asYaml(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(asYaml).join(', ')}]`;
  return typeof value === 'string' ? value : JSON.stringify(value);
}

export function describeSettings(settings: Settings): SettingDescription[] {
  return Object.entries(settings).map(([name, setting]) => ({
    name,
    takes: takes(setting),
    fallback: setting.default !== undefined ? asYaml(setting.default) : isRequired(setting) ? 'required' : 'none',
    summary: setting.summary ?? '',
  }));
}
