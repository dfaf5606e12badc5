import { unpack } from 'msgpackr/unpack';
import type { ComparisonView, ReportView } from '../../report/report-view.js';
import { widthControl } from '../charts/paper.js';
import { html } from '../dom.js';
import { masthead, tileRow } from '../headline.js';
import { startTheme } from '../theme.js';
import { contentsOfComparison } from './of-comparison.js';
import { contentsOfRun } from './of-run.js';

function readView(): ReportView | ComparisonView {
  const text = atob(document.getElementById('data')?.textContent ?? '');
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = text.charCodeAt(i);
  return unpack(bytes) as ReportView | ComparisonView;
}

const themeButton = startTheme();
const view = readView();
const contents = 'compared' in view ? contentsOfComparison(view) : contentsOfRun(view);
const sections = Object.entries(contents.sections).filter(([, content]) => content.length > 0);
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
    widthControl,
    themeButton,
  ),
  html(
    'main',
    {},
    tiles.element,
    ...sections.flatMap(([name, content]) => [html('h2', { id: name.toLowerCase() }, name), ...content]),
  ),
);
