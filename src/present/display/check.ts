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
const about = (setting: Setting, summary: string): Setting => ({ ...setting, summary });

const HEADING: Settings = {
  id: { type: 'text', summary: 'The name of its file.' },
  title: { type: 'text', summary: 'Its heading.' },
  note: about(text, 'Stands under it.'),
  isAnswer: about(flag, 'The report opens with it.'),
  compute: about(
    text,
    'A function of `{ results, analysis }` that returns the keys that depend on the data, or nothing to leave it out. ' +
      "A table's may give the `rows` themselves. A figure's also gets `mark(doubt)`, the sign for a number in doubt, " +
      'and per transmitter its `result`, `curves` and `positions`.',
  ),
};
const doubt = about(choice(Object.keys(QUANTITIES)), 'The findings that put this in doubt mark it.');
const COLUMN = group({
  value: { type: 'text', summary: 'A field of the row, such as `diffuse.betaCi95.0`, or a function of the row.' },
  label: about(text, 'Its heading.'),
  meaning: about(text, 'Its definition, shown under the pointer.'),
  unit: about(text, 'Stands with its heading.'),
  decimals: { type: 'number', integer: true, min: 0, max: 20, optional, summary: 'How many are shown.' },
  scale: about(number, 'A factor for the value.'),
  doubt,
});
const AXIS = group({
  label: about(text, 'Its name.'),
  unit: about(text, 'Stands with its name.'),
  range: about(list(number), 'Its two ends.'),
  isLog: about(flag, 'It is logarithmic.'),
});
const LOOK = {
  name: about(text, 'In the legend.'),
  colour: about(choice(COLOURS), 'Of its marks.'),
  shape: about(choice(SHAPES), 'By default a line.'),
  dash: about(choice(DASHES), 'Of its line.'),
  width: about(number, 'Of its line.'),
};
const values = about(textOr(list(number)), "A field of the transmitters' results, or numbers.");

export const TABLE_KEYS: Settings = {
  ...HEADING,
  place: about(choice(PLACES), 'The most prominent place that shows it. By default the terminal.'),
  rows: about(text, 'A field of results.json, such as `model`. By default the transmitters, with their names.'),
  needs: about(text, 'Rows that lack this field are left out.'),
  leading: about(list(text), 'The columns that matter most. The terminal shows no others.'),
  columns: { type: 'map', of: COLUMN, optional, summary: 'By CSV header.' },
};

export const FIGURE_KEYS: Settings = {
  ...HEADING,
  per: about(choice(['campaign', 'transmitter']), 'By default there is one for the campaign.'),
  isReportOnly: about(flag, 'Keeps it out of the monitor.'),
  isToScale: about(flag, 'Both axes have one scale.'),
  x: about(AXIS, 'The horizontal axis.'),
  y: about(AXIS, 'The vertical axis.'),
  series: about(
    list(group({ ...LOOK, doubt, x: values, y: { ...values, optional: false } })),
    "Points from the transmitters' results carry their names.",
  ),
  curves: about(
    list(textOr(group({ ...LOOK, curve: { type: 'text', summary: 'Its name in `curves`.' } }))),
    "Per transmitter: profiles from its `curves`, in dB over the delay, such as `['measured', 'noise']`.",
  ),
};

const KEYS: Record<keyof Declared, Setting> = { tables: list(group(TABLE_KEYS)), figures: list(group(FIGURE_KEYS)) };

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
