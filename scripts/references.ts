import { CAMPAIGN_KEYS } from '../src/data/campaign/campaign.js';
import { roomKeys } from '../src/data/rooms/keys.js';
import { describePorts } from '../src/graph/describe-stage.js';
import { pipelineSchema } from '../src/graph/pipeline-schema.js';
import { describeSettings } from '../src/input/describe-settings.js';
import { objectSchema, type JsonSchema } from '../src/input/json-schema.js';
import type { Setting, Settings } from '../src/input/setting.js';
import { FIGURE_KEYS, TABLE_KEYS } from '../src/present/display/check.js';
import { BUILT_IN_FINDINGS } from '../src/stages/built-in-findings.js';
import { QUANTITIES } from '../src/results/findings.js';
import { RATE_NAMES } from '../src/run/pipeline.js';
import { BUILT_IN_STAGES } from '../src/stages/built-in.js';
import { columnBlocks } from './column-reference.js';

const GENERATED = '<!-- Generated from the declarations by `npm run generate`. -->';

function table(heading: string, settings: Settings): string[] {
  const rows = describeSettings(settings).map(({ name, takes, fallback, summary }) =>
    [`\`${name}\``, takes, fallback, summary].map((cell) => cell.replaceAll('|', '\\|')).join(' | '),
  );
  if (rows.length === 0) return [];
  return [
    [`${heading} | takes | default | meaning`, '--- | --- | --- | ---', ...rows].map((row) => `| ${row} |`).join('\n'),
  ];
}

/** The keys of the groups that a setting takes. */
function keysWithin(setting: Setting): Settings {
  if (setting.type === 'group') return setting.keys;
  if (setting.type === 'either')
    return Object.fromEntries(setting.of.flatMap((one) => Object.entries(keysWithin(one))));
  return setting.type === 'list' || setting.type === 'map' ? keysWithin(setting.of) : {};
}

/** Each key, followed by those within it. */
function withInnerKeys(settings: Settings): Settings {
  return Object.fromEntries(
    Object.entries(settings).flatMap(([name, setting]): [string, Setting][] => [
      [name, setting],
      ...Object.entries(keysWithin(setting)).map(([key, inner]): [string, Setting] => [`${name}.${key}`, inner]),
    ]),
  );
}

function findingBlocks(): string[] {
  return Object.entries(BUILT_IN_FINDINGS).flatMap(([heading, findings]) => [
    `## ${heading}`,
    ...findings.flatMap(({ declaration: { code, severity, when, cure, doubts = [], explains = [] } }) => [
      `### ${code}`,
      `**${severity}.** ${when}`,
      [
        `- Cure: ${typeof cure === 'string' ? cure : 'it depends on the case, and is given with the message.'}`,
        ...(doubts.length > 0 ? [`- Marks: ${doubts.map((name) => QUANTITIES[name]).join(', ')}.`] : []),
        ...(explains.length > 0 ? [`- Explains: ${explains.map((other) => `\`${other}\``).join(', ')}.`] : []),
      ].join('\n'),
    ]),
  ]);
}

function page(title: string, intro: string, blocks: string[]): string {
  return `${[`# ${title}`, GENERATED, intro, ...blocks].join('\n\n')}\n`;
}

function schemaFile(title: string, schema: JsonSchema): string {
  return `${JSON.stringify({ $schema: 'http://json-schema.org/draft-07/schema#', title, ...schema }, null, 2)}\n`;
}

/** The files that follow from the declarations of the stages, the findings and the campaign keys, by path. */
export function references(): Record<string, string> {
  const stages = BUILT_IN_STAGES.flatMap((stage) => [
    `## ${stage.name}`,
    `${stage.summary} ${describePorts(stage, RATE_NAMES)}`,
    ...(stage.description ? [stage.description] : []),
    ...table('option', stage.options ?? {}),
  ]);
  const sections = Object.entries(CAMPAIGN_KEYS).flatMap(([name, { summary, keys }]) => [
    `## ${name}`,
    summary,
    ...table('key', withInnerKeys(keys)),
  ]);
  return {
    'docs/stages.md': page(
      'Stage reference',
      '[Write a stage](pipelines.md) shows how to wire these and add your own.',
      [
        ...stages,
        '## Tables and figures',
        'What a stage may list under `tables` and `figures`.',
        ...table('key of a table', withInnerKeys(TABLE_KEYS)),
        ...table('key of a figure', withInnerKeys(FIGURE_KEYS)),
      ],
    ),
    'docs/campaign-keys.md': page(
      'Keys of campaign.yaml',
      '[Campaigns](campaigns.md) and [Formats](formats.md) have examples. The [floor plan](#roomyaml) comes last.',
      [
        ...sections,
        '## room.yaml',
        'The floor plan that `room.file` names. [Tracing](tracing.md#roomyaml) has an example.',
        ...table('key', withInnerKeys(roomKeys())),
      ],
    ),
    'docs/columns.md': page(
      'Columns',
      'Every column of every CSV file that scatterflow writes. A name ends in its unit, and H is the de-embedded ' +
        'sweep. An empty cell has no value. A table or a column that a run does not fill is left out, so read columns by ' +
        'name. "Field" is where results.json holds the same number. [Results](results.md#terms) explains the terms, and ' +
        '[Method](method.md) how each is estimated.',
      columnBlocks(),
    ),
    'docs/findings.md': page(
      'Findings',
      'What a run can find, by code. [Fix a doubtful number](doubts.md) says how findings are shown and stored.',
      findingBlocks(),
    ),
    'schemas/pipeline.schema.json': schemaFile('scatterflow pipeline', pipelineSchema(BUILT_IN_STAGES)),
    'schemas/room.schema.json': schemaFile('scatterflow floor plan', objectSchema(roomKeys())),
    'schemas/campaign.schema.json': schemaFile('scatterflow campaign', objectSchema(CAMPAIGN_KEYS)),
  };
}
