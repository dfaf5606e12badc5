// What figures and the terminal say of a number in doubt, and of a transmitter that has none.
import { expect, test } from 'vitest';
import { lackingFiguresNote } from '../../src/present/display/absences.js';
import { captionOf } from '../../src/present/display/doubts.js';
import { transmitterFigure } from '../../src/present/report/transmitter-figures.js';
import { textTables } from '../../src/present/text-table.js';
import { madeUpRun, viewOf } from '../support/made-up-run.js';

function doubting(transmitters, doubts) {
  const run = madeUpRun(['tx1', 'tx2', 'tx3']);
  run.results.findings.push({ code: 'cut', severity: 'warning', transmitters, message: '', cure: '', doubts });
  return viewOf(run);
}

test("a transmitter's number in doubt is marked in every figure that shows it, and no other is", () => {
  const { summary, transmitters } = doubting(['tx2'], ['decay', 'level', 'pathLoss']);
  for (const id of ['decay-time', 'level-distance', 'path-loss']) {
    const figure = summary.figures.find((each) => each.id === id);
    expect(figure.series.at(-1).doubted, id).toEqual([false, true, false]);
    expect(captionOf(figure), id).toMatch(/In doubt \(.*open symbol\): cut\.$/);
  }
  const { results, ownFigures } = summary;
  const fitsOf = (at) =>
    ownFigures[at]
      .map((figure) => transmitterFigure(figure, { ...transmitters[at], result: results.transmitters[at], results }))
      .flatMap(({ series }) => series.map(({ name }) => name).filter((name) => name.startsWith('fit')));
  expect([fitsOf(0), fitsOf(1)]).toEqual([
    ['fit', 'fit'],
    ['fit?', 'fit?'],
  ]);
});

test('a transmitter that a figure lacks is named there, with the reason', () => {
  const [run, bare] = [madeUpRun(['tx1', 'tx2', 'tx3']), madeUpRun(['tx3'], { hasTail: false })];
  run.analysis.transmitters[2] = bare.analysis.transmitters[0];
  run.results.transmitters[2] = bare.results.transmitters[0];
  const { figures, ownFigures, results } = viewOf(run).summary;
  expect(figures.find(({ id }) => id === 'decay-time').note).toContain(
    'Without tx3: no diffuse tail was found (only echoes).',
  );
  expect(lackingFiguresNote(2, ownFigures, results)).toMatch(/^tx3 has no figure "Diffuse fit.*\(only echoes\)\.$/);
  expect(lackingFiguresNote(0, ownFigures, results)).toBeUndefined();
});

test('the terminal marks a column that is all in doubt once, and not the ends of its interval', () => {
  const printed = (view) =>
    textTables(
      view.summary.tables.filter(({ id }) => id === 'diffuse'),
      {},
    )[0];
  expect(printed(doubting([], ['decay'])).match(/\S*\?/g)).toEqual(['time?', '?']);
  expect(printed(doubting(['tx2'], ['decay'])).match(/\S*\?/g)).toEqual(['50.0?', '?']);
});

test('a further block of a wide table repeats the names that tell its rows apart', () => {
  const columns = ['quantity', 'result', 'verdict', 'value'].map((key) => ({ key, label: key }));
  const rows = ['a', 'b'].map((name, i) => ['decay', name, 'x'.repeat(18), i]);
  const [text] = textTables([{ id: 'wide', title: 'Wide', columns, rows }], { isTTY: true, columns: 40 });
  expect(text.split('\n').at(-1)).toMatch(/^ +decay +b +1$/);
});
