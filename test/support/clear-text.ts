// Finds text that lies on other text, is cut, or has a line through it. It asks the browser and Poppler, not the layout.
import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { scratch } from './scratch.js';
import { requireTool } from './tools.js';

export const FORTY_LETTERS = [
  'north_corridor_by_the_lift_second_floor1',
  'Meeting-room-WEST-behind-glass-partition',
  'open plan office next to the kitchenette',
  'WWWWWWWWWWMMMMMMMMMMwwwwwwwwwwmmmmmmmmmm',
];

function collisions(boxes) {
  const sorted = boxes.toSorted((a, b) => a.top - b.top);
  return sorted.flatMap((a, i) => {
    const found = [];
    for (let n = i + 1; n < sorted.length && sorted[n].top < a.bottom - 0.5; n++) {
      const b = sorted[n];
      if (a.left < b.right - 0.5 && b.left < a.right - 0.5) found.push(`"${a.text}" lies on "${b.text}"`);
    }
    return found;
  });
}

function faultsAmong(boxes, width, height) {
  const isOut = ({ left, top, right, bottom }) =>
    left < -0.5 || top < -0.5 || right > width + 0.5 || bottom > height + 0.5;
  return [
    ...collisions(boxes),
    ...boxes.filter((box) => isOut(box) || box.text.includes('…')).map(({ text }) => `"${text}" is cut`),
    ...boxes.filter(({ isStruck }) => isStruck).map(({ text }) => `a line runs through "${text}"`),
  ];
}

/** In the page: notes the box of each text on a canvas, and whether anything was painted there before. */
function recordCanvasText() {
  const { fillText, scale } = CanvasRenderingContext2D.prototype;
  window.lettered = new Map();
  CanvasRenderingContext2D.prototype.scale = function (...by) {
    window.lettered.set(this.canvas, []);
    scale.apply(this, by);
  };
  CanvasRenderingContext2D.prototype.fillText = function (text, x, y) {
    const size = this.measureText(text);
    const corners = [
      [x - size.actualBoundingBoxLeft, y - size.actualBoundingBoxAscent],
      [x + size.actualBoundingBoxRight, y + size.actualBoundingBoxDescent],
    ].map(([across, down]) => this.getTransform().transformPoint({ x: across, y: down }));
    const [[left, right], [top, bottom]] = ['x', 'y'].map((axis) =>
      corners.map((at) => at[axis]).sort((a, b) => a - b),
    );
    const [width, height] = [Math.floor(right - left) - 2, Math.floor(bottom - top) - 2];
    const under =
      width > 0 && height > 0 ? this.getImageData(Math.ceil(left) + 1, Math.ceil(top) + 1, width, height).data : [];
    const isStruck = under.some((part, i) => Math.abs(part - under[i % 4]) > 8);
    window.lettered.get(this.canvas)?.push({ text, left, top, right, bottom, isStruck });
    fillText.call(this, text, x, y);
  };
}

/** In the page: the boxes of its own text as far as they are in sight, and those of every figure that was drawn since the last look. */
function textOfPage() {
  dispatchEvent(new Event('beforeprint'));
  const [boxes, strays] = [[], []];
  const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
  for (let node = walker.nextNode(); node; node = walker.nextNode()) {
    const parent = node.parentElement;
    if (!node.data.trim() || !parent.checkVisibility() || parent.closest('select, svg')) continue;
    const frame = parent.closest('.scroller, .grids')?.getBoundingClientRect();
    const card = parent.closest('.card, .tiles > div, .masthead, main').getBoundingClientRect();
    const range = document.createRange();
    range.selectNode(node);
    for (const rect of range.getClientRects()) {
      // A line's box is taller than its letters.
      const box = {
        text: node.data.slice(0, 50),
        left: rect.left,
        right: rect.right,
        top: rect.top + 2,
        bottom: rect.bottom - 2,
      };
      if (frame)
        Object.assign(box, {
          right: Math.min(box.right, frame.right),
          top: Math.max(box.top, frame.top),
          bottom: Math.min(box.bottom, frame.bottom),
        });
      if (box.right <= box.left || box.bottom <= box.top) continue;
      if (box.left < card.left || box.right > card.right) strays.push(`"${box.text}" leaves its card`);
      boxes.push({ ...box, top: box.top + scrollY, bottom: box.bottom + scrollY });
    }
  }
  const figures = [...window.lettered].flatMap(([canvas, texts]) => {
    const id = canvas.closest('[data-figure]')?.dataset.figure ?? (canvas.isConnected ? undefined : 'a download');
    return id ? { id, texts, width: canvas.width, height: canvas.height } : [];
  });
  window.lettered.clear();
  const { scrollWidth, scrollHeight } = document.documentElement;
  return { boxes, strays, figures, scrollWidth, scrollHeight };
}

export async function openForText(page, address) {
  await page.addInitScript(recordCanvasText);
  await page.goto(address.startsWith('http') ? address : pathToFileURL(join(address, 'report.html')).href);
  await page.locator('.tiles dt').first().waitFor();
  await page.addStyleTag({
    content: '[data-table] { content-visibility: visible !important } .masthead { position: static }',
  });
}

/** What is wrong with the text of a page at a desk's and a phone's width, and how many texts its figures have. */
export async function textFaultsOf(page) {
  const [faults, texts] = [[], []];
  for (const width of [1280, 390]) {
    await page.setViewportSize({ width, height: 800 });
    const { boxes, strays, figures, scrollWidth, scrollHeight } = await page.evaluate(textOfPage);
    const found = [
      ...(scrollWidth > width ? [`the page is ${scrollWidth} wide`] : []),
      ...strays,
      ...faultsAmong(boxes, width, scrollHeight),
      ...figures.flatMap((each) =>
        faultsAmong(each.texts, each.width, each.height).map((fault) => `${each.id}: ${fault}`),
      ),
    ];
    faults.push(...found.map((fault) => `at ${width}: ${fault}`));
    texts.push(...figures.flatMap((each) => each.texts.map(({ text }) => text)));
  }
  return { faults, texts };
}

/** The same for a folder of PDF files. */
export function textFaultsOfPdfs(context, folder) {
  const files = readdirSync(folder).filter((name) => name.endsWith('.pdf'));
  const all = join(scratch(), 'all.pdf');
  execFileSync(requireTool(context, ['pdfunite']), [...files, all], { cwd: folder });
  const pages = String(execFileSync(requireTool(context, ['pdftotext']), ['-bbox', all, '-']))
    .split('<page ')
    .slice(1);
  const faults = pages.flatMap((page, i) => {
    const [width, height] = /width="(.*?)" height="(.*?)"/.exec(page).slice(1).map(Number);
    const boxes = [...page.matchAll(/xMin="(.*?)" yMin="(.*?)" xMax="(.*?)" yMax="(.*?)">(.*?)</g)].map((found) => {
      // Poppler's boxes are as tall as the font, and not as the letters.
      const [left, top, right, bottom] = found.slice(1, 5).map((at, n) => Number(at) + (n < 2 ? 0.7 : -0.7));
      return { text: found[5], left, top, right, bottom };
    });
    return faultsAmong(boxes, width, height).map((fault) => `${files[i]}: ${fault}`);
  });
  return { faults, pages: pages.length };
}
