import { FONT_SIZE, POINTS_PER_MM, type Box, type Drawing, type Mark, type Paint } from '../layout/drawing.js';
import { writable } from '../layout/lettering.js';
import { pngOf } from './png.js';

type Attributes = Record<string, string | number | undefined>;

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;' };

/** Older programs know only the attribute. */
const CRISP = { 'image-rendering': 'optimizeSpeed', style: 'image-rendering:pixelated' };

const rounded = (length: number): number => Math.round(100 * length) / 100;
const escaped = (text: string): string => writable(text).replace(/[&<>]/g, (sign) => ENTITIES[sign]);

/** A user's text goes only into the content, and never into an attribute. */
function element(tag: string, attributes: Attributes, content?: string): string {
  const written = Object.entries(attributes).flatMap(([name, value]) =>
    value === undefined ? [] : ` ${name}="${typeof value === 'number' ? rounded(value) : value}"`,
  );
  return `<${tag}${written.join('')}${content === undefined ? '/>' : `>${content}</${tag}>`}\n`;
}

function painted({ fill = 'none', stroke, width, dash }: Paint): Attributes {
  return { fill, stroke, 'stroke-width': width, 'stroke-dasharray': dash?.map(rounded).join(' ') };
}

function placed({ left, top, width, height }: Box): Attributes {
  return { x: left, y: top, width, height };
}

function written(mark: Mark): string {
  switch (mark.kind) {
    case 'text': {
      const [x, y] = mark.at.map(rounded);
      const transform = mark.isUpright ? `rotate(-90 ${x} ${y})` : undefined;
      return element('text', { x, y, 'text-anchor': mark.anchor, transform }, escaped(mark.text));
    }
    case 'lines': {
      const lines = mark.lines.map((line) => `M${line.map(([x, y]) => `${rounded(x)} ${rounded(y)}`).join(' ')}`);
      return element('path', {
        d: lines.map((line) => (mark.isClosed ? `${line}Z` : line)).join(''),
        ...painted(mark),
      });
    }
    case 'circle':
      return element('circle', { cx: mark.at[0], cy: mark.at[1], r: mark.radius, ...painted(mark) });
    case 'image': {
      const data = btoa(Array.from(pngOf(mark.pixels), (byte) => String.fromCharCode(byte)).join(''));
      const source = { preserveAspectRatio: 'none', 'xlink:href': `data:image/png;base64,${data}` };
      return element('image', { ...placed(mark.box), ...source, ...(mark.isCrisp && CRISP) });
    }
    case 'clip': {
      // Named for its box, so that figures pasted into one page do not take each other's.
      const id = `clip-${Object.values(mark.box).map(rounded).join('-')}`;
      const clip = element('clipPath', { id }, element('rect', placed(mark.box)));
      return clip + element('g', { 'clip-path': `url(#${id})` }, mark.marks.map(written).join(''));
    }
  }
}

export function svgOf({ width, height, marks }: Drawing, title: string): string {
  const attributes = {
    xmlns: 'http://www.w3.org/2000/svg',
    'xmlns:xlink': 'http://www.w3.org/1999/xlink',
    width: `${rounded(width / POINTS_PER_MM)}mm`,
    height: `${rounded(height / POINTS_PER_MM)}mm`,
    viewBox: `0 0 ${rounded(width)} ${rounded(height)}`,
    'font-family': "Arial, Helvetica, Arimo, 'Liberation Sans', sans-serif",
    'font-size': FONT_SIZE,
    'stroke-linejoin': 'round',
  };
  return element('svg', attributes, `\n${element('title', {}, escaped(title))}${marks.map(written).join('')}`);
}
