import { checkSettings } from '../../input/check-settings.js';
import type { Problem } from '../../input/errors.js';
import type { Setting, Settings } from '../../input/setting.js';
import { QUANTITIES } from '../../results/findings.js';
import { PLACES, type Declared } from './declaration.js';
import { COLOURS, DASHES, SHAPES } from '../../results/figure.js';

const optional = true;
const [text, number, flag] = (['text', 'number', 'boolean'] as const).map((type): Setting => ({ type, optional }));
const choice = (of: readonly string[]): Setting => ({ type: 'choice', of, optional });
const group = (keys: Settings): Setting => ({ type: 'group', keys, optional });
const list = (of: Setting): Setting => ({ type: 'list', of, optional });
const textOr = (other: Setting): Setting => ({ type: 'either', of: [text, other], optional });

const HEADING: Settings = { id: { type: 'text' }, title: { type: 'text' }, note: text, isAnswer: flag, compute: text };
const doubt = choice(Object.keys(QUANTITIES));
const decimals: Setting = { type: 'number', integer: true, min: 0, max: 20, optional };
const COLUMN = group({
  value: { type: 'text' },
  label: text,
  meaning: text,
  unit: text,
  decimals,
  scale: number,
  doubt,
});
const AXIS = group({ label: text, unit: text, range: list(number), isLog: flag });
const LOOK = { name: text, colour: choice(COLOURS), shape: choice(SHAPES), dash: choice(DASHES), width: number };

const TABLE = { ...HEADING, place: choice(PLACES), rows: text, needs: text, leading: list(text) };
const KEYS: Record<keyof Declared, Setting> = {
  tables: list(group({ ...TABLE, columns: { type: 'map', of: COLUMN, optional } })),
  figures: list(
    group({
      ...{
        ...HEADING,
        per: choice(['campaign', 'transmitter']),
        isReportOnly: flag,
        isToScale: flag,
        x: AXIS,
        y: AXIS,
      },
      series: list(group({ ...LOOK, doubt, x: textOr(list(number)), y: { ...textOr(list(number)), optional: false } })),
      curves: list(textOr(group({ ...LOOK, curve: { type: 'text' } }))),
    }),
  ),
};

/** What is wrong with the tables and figures of a user's stage, which is plain JavaScript. */
export function declarationProblems(stage: Partial<Declared> & { name: string }): Problem[] {
  const problems: Problem[] = [];
  const plain = JSON.stringify({ tables: stage.tables, figures: stage.figures }, (_, value: unknown) =>
    typeof value === 'function' ? 'function' : value,
  );
  checkSettings(KEYS, { value: JSON.parse(plain), placeOf: () => ({}) }, problems, { prefix: stage.name });
  if (problems.length > 0) return problems;
  return [...(stage.tables ?? []), ...(stage.figures ?? [])]
    .filter(({ id }) => !/^[\w-]+$/.test(id))
    .map(({ id }) => ({ message: `${stage.name}: the id "${id}" names a file. Use only letters, digits, - and _.` }));
}
