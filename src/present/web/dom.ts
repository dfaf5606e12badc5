export type Child = Node | string | false | undefined;
type Attributes = Record<string, string | number>;

function fill<Made extends Element>(element: Made, attributes: Attributes, children: Child[]): Made {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  setChildren(element, children);
  return element;
}

/** Pages are built only from these, never from markup, so a user's names always stay text. */
export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return fill(document.createElement(tag), attributes, children);
}

export function svg(tag: string, attributes: Attributes = {}, ...children: Child[]): SVGElement {
  return fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

/** Nodes that stay are left where they are, as putting one back would lose its focus. */
export function setChildren(parent: Element, children: Child[]): void {
  const nodes = children.flatMap((child) => (typeof child === 'string' ? document.createTextNode(child) : child || []));
  const kept = new Set(nodes);
  for (const node of [...parent.childNodes]) if (!kept.has(node)) node.remove();
  let next = parent.firstChild;
  for (const node of nodes) {
    if (node === next) next = next.nextSibling;
    else parent.insertBefore(node, next);
  }
}

export function button(text: string, label: string, onClick: () => void): HTMLButtonElement {
  const made = html('button', { type: 'button', title: label, 'aria-label': label }, text);
  made.addEventListener('click', onClick);
  return made;
}

export function checkbox(text: string, onChange: () => void): { label: HTMLElement; input: HTMLInputElement } {
  const input = html('input', { type: 'checkbox' });
  input.addEventListener('change', onChange);
  return { label: html('label', { class: 'check' }, input, text), input };
}

/** A titled panel, with its controls at the right of the title. */
export function card(title: Child, controls: Child[], ...body: Child[]): HTMLElement {
  const head = html('header', {}, html('h3', {}, title), html('div', { class: 'controls' }, ...controls));
  return html('section', { class: 'card' }, head, ...body);
}

/** Calls `redraw` only when the plain data that it shows has changed. */
export function whenChanged<Shown>(redraw: (shown: Shown) => void): (shown: Shown) => void {
  let last: string | undefined;
  return (shown) => {
    const text = JSON.stringify(shown);
    if (text !== last) redraw(shown);
    last = text;
  };
}

/** A part of a page that is updated in place, and so keeps its focus, scroll position and zoom. */
export interface Panel<Shown> {
  element: HTMLElement;
  show: (shown: Shown) => void;
}

/** Any number of cards, side by side where they are narrow. A card stays with its item's key, or else its id. */
export function cardList<Item extends { id: string; key?: string }>(newCard: () => Panel<Item>): Panel<Item[]> {
  const element = html('div', { class: 'pairs' });
  const cards = new Map<string, Panel<Item>>();
  function cardOf(item: Item): HTMLElement {
    const made = cards.get(item.key ?? item.id) ?? newCard();
    cards.set(item.key ?? item.id, made);
    made.show(item);
    return made.element;
  }
  return { element, show: (items) => setChildren(element, items.map(cardOf)) };
}
