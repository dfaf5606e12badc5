import { unpack } from 'msgpackr/unpack';
import type { ComparisonView, ReportView } from '../../report/report-view.js';
import { bytesOf } from '../base64.js';
import { widthControl } from '../charts/paper.js';
import { html } from '../dom.js';
import { masthead, tileRow } from '../headline.js';
import { startTheme } from '../theme.js';
import { contentsOfComparison } from './of-comparison.js';
import { contentsOfRun } from './of-run.js';

const themeButton = startTheme();
const view = unpack(bytesOf(document.getElementById('data')?.textContent ?? '')) as ReportView | ComparisonView;
const contents = 'compared' in view ? contentsOfComparison(view) : contentsOfRun(view);
const sections = Object.entries(contents.sections).filter(([, content]) => content.length > 0);
const sentences = (contents.verdict ?? '').split('\n').flatMap((line) => (line ? html('p', {}, line) : []));
const tiles = tileRow();
tiles.show(contents.tiles);

document.title = `${contents.title} · scatterflow report`;
document.body.append(
  masthead(
    html('h1', {}, contents.title),
    html('span', { class: 'note' }, contents.subtitle),
    html(
      'nav',
      { 'aria-label': 'Sections' },
      ...sections.map(([name]) => html('a', { href: `#${name.toLowerCase()}` }, name)),
    ),
    html('span', { class: 'settings' }, widthControl, themeButton),
  ),
  html(
    'main',
    {},
    sentences.length > 0 && html('div', { class: 'card answer' }, ...sentences),
    tiles.element,
    ...sections.flatMap(([name, content]) => [html('h2', { id: name.toLowerCase() }, name), ...content]),
  ),
);
